// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the device tree says of the panel's supplies. The regulator API tells a
 * consumer neither a supply's delays nor whether it has a switch.
 */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include "core.h"

#define DS_MAX_SUPPLY_DEPTH	8

const char *ds_rail_name(struct ds_panel *panel, int index)
{
	if (index >= DS_MAX_SUPPLIES)
		return NULL;

	return panel->desc->supplies[index] ?: index ? NULL : "power";
}

/* Say, once, why the panel's power is out of our hands, and what that costs. */
void ds_rails_complain(struct ds_panel *panel, const char *mend, const char *fmt, ...)
{
	static const enum ds_interval lost[] = {
		DS_OFF_TIME, DS_SUPPLY_TO_VIDEO_MAX, DS_INPUTS_TO_SUPPLY_OFF,
		DS_VIDEO_TO_SUPPLY_OFF_MAX,
	};
	char *fault = panel->supplies.fault;
	char limits[96] = "";
	int i, len = 0;
	va_list args;

	if (fault[0])
		return;

	va_start(args, fmt);
	vsnprintf(fault, sizeof(panel->supplies.fault), fmt, args);
	va_end(args);

	for (i = 0; i < ARRAY_SIZE(lost); i++)
		if (ds_interval_limit_us(panel, lost[i]))
			len += scnprintf(limits + len, sizeof(limits) - len, "%s%s",
					 len ? ", " : "", ds_interval_name(lost[i]));
	dev_warn(panel->base.dev, "%s, so this board cannot hold %s; %s\n", fault, limits, mend);
}

static bool ds_has(const struct device_node *np, const char *property)
{
	return of_find_property(np, property, NULL);
}

static bool ds_is_rail(struct ds_panel *panel, const char *property, size_t len)
{
	const char *name;
	int i;

	for (i = 0; (name = ds_rail_name(panel, i)); i++)
		if (strlen(name) == len && !strncmp(property, name, len))
			return true;

	return false;
}

/* A supply that the node names and the panel does not have, or NULL */
static const char *ds_find_stray(struct ds_panel *panel)
{
	const struct property *property;

	for_each_property_of_node(panel->base.dev->of_node, property) {
		const char *suffix = strrchr(property->name, '-');

		if (suffix && !strcmp(suffix, "-supply") &&
		    !ds_is_rail(panel, property->name, suffix - property->name))
			return property->name;
	}

	return NULL;
}

/*
 * Follow a rail up to the regulator that switches it, and note that one's
 * delays. Puts @np.
 */
static void ds_rail_read(struct ds_rail *rail, struct device_node *np, u32 *off_on_us)
{
	bool always_on = false, fixed;
	struct device_node *parent;
	int depth;

	for (depth = 0; np && depth < DS_MAX_SUPPLY_DEPTH; depth++) {
		fixed = of_device_is_compatible(np, "regulator-fixed");
		always_on = ds_has(np, "regulator-always-on");
		of_property_read_u32(np, "startup-delay-us", &rail->startup_us);
		of_property_read_u32(np, "regulator-enable-ramp-delay", &rail->startup_us);
		if (fixed)
			of_property_read_u32(np, "off-on-delay-us", off_on_us);
		if (always_on || !fixed || ds_has(np, "gpio") || ds_has(np, "gpios"))
			break;

		/* No switch here, so no delay of its own either. */
		rail->startup_us = 0;
		*off_on_us = 0;
		parent = of_parse_phandle(np, "vin-supply", 0);
		of_node_put(np);
		np = parent;
		always_on = !np;
		rail->opaque = true;
	}
	of_node_put(np);
	rail->always_on = always_on;
	rail->opaque &= !always_on;
}

