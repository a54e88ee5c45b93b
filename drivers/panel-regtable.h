/* SPDX-License-Identifier: GPL-2.0-only */
/* Register tables of panel controllers on SPI, and a health check for them. */
#ifndef PANEL_REGTABLE_H
#define PANEL_REGTABLE_H

#include <linux/compiler.h>
#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/sysfs.h>
#include <linux/types.h>
#include <linux/workqueue.h>

struct dentry;
struct panel_chip;
struct spi_device;

#define PANEL_REG(page, address)	((page) << 8 | (address))
/* In place of a register: the value is a pause in milliseconds. */
#define PANEL_REG_DELAY			0xffff
#define PANEL_PAGE_UNKNOWN		(-1)

/**
 * struct panel_reg - one row of a table
 * @reg: an address, a PANEL_REG() or PANEL_REG_DELAY
 * @val: its value
 */
struct panel_reg {
	u16 reg;
	u16 val;
};

/**
 * struct panel_regtable - rows, in the order to write them
 * @regs: the rows
 * @len: how many
 */
struct panel_regtable {
	const struct panel_reg *regs;
	unsigned int len;
};

/**
 * struct panel_chip_desc - one kind of controller
 * @val_bits: the width of a register, 8 or 16
 * @paged: address 0 of every page selects the page
 * @max_speed_hz: the fastest SCK, on whose rising edge the chip samples
 * @read: sends the frames that read an address
 * @write: sends the frames that write one
 * @readable: whether a register may be read
 * @writeable: whether it may be written. A page with neither is never selected.
 * @begin: optional; makes the registers accessible
 * @end: optional; follows every @begin, even a failed one
 * @check: returns zero if the chip is well, a positive number if it is not, or
 *	a negative error code if there is no telling
 * @repair: follows a positive @check, with the number of the attempt from 1
 */
struct panel_chip_desc {
	u8 val_bits;
	bool paged;
	u32 max_speed_hz;
	int (*read)(struct spi_device *spi, u8 address, unsigned int *val);
	int (*write)(struct spi_device *spi, u8 address, unsigned int val);
	bool (*readable)(struct device *dev, unsigned int reg);
	bool (*writeable)(struct device *dev, unsigned int reg);
	int (*begin)(struct panel_chip *chip);
	int (*end)(struct panel_chip *chip);
	int (*check)(struct panel_chip *chip);
	int (*repair)(struct panel_chip *chip, unsigned int attempt);
};

enum panel_health {
	PANEL_HEALTH_OFF,
	PANEL_HEALTH_UNAVAILABLE,
	PANEL_HEALTH_OK,
	PANEL_HEALTH_BLIND,
	PANEL_HEALTH_REPAIRING,
	PANEL_HEALTH_FAILED,
	PANEL_HEALTH_BUS_ERROR,
};

/**
 * struct panel_chip - one controller; also its SPI device's driver data
 * @spi: the SPI device
 * @expected: what the registers should hold, as debugfs shows it
 * @page: the page that is selected, or PANEL_PAGE_UNKNOWN
 * @write_only: nothing can be read back
 * @unavailable: the bus must not be used at all
 *
 * The panel's driver sets all but @spi. Once the chip is set up,
 * every function here needs the panel's lock held.
 */
struct panel_chip {
	struct spi_device *spi;
	struct panel_regtable expected;
	int page;
	bool write_only;
	bool unavailable;

	/* private: regtable-access.c */
	const struct panel_chip_desc *desc;
	struct mutex *lock; /* the panel's */
	struct regmap *regmap;
	struct ratelimit_state log_limit;

	/* private: regtable-bus.c */
	u8 *tx, *rx;
	bool bus_is_shared, clock_parked, resting;

	/* private: regtable-health.c */
	struct delayed_work work;
	enum panel_health health;
	unsigned int interval_ms;
	unsigned int attempts;
	unsigned int repairs;
};

int panel_chip_init(struct panel_chip *chip, struct spi_device *spi,
		    const struct panel_chip_desc *desc, struct mutex *lock);
int panel_chip_setup_bus(struct panel_chip *chip);
void panel_chip_rest(struct panel_chip *chip, bool resting);
int panel_spi_read(struct spi_device *spi, u8 command, unsigned int *val);
void panel_chip_add_debugfs(struct panel_chip *chip, struct dentry *dir);
__printf(2, 3) void panel_chip_log(struct panel_chip *chip, const char *fmt, ...);
int panel_chip_read(struct panel_chip *chip, unsigned int reg);
int panel_chip_write(struct panel_chip *chip, unsigned int reg, unsigned int val);

int panel_regtable_find(const struct panel_regtable *table, unsigned int reg);
int panel_regtable_write(struct panel_chip *chip, const struct panel_regtable *table);
int panel_regtable_verify(struct panel_chip *chip, const struct panel_regtable *table);
int panel_regtable_restore(struct panel_chip *chip, const struct panel_regtable *table);

void panel_health_start(struct panel_chip *chip);
void panel_health_stop(struct panel_chip *chip);
extern const struct attribute_group panel_health_group;

#endif
