// SPDX-License-Identifier: GPL-2.0-only
/*
 * Register access. Everything goes through a regmap, which refuses any register
 * that the chip's driver has not declared readable or writeable. Pages are selected
 * beneath the regmap, so that no caller can write the page selector and reach a
 * page that programs the OTP.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/ratelimit.h>
#include <linux/regmap.h>
#include <linux/spi/spi.h>

#include "private.h"

#define PANEL_PAGE_SELECTOR	0x00
#define PANEL_LOG_INTERVAL	(60 * HZ)
#define PANEL_LOG_BURST		12

/* How messages name a register */
#define REG_FMT			"page %02Xh register %02Xh"

/**
 * panel_chip_log() - log a warning, with a rate limit for each chip
 * @chip: the chip
 * @fmt: a printf() format
 */
void panel_chip_log(struct panel_chip *chip, const char *fmt, ...)
{
	va_list args;
	struct va_format vaf = { .fmt = fmt, .va = &args };

	/* Once we have given up on a chip, each check would repeat the same warning. */
	if (chip->health == PANEL_HEALTH_FAILED || !__ratelimit(&chip->log_limit))
		return;

	va_start(args, fmt);
	dev_warn(&chip->spi->dev, "%pV", &vaf);
	va_end(args);
}
EXPORT_SYMBOL_GPL(panel_chip_log);

/* Select a page and read the selector back, which also shows that the chip is answering. */
static int panel_chip_select_page(struct panel_chip *chip, unsigned int page)
{
	unsigned int selected;
	int ret;

	ret = panel_chip_park_clock(chip);
	if (ret)
		return ret;

	if (!chip->desc->paged || chip->page == page)
		return 0;

	chip->page = PANEL_PAGE_UNKNOWN;
	ret = chip->desc->write(chip->spi, PANEL_PAGE_SELECTOR, page);
	if (ret)
		return ret;

	if (!chip->write_only) {
		ret = chip->desc->read(chip->spi, PANEL_PAGE_SELECTOR, &selected);
		if (ret)
			return ret;
		if (selected != page)
			return -EIO;
	}

	chip->page = page;

	return 0;
}

static int panel_chip_bus_read(void *context, unsigned int reg, unsigned int *val)
{
	struct panel_chip *chip = context;
	int ret;

	ret = panel_chip_select_page(chip, REG_PAGE(reg));
	if (ret)
		return ret;

	return chip->desc->read(chip->spi, REG_ADDRESS(reg), val);
}

static int panel_chip_bus_write(void *context, unsigned int reg, unsigned int val)
{
	struct panel_chip *chip = context;
	int ret;

	/* A write to the wrong page can do harm, so select the page again each time. */
	chip->page = PANEL_PAGE_UNKNOWN;
	ret = panel_chip_select_page(chip, REG_PAGE(reg));
	if (ret)
		return ret;

	return chip->desc->write(chip->spi, REG_ADDRESS(reg), val);
}

static void panel_chip_log_error(struct panel_chip *chip, const char *verb, unsigned int reg,
				 int error)
{
	panel_chip_log(chip, "cannot %s " REG_FMT ": %pe\n", verb, REG_PAGE(reg), REG_ADDRESS(reg),
		       ERR_PTR(error));
}

/**
 * panel_chip_read() - read one register
 * @chip: the chip
 * @reg: the register
 *
 * Return: its value, or a negative error code. Errors are logged.
 */
int panel_chip_read(struct panel_chip *chip, unsigned int reg)
{
	unsigned int val;
	int ret;

	ret = regmap_read(chip->regmap, reg, &val);
	if (ret) {
		panel_chip_log_error(chip, "read", reg, ret);
		return ret;
	}

	return val;
}
EXPORT_SYMBOL_GPL(panel_chip_read);

/**
 * panel_chip_write() - write one register, if the chip allows it
 * @chip: the chip
 * @reg: the register
 * @val: its value
 *
 * Return: zero, or a negative error code. Errors are logged.
 */
