/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of the HSD050JDW2's SPI diagnostics. */
#ifndef HSD050JDW2_SPI_H
#define HSD050JDW2_SPI_H

#include <linux/bits.h>
#include <linux/container_of.h>
#include <linux/sysfs.h>

#include "hsd050jdw2.h"
#include "../panel-regtable.h"

/* The fail flags of 6.9.4.2. We keep group 1 in bits 0 to 7, and group 2 in bits 8 and 9. */
#define HSD_NUM_FLAGS		10
#define HSD_FLAG_OTP_RELOAD	BIT(9)
/* eeprom_reload, otp_trimming and glass_crack are not faults (notes 6, 7 and 9). */
#define HSD_FAULTS		(GENMASK(9, 0) & ~(BIT(5) | BIT(6) | BIT(8)))
#define HSD_FLAGS_UNKNOWN	(-1)

/* The number of registers that 6.9.4.3 lists */
#define HSD_UNIT_ROWS		151

/**
 * struct hsd050jdw2_diag - the diagnostics of one panel, under &ds_panel.lock
 * @chip: the panel's controller
 * @panel: the panel
 * @reload: the register that switches the chip's auto reload, from the device tree
 * @reload.reg: its page and address
 * @reload.off: the value that switches auto reload off
 * @reload.on: the value that switches it on
 * @unit: the reference for the health check: the registers of this particular panel,
 *	as we first read them. A later production lot may differ from the datasheet.
 * @unit_known: @unit has been read
 * @enabled: the diagnostics are configured, and the SPI frame is not known to be wrong
 * @frame_proven: reads with the assumed SPI frame have given the datasheet's values
 * @tables_written: the chip could not load its OTP, so we have written the datasheet's
 *	values, and auto reload has to stay off
 * @wrong_from_reset: the registers were wrong straight after a reset, so another reset
 *	would not fix them
 * @restarting: a repair is restarting the panel, so the stop and start callbacks must
 *	leave the health check running
 * @restarts: how many restarts there have been recently
 * @last_restart: when the last one was, in jiffies
 * @flags: the fail flags as they were last read
 * @published: the fail flags as sysfs shows them, or %HSD_FLAGS_UNKNOWN
 */
struct hsd050jdw2_diag {
	struct panel_chip chip;
	struct ds_panel *panel;

	struct {
		u16 reg;
		u8 off;
		u8 on;
	} reload;

	struct panel_reg unit[HSD_UNIT_ROWS];
	bool unit_known;

	bool enabled;
	bool frame_proven;
	bool tables_written;
	bool wrong_from_reset;
	bool restarting;
	unsigned int restarts;
	unsigned long last_restart;

	int flags;
	int published;
};

static inline struct hsd050jdw2_diag *to_diag(struct panel_chip *chip)
{
	return container_of(chip, struct hsd050jdw2_diag, chip);
}

/* regs.c */
extern const struct panel_regtable hsd_printed_table, hsd_page0_table;
int hsd_frame_read(struct spi_device *spi, u8 address, unsigned int *val);
int hsd_frame_write(struct spi_device *spi, u8 address, unsigned int val);
void hsd_list_watched_regs(struct hsd050jdw2_diag *diag);

/* flags.c */
extern const struct attribute_group hsd050jdw2_flag_group;
void hsd050jdw2_publish_flags(struct hsd050jdw2_diag *diag, int flags);

/* diag.c */
extern const struct panel_chip_desc hsd_chip_desc;

#endif
