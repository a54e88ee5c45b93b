/* SPDX-License-Identifier: GPL-2.0-only */
/* The calls between the HSD050JDW2's panel driver and its optional SPI diagnostics. */
#ifndef HSD050JDW2_H
#define HSD050JDW2_H

#include <linux/mod_devicetable.h>
#include <linux/types.h>

#include "../panel-datasheet.h"

struct hsd050jdw2_diag;

/* panel.c */
extern const struct of_device_id hsd050jdw2_of_match[];
struct ds_panel *hsd050jdw2_create(struct device *dev);
int hsd050jdw2_register(struct ds_panel *panel, struct hsd050jdw2_diag *diag);

#ifdef CONFIG_DRM_PANEL_HANNSTAR_HSD050JDW2_SPI
/* spi.c */
int hsd050jdw2_spi_register(void);
void hsd050jdw2_spi_unregister(void);

/* diag.c: the diagnostics' steps in the power sequence */
bool hsd050jdw2_diag_try_bus(struct hsd050jdw2_diag *diag);
void hsd050jdw2_diag_start(struct hsd050jdw2_diag *diag);
void hsd050jdw2_diag_stop(struct hsd050jdw2_diag *diag);
void hsd050jdw2_diag_rest(struct hsd050jdw2_diag *diag, bool resting);
#else
static inline int hsd050jdw2_spi_register(void) { return 0; }
static inline void hsd050jdw2_spi_unregister(void) { }
static inline bool hsd050jdw2_diag_try_bus(struct hsd050jdw2_diag *diag) { return true; }
static inline void hsd050jdw2_diag_start(struct hsd050jdw2_diag *diag) { }
static inline void hsd050jdw2_diag_stop(struct hsd050jdw2_diag *diag) { }
static inline void hsd050jdw2_diag_rest(struct hsd050jdw2_diag *diag, bool resting) { }
#endif

#endif