int panel_chip_write(struct panel_chip *chip, unsigned int reg, unsigned int val)
{
	int ret;

	ret = regmap_write(chip->regmap, reg, val);
	if (ret)
		panel_chip_log_error(chip, "write", reg, ret);

	return ret;
}
EXPORT_SYMBOL_GPL(panel_chip_write);

/**
 * panel_regtable_find() - look a register up
 * @table: the table
 * @reg: the register
 *
 * Return: the index of its row, or -ENOENT.
 */
int panel_regtable_find(const struct panel_regtable *table, unsigned int reg)
{
	unsigned int i;

	for (i = 0; i < table->len; i++)
		if (table->regs[i].reg == reg && reg != PANEL_REG_DELAY)
			return i;

	return -ENOENT;
}
EXPORT_SYMBOL_GPL(panel_regtable_find);

/*
 * Go through a table. With @compare, read each register and compare it. With @write, write
 * each one. With both, write only those that differ. Returns the number that differed, or
 * a negative error code.
 */
static int panel_regtable_walk(struct panel_chip *chip, const struct panel_regtable *table,
			       bool compare, bool write)
{
	const struct panel_reg *row;
	int ret, differing = 0;

	for (row = table->regs; row < table->regs + table->len; row++) {
		if (row->reg == PANEL_REG_DELAY) {
			if (write)
				fsleep(row->val * USEC_PER_MSEC);
			continue;
		}

		if (compare) {
			ret = panel_chip_read(chip, row->reg);
			if (ret < 0)
				return ret;
			if (ret == row->val)
				continue;

			differing++;
			if (differing == 1 && !write)
				panel_chip_log(chip, REG_FMT " is %02Xh, expected %02Xh\n",
					       REG_PAGE(row->reg), REG_ADDRESS(row->reg), ret,
					       row->val);
		}

		if (write) {
			ret = panel_chip_write(chip, row->reg, row->val);
			if (ret)
				return ret;
		}
	}

	return differing;
}

/**
 * panel_regtable_write() - write a whole table
 * @chip: the chip
 * @table: the table
 *
 * Return: zero, or a negative error code. Errors are logged.
 */
int panel_regtable_write(struct panel_chip *chip, const struct panel_regtable *table)
{
	return panel_regtable_walk(chip, table, false, true);
}
EXPORT_SYMBOL_GPL(panel_regtable_write);

/**
 * panel_regtable_verify() - read a table back, and report the first difference
 * @chip: the chip
 * @table: the table
 *
 * Return: how many registers differ, or a negative error code. Errors are logged.
 */
int panel_regtable_verify(struct panel_chip *chip, const struct panel_regtable *table)
{
	return panel_regtable_walk(chip, table, true, false);
}
EXPORT_SYMBOL_GPL(panel_regtable_verify);

/**
 * panel_regtable_restore() - write the registers that differ from a table
 * @chip: the chip
 * @table: the table
 *
 * Return: zero, or a negative error code. Errors are logged.
 */
int panel_regtable_restore(struct panel_chip *chip, const struct panel_regtable *table)
{
	int ret = panel_regtable_walk(chip, table, true, true);

	return ret < 0 ? ret : 0;
}
EXPORT_SYMBOL_GPL(panel_regtable_restore);

int panel_chip_init_regmap(struct panel_chip *chip)
{
	const struct regmap_config config = {
		.reg_bits = 16,
		.val_bits = chip->desc->val_bits,
		.reg_read = panel_chip_bus_read,
		.reg_write = panel_chip_bus_write,
		.readable_reg = chip->desc->readable,
		.writeable_reg = chip->desc->writeable,
		/*
		 * The panel's lock serialises all access. Disabling regmap's own lock also
		 * disables its debugfs files, which could read from an unpowered chip.
		 */
		.disable_locking = true,
	};

	ratelimit_state_init(&chip->log_limit, PANEL_LOG_INTERVAL, PANEL_LOG_BURST);
	chip->regmap = devm_regmap_init(&chip->spi->dev, NULL, chip, &config);

	return PTR_ERR_OR_ZERO(chip->regmap);
}
