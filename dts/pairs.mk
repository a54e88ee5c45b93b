# SPDX-License-Identifier: GPL-2.0-only
# The overlays to build, each named BOARD-PANEL.

panels := $(basename $(notdir $(wildcard dts/panels/*.h)))
lvds_panels := $(basename $(notdir $(shell grep -ls PANEL_LVDS_BITS dts/panels/*.h)))
rgb_panels := $(filter-out $(lvds_panels),$(panels))
pairs := $(foreach board,qemu rpi3 rpi4 rpi5,$(addprefix $(board)-,$(panels))) \
	 $(foreach board,imx8mp-evk imx6q-sabrelite,$(addprefix $(board)-,$(lvds_panels))) \
	 $(foreach board,beaglebone-black imx6ul-evk,$(addprefix $(board)-,$(rgb_panels)))
