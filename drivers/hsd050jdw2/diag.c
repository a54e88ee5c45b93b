// SPDX-License-Identifier: GPL-2.0-only
/*
 * Diagnostics for the HSD050JDW2 on SPI: its OTP pages and its fail flags.
 * The panel works without them, so no fault of the bus may cost the picture.
 */

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/spi/spi.h>

#include "spi.h"

#define HSD_GROUP_SELECT	PANEL_REG(2, 0x12)	/* 6.9.4.2 */
#define  HSD_GROUP_2		BIT(6)
#define HSD_FAIL_FLAGS		PANEL_REG(2, 0x1a)	/* borrowed */

/* Each restart is a dark third of a second, so a fault that keeps coming back gets few. */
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

	for (try = 1; try <= HSD_RELOAD_ON_TRIES && !diag->tables_written; try++) {
		/* If only SDO has failed, the chip still hears us. */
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
	int ret = hsd_begin(&diag->chip) ?: access(diag);

	return hsd_end(&diag->chip) ?: ret;
}

static int hsd_read_flags(struct hsd050jdw2_diag *diag)
{
	struct panel_chip *chip = &diag->chip;
	int select, group1, group2;

	select = panel_chip_read(chip, HSD_GROUP_SELECT);
	if (select < 0)
		return select;

	group2 = panel_chip_write(chip, HSD_GROUP_SELECT, select | HSD_GROUP_2) ?:
		 panel_chip_read(chip, HSD_FAIL_FLAGS);
	group1 = panel_chip_write(chip, HSD_GROUP_SELECT, select & ~HSD_GROUP_2) ?:
		 panel_chip_read(chip, HSD_FAIL_FLAGS);
	if (group1 < 0 || group2 < 0)
		return min(group1, group2);

	diag->flags = (group2 << 8 | group1) & GENMASK(HSD_NUM_FLAGS - 1, 0);

	return 0;
}

static int hsd_learn_unit(struct hsd050jdw2_diag *diag)
{
	struct panel_regtable unit = { diag->unit, HSD_UNIT_ROWS };
	int i, ret;

	for (i = 0; i < HSD_UNIT_ROWS; i++) {
		ret = panel_chip_read(&diag->chip, diag->unit[i].reg);
		if (ret < 0)
			return ret;
		diag->unit[i].val = ret;
	}

	/* Everything later rests on this reading, so it has to repeat. */
	ret = panel_regtable_verify(&diag->chip, &unit);
	if (ret)
		return ret < 0 ? ret : -EIO;

	diag->unit_known = true;
	if (panel_regtable_verify(&diag->chip, &hsd_printed_table) > 0)
		dev_notice(&diag->chip.spi->dev, "OTP differs from the datasheet; keeping it\n");

	return 0;
}

/* Returns how many registers differ. The flags are good if it succeeds. */
static int hsd_inspect(struct hsd050jdw2_diag *diag)
{
	struct panel_chip *chip = &diag->chip;
	int ret = hsd_read_flags(diag);

	if (!ret && !diag->tables_written && !(diag->flags & HSD_FLAG_OTP_RELOAD)) {
		ret = diag->unit_known ? 0 : hsd_learn_unit(diag);
		if (!ret)
			chip->expected = (struct panel_regtable){ diag->unit, HSD_UNIT_ROWS };
	}

	/* Crossing the pages would fail if SDO had died and faked the flags. */
	return ret ?: panel_regtable_verify(chip, &chip->expected);
}

/* The one case for writing the tables: the chip says, again, that its OTP failed. */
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

	return ret ?: hsd_unhandled_faults(diag);
}

static void hsd_diag_stop(struct hsd050jdw2_hooks *hooks)
{
	struct hsd050jdw2_diag *diag = container_of(hooks, struct hsd050jdw2_diag, hooks);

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

	/* First give auto reload, or a passing fault, one interval. */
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
		hsd_diag_stop(&diag->hooks);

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

/* Reset leaves page 0 selected, so its four values can be read without a write. */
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
 * Called in standby after a reset, or for an inherited panel. Returns false if
 * the chip needs another reset, as it may have taken our reads for writes.
 */
static bool hsd_diag_try_bus(struct hsd050jdw2_hooks *hooks)
{
	struct hsd050jdw2_diag *diag = container_of(hooks, struct hsd050jdw2_diag, hooks);

	/* An unproven frame is not risked on a picture that is already up. */
	if (!diag->enabled || diag->panel->inherited || diag->frame_proven)
		return true;

	hsd_prove_frame(diag);

	return diag->frame_proven;
}

static void hsd_diag_start(struct hsd050jdw2_hooks *hooks)
{
	struct hsd050jdw2_diag *diag = container_of(hooks, struct hsd050jdw2_diag, hooks);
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

static void hsd_diag_rest(struct hsd050jdw2_hooks *hooks, bool resting)
{
	panel_chip_rest(&container_of(hooks, struct hsd050jdw2_diag, hooks)->chip, resting);
}

const struct hsd050jdw2_hooks hsd_hooks = {
	.try_bus = hsd_diag_try_bus,
	.start = hsd_diag_start,
	.stop = hsd_diag_stop,
	.rest = hsd_diag_rest,
};
