// SPDX-License-Identifier: GPL-2.0-only
/*
 * The periodic health check, which repairs registers that ESD has corrupted. It runs
 * under the panel's lock, so it cannot race with a power change, and on a freezable
 * workqueue, so it cannot race with a suspend.
 */

#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/kstrtox.h>
#include <linux/spi/spi.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "private.h"

#define PANEL_HEALTH_DEFAULT_MS		1000
#define PANEL_HEALTH_MIN_MS		50
#define PANEL_HEALTH_MAX_MS		3600000
#define PANEL_HEALTH_MAX_ATTEMPTS	4

static void panel_health_set(struct panel_chip *chip, enum panel_health health)
{
	if (chip->health == health)
		return;

	WRITE_ONCE(chip->health, health);
	sysfs_notify(&chip->spi->dev.kobj, NULL, "health_state");
}

static void panel_health_set_good(struct panel_chip *chip)
{
	panel_health_set(chip, chip->write_only ? PANEL_HEALTH_BLIND : PANEL_HEALTH_OK);
}

static bool panel_health_is_active(struct panel_chip *chip)
{
	return chip->interval_ms && chip->health != PANEL_HEALTH_OFF &&
	       chip->health != PANEL_HEALTH_UNAVAILABLE;
}

/*
 * Schedule or cancel the next check. The caller holds the lock that the work takes, so
 * waiting for the work here would deadlock.
 */
static void panel_health_schedule(struct panel_chip *chip)
{
	if (panel_health_is_active(chip))
		mod_delayed_work(system_freezable_wq, &chip->work,
				 msecs_to_jiffies(chip->interval_ms));
	else
		cancel_delayed_work(&chip->work);
}

static void panel_health_check(struct panel_chip *chip)
{
	const struct panel_chip_desc *desc = chip->desc;
	int ret = desc->check(chip);

	if (ret > 0 && chip->attempts < PANEL_HEALTH_MAX_ATTEMPTS) {
		ret = desc->repair(chip, ++chip->attempts);
		/* A repair that restarts the panel can leave it off. */
		if (!panel_health_is_active(chip))
			return;
		if (!ret)
			ret = desc->check(chip);
	}

	if (ret < 0) {
		panel_health_set(chip, PANEL_HEALTH_BUS_ERROR);
	} else if (!ret) {
		panel_health_set_good(chip);
		if (chip->attempts) {
			WRITE_ONCE(chip->repairs, chip->repairs + 1);
			panel_chip_log(chip, "recovered (repair %u)\n", chip->repairs);
		}
		chip->attempts = 0;
	} else if (chip->attempts < PANEL_HEALTH_MAX_ATTEMPTS) {
		panel_health_set(chip, PANEL_HEALTH_REPAIRING);
	} else {
		panel_chip_log(chip, "still faulty after %u attempts; giving up\n", chip->attempts);
		panel_health_set(chip, PANEL_HEALTH_FAILED);
	}
}

static void panel_health_work(struct work_struct *work)
{
	struct panel_chip *chip = container_of(work, struct panel_chip, work.work);

	mutex_lock(chip->lock);
	if (panel_health_is_active(chip))
		panel_health_check(chip);
	panel_health_schedule(chip);
	mutex_unlock(chip->lock);
}

int panel_health_init(struct panel_chip *chip)
{
	chip->interval_ms = PANEL_HEALTH_DEFAULT_MS;

	return devm_delayed_work_autocancel(&chip->spi->dev, &chip->work, panel_health_work);
}

/**
 * panel_health_start() - start checking a chip that is now running
 * @chip: the chip
 */
void panel_health_start(struct panel_chip *chip)
{
	chip->attempts = 0;
	if (chip->unavailable)
		panel_health_set(chip, PANEL_HEALTH_UNAVAILABLE);
	else
		panel_health_set_good(chip);
	panel_health_schedule(chip);
}
EXPORT_SYMBOL_GPL(panel_health_start);

/**
 * panel_health_stop() - stop checking a chip that is about to stop
 * @chip: the chip
 */
void panel_health_stop(struct panel_chip *chip)
{
	panel_health_set(chip, PANEL_HEALTH_OFF);
	panel_health_schedule(chip);
}
EXPORT_SYMBOL_GPL(panel_health_stop);

static ssize_t health_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct panel_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(chip->interval_ms));
}

static ssize_t health_interval_ms_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	struct panel_chip *chip = dev_get_drvdata(dev);
	unsigned int ms;

	if (kstrtouint(buf, 10, &ms) ||
	    (ms && (ms < PANEL_HEALTH_MIN_MS || ms > PANEL_HEALTH_MAX_MS))) {
		dev_err_ratelimited(dev, "health_interval_ms: must be 0 or %u..%u\n",
				    PANEL_HEALTH_MIN_MS, PANEL_HEALTH_MAX_MS);
		return -EINVAL;
	}

	mutex_lock(chip->lock);
	WRITE_ONCE(chip->interval_ms, ms);
	panel_health_schedule(chip);
	mutex_unlock(chip->lock);

	return count;
}
static DEVICE_ATTR_RW(health_interval_ms);

static ssize_t health_repairs_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct panel_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(chip->repairs));
}
static DEVICE_ATTR_RO(health_repairs);

static ssize_t health_state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[PANEL_HEALTH_OFF] = "off",
		[PANEL_HEALTH_UNAVAILABLE] = "unavailable",
		[PANEL_HEALTH_OK] = "ok",
		[PANEL_HEALTH_BLIND] = "blind",
		[PANEL_HEALTH_REPAIRING] = "repairing",
		[PANEL_HEALTH_FAILED] = "failed",
		[PANEL_HEALTH_BUS_ERROR] = "bus-error",
	};
	struct panel_chip *chip = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(chip->health)]);
}
static DEVICE_ATTR_RO(health_state);

static struct attribute *panel_health_attrs[] = {
	&dev_attr_health_interval_ms.attr,
	&dev_attr_health_repairs.attr,
	&dev_attr_health_state.attr,
	NULL
};

/* The panel's SPI driver lists this in its dev_groups. */
const struct attribute_group panel_health_group = {
	.attrs = panel_health_attrs,
};
EXPORT_SYMBOL_GPL(panel_health_group);
