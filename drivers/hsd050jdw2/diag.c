// SPDX-License-Identifier: GPL-2.0-only
/*
 * Diagnostics for the HSD050JDW2 on SPI: reads its fail flags, and checks the registers
 * that it loads from its OTP. The chip keeps reloading those by itself ("auto reload").
 * The panel works without the diagnostics, so a bus error must never blank it.
 */

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/spi/spi.h>

#include "spi.h"

#define HSD_GROUP_SELECT	PANEL_REG(2, 0x12)	/* 6.9.4.2 */
#define  HSD_GROUP_2		BIT(6)
#define HSD_FAIL_FLAGS		PANEL_REG(2, 0x1a)	/* borrowed */

/* Limit the restarts for a recurring fault, as each blanks the panel for a third of a second. */
#define HSD_MAX_RESTARTS	3
#define HSD_RESTART_WINDOW	(10 * 60 * HZ)
#define HSD_RELOAD_ON_TRIES	3

static bool hsd_writeable(struct device *dev, unsigned int reg)
{
	struct hsd050jdw2_diag *diag = to_diag(dev_get_drvdata(dev));

	return panel_regtable_find(&hsd_printed_table, reg) >= 0 ||
	       (diag->reload.reg && reg == diag->reload.reg);
}

static bool hsd_readable(struct device *dev, unsigned int reg)
{
	struct panel_regtable unit = { to_diag(dev_get_drvdata(dev))->unit, HSD_UNIT_ROWS };

	return reg == HSD_FAIL_FLAGS || panel_regtable_find(&unit, reg) >= 0;
}

/* 6.9.4.1: auto reload has to be off while the registers are accessed. */
static int hsd_begin(struct panel_chip *chip)
{
	return panel_chip_write(chip, to_diag(chip)->reload.reg, to_diag(chip)->reload.off);
}

static int hsd_end(struct panel_chip *chip)
{
	struct hsd050jdw2_diag *diag = to_diag(chip);
	int try, ret = 0;

	/* Leave auto reload off, or it would overwrite our values from the broken OTP. */
	if (diag->tables_written)
		return 0;

	for (try = 1; try <= HSD_RELOAD_ON_TRIES; try++) {
		/*
		 * The last try does not read the page selector back, so that it still
		 * works if only SDO has failed.
		 */
		chip->write_only = try == HSD_RELOAD_ON_TRIES;
		ret = panel_chip_write(chip, diag->reload.reg, diag->reload.on);
		chip->write_only = false;
		if (!ret)
			break;
	}

	return ret;
}

/* Run @access with auto reload off, and switch it back on whatever happens. */
static int hsd_access(struct hsd050jdw2_diag *diag, int (*access)(struct hsd050jdw2_diag *))
{
	int ret, end_ret;

	ret = hsd_begin(&diag->chip);
	if (!ret)
		ret = access(diag);
	end_ret = hsd_end(&diag->chip);

	return end_ret ? end_ret : ret;
}

static int hsd_read_flag_group(struct panel_chip *chip, unsigned int select)
{
	int ret;

	ret = panel_chip_write(chip, HSD_GROUP_SELECT, select);
	if (ret)
		return ret;

	return panel_chip_read(chip, HSD_FAIL_FLAGS);
}

static int hsd_read_flags(struct hsd050jdw2_diag *diag)
{
	struct panel_chip *chip = &diag->chip;
	int select, group1, group2;

	select = panel_chip_read(chip, HSD_GROUP_SELECT);
	if (select < 0)
		return select;

	/* Group 1 is the default, so select it last, even if reading group 2 has failed. */
	group2 = hsd_read_flag_group(chip, select | HSD_GROUP_2);
	group1 = hsd_read_flag_group(chip, select & ~HSD_GROUP_2);
	if (group2 < 0)
		return group2;
	if (group1 < 0)
		return group1;

	diag->flags = (group2 << 8 | group1) & GENMASK(HSD_NUM_FLAGS - 1, 0);

	return 0;
}

/* Read this panel's registers, as the reference for all later checks. */
static int hsd_read_reference(struct hsd050jdw2_diag *diag)
{
	struct panel_regtable unit = { diag->unit, HSD_UNIT_ROWS };
	int i, ret;

	for (i = 0; i < HSD_UNIT_ROWS; i++) {
		ret = panel_chip_read(&diag->chip, diag->unit[i].reg);
		if (ret < 0)
			return ret;
		diag->unit[i].val = ret;
	}

	/* A wrong reference would raise false alarms for good, so read it all twice. */
	ret = panel_regtable_verify(&diag->chip, &unit);
	if (ret)
		return ret < 0 ? ret : -EIO;

	diag->unit_known = true;
	if (panel_regtable_verify(&diag->chip, &hsd_printed_table) > 0)
		dev_notice(&diag->chip.spi->dev, "OTP differs from the datasheet; keeping it\n");

	return 0;
}

/* Read the flags and the registers. Returns how many differ, or a negative error code. */
static int hsd_inspect(struct hsd050jdw2_diag *diag)
{
	struct panel_chip *chip = &diag->chip;
	bool loaded_from_otp;
	int ret;

	ret = hsd_read_flags(diag);
	if (ret)
		return ret;

	loaded_from_otp = !diag->tables_written && !(diag->flags & HSD_FLAG_OTP_RELOAD);
	if (loaded_from_otp) {
		ret = diag->unit_known ? 0 : hsd_read_reference(diag);
		if (ret)
			return ret;
		chip->expected = (struct panel_regtable){ diag->unit, HSD_UNIT_ROWS };
	}

	/*
	 * A dead SDO line would have given false flags above. This catches that too,
	 * because it reads each page selector back.
	 */
	return panel_regtable_verify(chip, &chip->expected);
}

