// SPDX-License-Identifier: GPL-2.0-only
/*
 * Register access. Everything goes through a regmap that enforces what the
 * chip declares readable and writeable. Paging happens beneath the regmap, so
 * that the page selector is not a register that anyone could write.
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

/* A register's name in a message */
#define REG_FMT			"page %02Xh register %02Xh"

/**
 * panel_chip_log() - warn, at a rate limited for each chip
 * @chip: the chip
 * @fmt: a printf() format
 */
void panel_chip_log(struct panel_chip *chip, const char *fmt, ...)
{
	va_list args;
	struct va_format vaf = { .fmt = fmt, .va = &args };

	/* A chip that has been given up on would repeat itself for ever. */
	if (chip->health == PANEL_HEALTH_FAILED || !__ratelimit(&chip->log_limit))
		return;

	va_start(args, fmt);
	dev_warn(&chip->spi->dev, "%pV", &vaf);
	va_end(args);
}
EXPORT_SYMBOL_GPL(panel_chip_log);

/* Reading the selector back also shows that the chip is there and answering. */
static int panel_chip_select_page(struct panel_chip *chip, unsigned int page)
{
	unsigned int seen = page;
	int ret;

	ret = panel_chip_park_clock(chip);
	if (ret || !chip->desc->paged || chip->page == page)
		return ret;

	chip->page = PANEL_PAGE_UNKNOWN;
	ret = chip->desc->write(chip->spi, PANEL_PAGE_SELECTOR, page);
	if (!ret && !chip->write_only)
		ret = chip->desc->read(chip->spi, PANEL_PAGE_SELECTOR, &seen);
	if (ret || seen != page)
		return ret ?: -EIO;

	chip->page = page;

	return 0;
}

static int panel_chip_bus_read(void *context, unsigned int reg, unsigned int *val)
{
	struct panel_chip *chip = context;

	return panel_chip_select_page(chip, REG_PAGE(reg)) ?:
	       chip->desc->read(chip->spi, REG_ADDRESS(reg), val);
}

static int panel_chip_bus_write(void *context, unsigned int reg, unsigned int val)
{
	struct panel_chip *chip = context;

	/* A write to the wrong page does harm, so never trust the last selection. */
	chip->page = PANEL_PAGE_UNKNOWN;

	return panel_chip_select_page(chip, REG_PAGE(reg)) ?:
	       chip->desc->write(chip->spi, REG_ADDRESS(reg), val);
}

static int panel_chip_report(struct panel_chip *chip, const char *verb, unsigned int reg, int ret)
{
	if (ret)
		panel_chip_log(chip, "cannot %s " REG_FMT ": %pe\n", verb, REG_PAGE(reg),
			       REG_ADDRESS(reg), ERR_PTR(ret));

	return ret;
}

/**
 * panel_chip_read() - read one register
 * @chip: the chip
 * @reg: the register
 *
 * Return: its value, or a negative error code, reported.
 */
int panel_chip_read(struct panel_chip *chip, unsigned int reg)
{
	unsigned int val;

	return panel_chip_report(chip, "read", reg, regmap_read(chip->regmap, reg, &val)) ?: val;
}
EXPORT_SYMBOL_GPL(panel_chip_read);

/**
 * panel_chip_write() - write one register, if the chip allows it
 * @chip: the chip
 * @reg: the register
 * @val: its value
 *
 * Return: zero, or a negative error code, reported.
 */
int panel_chip_write(struct panel_chip *chip, unsigned int reg, unsigned int val)
{
	return panel_chip_report(chip, "write", reg, regmap_write(chip->regmap, reg, val));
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

/* Compare, write, or with both write what differs. Returns how many differed. */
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
			if (!differing++ && !write)
				panel_chip_log(chip, REG_FMT " is %02Xh, expected %02Xh\n",
					       REG_PAGE(row->reg), REG_ADDRESS(row->reg), ret,
					       row->val);
		}

		ret = write ? panel_chip_write(chip, row->reg, row->val) : 0;
		if (ret)
			return ret;
	}

	return differing;
}

/**
 * panel_regtable_write() - write a whole table
 * @chip: the chip
 * @table: the table
 *
 * Return: zero, or a negative error code, reported.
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
 * Return: how many registers differ, or a negative error code, reported.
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
 * Return: zero, or a negative error code, reported.
 */
int panel_regtable_restore(struct panel_chip *chip, const struct panel_regtable *table)
{
	int ret = panel_regtable_walk(chip, table, true, true);

	return min(ret, 0);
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
		/* This also drops regmap's debugfs, which ignores the power state. */
		.disable_locking = true,
	};

	ratelimit_state_init(&chip->log_limit, PANEL_LOG_INTERVAL, PANEL_LOG_BURST);
	chip->regmap = devm_regmap_init(&chip->spi->dev, NULL, chip, &config);

	return PTR_ERR_OR_ZERO(chip->regmap);
}
