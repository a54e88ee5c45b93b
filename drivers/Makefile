# SPDX-License-Identifier: GPL-2.0-only

include $(dir $(lastword $(MAKEFILE_LIST)))features.mk

obj-$(CONFIG_DRM_PANEL_DATASHEET) += panel-datasheet.o
panel-datasheet-y := datasheet-claim.o datasheet-cooling.o datasheet-core.o datasheet-host.o \
		     datasheet-interval.o datasheet-power.o datasheet-rails.o datasheet-ranges.o \
		     datasheet-socket.o datasheet-solver.o datasheet-supply.o datasheet-timing.o

obj-$(CONFIG_DRM_PANEL_REGTABLE) += panel-regtable.o
panel-regtable-y := regtable-access.o regtable-bus.o regtable-core.o regtable-health.o

obj-$(CONFIG_DRM_PANEL_HANNSTAR_HSD050JDW2) += panel-hannstar-hsd050jdw2.o
panel-hannstar-hsd050jdw2-y := hsd050jdw2-module.o hsd050jdw2-panel.o
panel-hannstar-hsd050jdw2-$(CONFIG_DRM_PANEL_HANNSTAR_HSD050JDW2_SPI) += \
	hsd050jdw2-diag.o hsd050jdw2-flags.o hsd050jdw2-regs.o hsd050jdw2-spi.o

obj-$(CONFIG_DRM_PANEL_HYES_HT3503LH) += panel-hyes-ht3503lh.o
panel-hyes-ht3503lh-y := ht3503lh-panel.o hx8238.o hx8238-input.o

obj-$(CONFIG_DRM_PANEL_HANNSTAR_HSD150PX16) += panel-hannstar-hsd150px16.o
obj-$(CONFIG_DRM_PANEL_KADI_KD150BXNA) += panel-kadi-kd150bxna.o
obj-$(CONFIG_DRM_PANEL_SW_SW163HTX) += panel-sw-sw163htx.o
