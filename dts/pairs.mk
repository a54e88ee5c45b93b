# SPDX-License-Identifier: GPL-2.0-only
# The overlays to build, each named BOARD-PANEL.

panels := $(basename $(notdir $(wildcard dts/panels/*.h)))
lvds_panels := $(basename $(notdir $(shell grep -ls PANEL_LVDS_BITS dts/panels/*.h)))
pairs := $(foreach board,qemu rpi4,$(addprefix $(board)-,$(panels))) \
	 $(foreach board,imx8mp-evk imx6q-sabrelite,$(addprefix $(board)-,$(lvds_panels))) \
	 $(addprefix beaglebone-black-,$(filter-out $(lvds_panels),$(panels)))