int ds_rails_get(struct ds_panel *panel)
{
	struct ds_supplies *supplies = &panel->supplies;
	struct device *dev = panel->base.dev;
	struct device_node *np;
	char property[32];
	const char *name;
	u32 unused;
	int i;

	for (i = 0; (name = ds_rail_name(panel, i)); i++) {
		struct ds_rail *rail = &supplies->rails[i];

		rail->regulator = devm_regulator_get(dev, name);
		if (IS_ERR(rail->regulator))
			return dev_err_probe(dev, PTR_ERR(rail->regulator),
					     "cannot get %s-supply\n", name);

		snprintf(property, sizeof(property), "%s-supply", name);
		np = of_parse_phandle(dev->of_node, property, 0);
		rail->named = np;
		ds_rail_read(rail, np, i ? &unused : &supplies->off_on_us);
	}

	return 0;
}

/* Not before the probe is past deferring, or each attempt would warn. */
void ds_rails_examine(struct ds_panel *panel)
{
	struct ds_supplies *supplies = &panel->supplies;
	const char *name, *stray = ds_find_stray(panel);
	bool always_on = true;
	char wanted[64] = "";
	int i, len = 0;

	for (i = 0; (name = ds_rail_name(panel, i)); i++) {
		if (supplies->rails[i].named)
			always_on &= supplies->rails[i].always_on;
		else
			len += scnprintf(wanted + len, sizeof(wanted) - len, "%s%s-supply",
					 len ? " and " : "", name);
	}

	/* A load switch needs no regulator before it. */
	supplies->missing = len && !supplies->enable;
	if (stray && supplies->missing)
		ds_rails_complain(panel, "rename it", "found %s in place of %s", stray, wanted);
	else if (stray)
		dev_warn(panel->base.dev, "%s is never switched: this panel takes %s-supply\n",
			 stray, ds_rail_name(panel, 0));

	if (supplies->missing)
		ds_rails_complain(panel, "name a supply that has a switch", "the node lacks %s",
				  wanted);
	else if (always_on && !supplies->enable)
		ds_rails_complain(panel,
				  "give it a switch and no regulator-always-on, or add enable-gpios",
				  "%s-supply is always on", ds_rail_name(panel, 0));
}

static enum ds_verdict ds_rail_set_voltage(struct ds_panel *panel, int index, char *reason,
					   size_t size)
{
	const struct timing_entry *range = &panel->desc->microvolts[index];
	struct regulator *regulator = panel->supplies.rails[index].regulator;
	const char *name = ds_rail_name(panel, index);
	int uv = regulator_get_voltage(regulator);

	if (!range->max) {
		snprintf(reason, size, "the driver has no range for %s-supply", name);
		return DS_NOT_JUDGED;
	}

	if ((uv < (int)range->min || uv > (int)range->max) &&
	    regulator_is_supported_voltage(regulator, range->min, range->max) > 0 &&
	    !regulator_set_voltage_triplet(regulator, range->min, range->typ, range->max))
		uv = regulator_get_voltage(regulator);

	if (uv <= 0) {
		snprintf(reason, size, "%s-supply states no voltage", name);
		return DS_NOT_JUDGED;
	}
	if (uv >= range->min && uv <= range->max)
		return DS_HELD;

	snprintf(reason, size, "%s-supply is %d mV, outside %u..%u", name, uv / 1000,
		 range->min / 1000, range->max / 1000);
	dev_warn(panel->base.dev, "%s; use another rail, or correct its node\n", reason);

	return DS_BROKEN;
}

/* The worst rail gives the verdict. */
void ds_rails_set_voltages(struct ds_panel *panel)
{
	struct ds_supplies *supplies = &panel->supplies;
	char reason[sizeof(supplies->voltage_reason)];
	enum ds_verdict verdict;
	int i;

	supplies->voltage = DS_HELD;
	for (i = 0; ds_rail_name(panel, i); i++) {
		verdict = ds_rail_set_voltage(panel, i, reason, sizeof(reason));
		if (verdict != DS_HELD && supplies->voltage != DS_BROKEN) {
			supplies->voltage = verdict;
			strscpy(supplies->voltage_reason, reason, sizeof(reason));
		}
	}
}