/* We write the datasheet's values only if the chip confirms that it cannot load its OTP. */
static int hsd_write_tables(struct hsd050jdw2_diag *diag)
{
	int ret;

	if (!diag->tables_written) {
		ret = hsd_read_flags(diag);
		if (ret || !(diag->flags & HSD_FLAG_OTP_RELOAD))
			return ret;

		panel_chip_log(&diag->chip, "OTP reload failed; writing the datasheet's tables\n");
		diag->tables_written = true;
		diag->chip.expected = hsd_printed_table;
	}

	return panel_regtable_restore(&diag->chip, &hsd_printed_table);
}

static int hsd_unhandled_faults(struct hsd050jdw2_diag *diag)
{
	return diag->flags & HSD_FAULTS & ~(diag->tables_written ? HSD_FLAG_OTP_RELOAD : 0);
}

static int hsd_check(struct panel_chip *chip)
{
	struct hsd050jdw2_diag *diag = to_diag(chip);
	int ret = hsd_access(diag, hsd_inspect);

	hsd050jdw2_publish_flags(diag, ret < 0 ? HSD_FLAGS_UNKNOWN : diag->flags);
	if (ret)
		return ret;

	return hsd_unhandled_faults(diag);
}

void hsd050jdw2_diag_stop(struct hsd050jdw2_diag *diag)
{
	if (diag->restarting)
		return;

	panel_health_stop(&diag->chip);
	hsd050jdw2_publish_flags(diag, HSD_FLAGS_UNKNOWN);
	diag->restarts = 0;
}

static int hsd_repair(struct panel_chip *chip, unsigned int attempt)
{
	struct hsd050jdw2_diag *diag = to_diag(chip);
	int faults = hsd_unhandled_faults(diag);
	int ret;

	if (faults & HSD_FLAG_OTP_RELOAD || (diag->tables_written && !faults))
		return hsd_access(diag, hsd_write_tables);

	if (time_after(jiffies, diag->last_restart + HSD_RESTART_WINDOW))
		diag->restarts = 0;

	/* On the first attempt just wait, as auto reload may fix it or the fault may pass. */
	if (attempt == 1 || diag->restarts == HSD_MAX_RESTARTS ||
	    (!faults && diag->wrong_from_reset))
		return 0;

	panel_chip_log(chip, "resetting the panel\n");
	diag->restarts++;
	diag->last_restart = jiffies;
	diag->restarting = true;
	ret = ds_panel_restart(diag->panel);
	diag->restarting = false;
	if (ret)
		hsd050jdw2_diag_stop(diag);

	return ret;
}

const struct panel_chip_desc hsd_chip_desc = {
	.val_bits = 8,
	.paged = true,
	.max_speed_hz = 5000000,	/* 6.9.3 */
	.read = hsd_frame_read,
	.write = hsd_frame_write,
	.readable = hsd_readable,
	.writeable = hsd_writeable,
	.begin = hsd_begin,
	.end = hsd_end,
	.check = hsd_check,
	.repair = hsd_repair,
};

/*
 * Test the assumed SPI frame before anything is written with it. Reset leaves page 0
 * selected, so its four known values can be read without a write.
 */
static void hsd_prove_frame(struct hsd050jdw2_diag *diag)
{
	int ret;

	diag->chip.page = 0;
	ret = panel_regtable_verify(&diag->chip, &hsd_page0_table);
	diag->frame_proven = !ret;
	if (ret > 0) {
		diag->enabled = false;
		dev_warn(&diag->chip.spi->dev,
			 "no diagnostics: page 0 reads wrong; check SDO and the frame in figure 6.9.1\n");
	}
}

/*
 * Test the SPI frame, unless that has been done. The chip is in standby after a reset, or
 * the panel is inherited. Returns false if the chip needs another reset, because it may
 * have taken our reads for writes.
 */
bool hsd050jdw2_diag_try_bus(struct hsd050jdw2_diag *diag)
{
	/* Do not risk the boot loader's picture on a frame that may be wrong. */
	if (!diag->enabled || diag->panel->inherited || diag->frame_proven)
		return true;

	hsd_prove_frame(diag);

	return diag->frame_proven;
}

/* The chip has just left standby. Inspect it, and start the health check. */
void hsd050jdw2_diag_start(struct hsd050jdw2_diag *diag)
{
	struct panel_chip *chip = &diag->chip;

	if (diag->frame_proven) {
		diag->tables_written = false;
		diag->flags = 0;
		diag->wrong_from_reset = hsd_access(diag, hsd_inspect) > 0;
		if (diag->flags & HSD_FLAG_OTP_RELOAD)
			hsd_access(diag, hsd_write_tables);
	}

	chip->unavailable = !diag->frame_proven;
	if (!diag->restarting)
		panel_health_start(chip);
}

void hsd050jdw2_diag_rest(struct hsd050jdw2_diag *diag, bool resting)
{
	panel_chip_rest(&diag->chip, resting);
}
