/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of the HSD050JDW2's SPI diagnostics. */
#ifndef HSD050JDW2_SPI_H
#define HSD050JDW2_SPI_H

#include <linux/bits.h>
#include <linux/container_of.h>
#include <linux/sysfs.h>

#include "panel.h"
#include "../panel-regtable.h"

/* 6.9.4.2: group 1 in bits 0 to 7, group 2 in bits 8 and 9 */
#define HSD_NUM_FLAGS		10
#define HSD_FLAG_OTP_RELOAD	BIT(9)
/* eeprom_reload, otp_trimming and glass_crack mean nothing (notes 6, 7 and 9). */
#define HSD_FAULTS		(GENMASK(9, 0) & ~(BIT(5) | BIT(6) | BIT(8)))
#define HSD_FLAGS_UNKNOWN	(-1)

/* The registers that 6.9.4.3 lists */
#define HSD_UNIT_ROWS		151

struct hsd050jdw2_diag {
	struct panel_chip chip;
	struct hsd050jdw2_hooks hooks;
	struct ds_panel *panel;

	struct {
		u16 reg;
		u8 off;
		u8 on;
	} reload;

	/* What this unit showed at first: a later lot may differ from the print. */
	struct panel_reg unit[HSD_UNIT_ROWS];
	bool unit_known;

	bool enabled;		/* configured, and the frame is not known to be wrong */
	bool frame_proven;
	bool tables_written;	/* OTP reload failed, so auto reload stays off */
	bool wrong_from_reset;	/* another reset would not mend the registers */
	bool restarting;
	unsigned int restarts;
	unsigned long last_restart;

	int flags;		/* as last read */
	int published;		/* as sysfs shows them */
};

static inline struct hsd050jdw2_diag *to_diag(struct panel_chip *chip)
{
	return container_of(chip, struct hsd050jdw2_diag, chip);
}

/* hsd050jdw2-regs.c */
extern const struct panel_regtable hsd_printed_table, hsd_page0_table;
int hsd_frame_read(struct spi_device *spi, u8 address, unsigned int *val);
int hsd_frame_write(struct spi_device *spi, u8 address, unsigned int val);
void hsd_list_unit(struct hsd050jdw2_diag *diag);

/* hsd050jdw2-flags.c */
extern const struct attribute_group hsd050jdw2_flag_group;
void hsd050jdw2_publish_flags(struct hsd050jdw2_diag *diag, int flags);

/* hsd050jdw2-diag.c */
extern const struct panel_chip_desc hsd_chip_desc;
extern const struct hsd050jdw2_hooks hsd_hooks;

#endif
