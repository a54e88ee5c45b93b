/* SPDX-License-Identifier: GPL-2.0-only */
/* The calls between the files of the panel-regtable module. */
#ifndef REGTABLE_PRIVATE_H
#define REGTABLE_PRIVATE_H

#include "../panel-regtable.h"

#define REG_PAGE(reg)		((reg) >> 8)
#define REG_ADDRESS(reg)	((reg) & 0xff)

/* bus.c */
int panel_chip_init_bus(struct panel_chip *chip);
int panel_chip_park_clock(struct panel_chip *chip);

/* access.c */
int panel_chip_init_regmap(struct panel_chip *chip);

/* health.c */
int panel_health_init(struct panel_chip *chip);

#endif
