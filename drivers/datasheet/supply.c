// SPDX-License-Identifier: GPL-2.0-only
/* Switches the panel's rails and its load switch, and keeps track of when they moved. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/regulator/consumer.h>

#include "core.h"

/* In off_at: the first rail was on when last heard of. */
#define DS_SUPPLY_ON	0

int ds_check(struct ds_panel *panel, int ret, const char *action, const char *what)
{
	if (ret)
		dev_err(panel->base.dev, "cannot %s %s: %pe\n", action, what, ERR_PTR(ret));

	return ret;
}

/* A shared supply moves with its first and last user, which may not be us. */
static int ds_supply_event(struct notifier_block *nb, unsigned long event, void *unused)
{
	struct ds_supplies *supplies = container_of(nb, struct ds_supplies, notifier);

	if (event & REGULATOR_EVENT_DISABLE) {
		atomic64_set(&supplies->off_at, ktime_get_boottime());
	} else if (event & REGULATOR_EVENT_ENABLE) {
		atomic64_set(&supplies->off_at, DS_SUPPLY_ON);
		atomic64_set(&supplies->on_at, ktime_get_boottime());
	}

	return NOTIFY_OK;
}

static bool ds_rail_is_on(struct ds_rail *rail)
{
	return !rail->opaque && regulator_is_enabled(rail->regulator) > 0;
}

static bool ds_rails_are_on(struct ds_panel *panel)
{
	int i;

	for (i = 0; ds_rail_name(panel, i); i++)
		if (!ds_rail_is_on(&panel->supplies.rails[i]))
			return false;

	return true;
}

bool ds_supply_is_on(struct ds_panel *panel)
{
	struct gpio_desc *enable = panel->supplies.enable;

	return ds_rails_are_on(panel) && (!enable || gpiod_get_value_cansleep(enable) > 0);
}

/*
 * When the first rail went off, or zero if it is on. Nobody announces a cut made
 * before probe, or by the regulator core to an unclaimed supply. It may have been
 * a moment ago.
 */
ktime_t ds_supply_off_at(struct ds_panel *panel)
{
	struct ds_supplies *supplies = &panel->supplies;
	ktime_t now;

	if (!ds_rail_is_on(&supplies->rails[0])) {
		now = ktime_get_boottime();
		if (atomic64_cmpxchg(&supplies->off_at, DS_SUPPLY_ON, now) == DS_SUPPLY_ON)
			supplies->found_off_at = now;
	}

	return atomic64_read(&supplies->off_at);
}

/* The regulator core knows of every cut, and keeps an off time that the board declares. */
static bool ds_core_keeps_off_time(struct ds_panel *panel, ktime_t off_at)
{
	return off_at && off_at == panel->supplies.found_off_at &&
	       panel->supplies.off_on_us >= ds_interval_limit_us(panel, DS_OFF_TIME);
}

void ds_supply_wait_off_time(struct ds_panel *panel)
{
	ktime_t off_at = ds_supply_off_at(panel), since;

	if (ds_core_keeps_off_time(panel, off_at)) {
		ds_interval_rule(panel, DS_OFF_TIME, DS_NOT_JUDGED,
				 "the first is left to the supply's off-on-delay-us");
		return;
	}

	do {
		since = off_at;
		/* Behind a load switch, the later cut is the safe one to count from. */
		ds_interval_begin_at(panel, DS_OFF_TIME,
				     max(since, panel->supplies.switched_off_at));
		ds_interval_end(panel, DS_OFF_TIME);
		off_at = ds_supply_off_at(panel);
	} while (off_at > since);
}

static int ds_rail_hold(struct ds_panel *panel, int index)
{
	struct ds_rail *rail = &panel->supplies.rails[index];
	int ret = rail->held ? 0 : regulator_enable(rail->regulator);

	rail->held = !ds_check(panel, ret, "enable supply", ds_rail_name(panel, index));

	return ret;
}

/*
 * A supply that fails to go off stays held, and is tried again next time. If it
 * was its parent that failed, the core has dropped our hold all the same.
 */
static void ds_rail_release(struct ds_panel *panel, int index)
{
	struct ds_rail *rail = &panel->supplies.rails[index];

	if (rail->held)
		rail->held = ds_check(panel, regulator_disable(rail->regulator), "disable supply",
				      ds_rail_name(panel, index)) &&
			     !rail->opaque && regulator_is_enabled(rail->regulator);
}

static void ds_complain_of_sharing(struct ds_panel *panel)
{
	ds_rails_complain(panel, "give the panel a switch of its own, as enable-gpios",
			  "%s-supply is kept on by another device", ds_rail_name(panel, 0));
}

/*
 * regulator_enable() may sleep out an off time before it closes the switch, and
 * sleeps for the declared start-up after, by up to a quarter and two ticks too long.
 */
static int ds_rail_switch_on(struct ds_panel *panel, int index, struct ds_span *closed)
{
	struct ds_supplies *supplies = &panel->supplies;
	u32 startup_us = supplies->rails[index].startup_us;
	ktime_t off_at = atomic64_read(&supplies->off_at);
	ktime_t called = ktime_get_boottime();
	int ret = ds_rail_hold(panel, index);

	closed->latest = max(called, ktime_sub_us(ktime_get_boottime(), startup_us));
	closed->earliest = called;
	if (!index && ktime_us_delta(called, off_at) < supplies->off_on_us)
		closed->earliest = max(called, ktime_sub_us(closed->latest, startup_us ?
							    startup_us / 4 + jiffies_to_usecs(2) :
							    0));

	return ret;
}

/*
 * Power the panel, and wait until its rails are up. @since is when the last
 * switch closed. If all were closed before, it has only a latest time, and only
 * if no video has run since.
 */
int ds_supply_on(struct ds_panel *panel, struct ds_span *since)
{
	struct ds_supplies *supplies = &panel->supplies;
	int i, ret;

	ds_supply_wait_off_time(panel);

	*since = (struct ds_span){};
	for (i = 0; ds_rail_name(panel, i); i++) {
		ret = ds_rail_is_on(&supplies->rails[i]) ? ds_rail_hold(panel, i) :
							   ds_rail_switch_on(panel, i, since);
		if (ret)
			return ret;
	}

	if (supplies->enable) {
		since->earliest = ktime_get_boottime();
		gpiod_set_value_cansleep(supplies->enable, 1);
		since->latest = ktime_get_boottime();
		supplies->switched_on = true;
	}

	if (!since->earliest) {
		ds_complain_of_sharing(panel);
		since->latest = atomic64_read(&supplies->on_at);
	}
	atomic64_set(&supplies->on_at, 0);

	ds_interval_begin_at(panel, DS_SUPPLY_RISE, since->latest);
	ds_interval_end(panel, DS_SUPPLY_RISE);

	if (!since->earliest || supplies->missing) {
		ds_interval_rule(panel, DS_OFF_TIME, DS_NOT_JUDGED, supplies->fault);
		ds_interval_rule(panel, DS_SUPPLY_RISE, DS_NOT_JUDGED, supplies->fault);
	}
	if (supplies->missing)
		*since = (struct ds_span){};

	return 0;
}

/* Returns the earliest time at which the power can have gone, or zero if it has not. */
ktime_t ds_supply_off(struct ds_panel *panel)
{
	struct ds_supplies *supplies = &panel->supplies;
	ktime_t called = ktime_get_boottime();
	bool held = false;
	int i;

	if (supplies->switched_on) {
		gpiod_set_value_cansleep(supplies->enable, 0);
		supplies->switched_off_at = ktime_get_boottime();
		supplies->switched_on = false;
	}

	for (i = DS_MAX_SUPPLIES - 1; i >= 0; i--) {
		ds_rail_release(panel, i);
		held |= supplies->rails[i].held;
	}

	if (supplies->enable || (!supplies->missing && !ds_rails_are_on(panel)))
		return called;

	if (held)
		ds_rails_complain(panel, "check its driver", "a supply has failed to switch off");
	else
		ds_complain_of_sharing(panel);

	return 0;
}

int ds_supply_get(struct ds_panel *panel)
{
	struct ds_supplies *supplies = &panel->supplies;

	supplies->notifier.notifier_call = ds_supply_event;

	return ds_rails_get(panel) ?:
	       devm_regulator_register_notifier(supplies->rails[0].regulator, &supplies->notifier);
}

/* Hold an inherited panel's supplies. Cut any other's: only a user of a supply can. */
int ds_supply_claim(struct ds_panel *panel)
{
	struct ds_supplies *supplies = &panel->supplies;
	bool lit = panel->inherited;
	int i, ret;

	ds_rails_examine(panel);
	ds_rails_set_voltages(panel);

	ret = gpiod_direction_output(supplies->enable, lit);
	if (ret)
		return dev_err_probe(panel->base.dev, ret, "cannot drive enable-gpios\n");
	supplies->switched_on = supplies->enable;

	for (i = 0; ds_rail_name(panel, i) && !ret; i++)
		if (lit || ds_rail_is_on(&supplies->rails[i]))
			ret = ds_rail_hold(panel, i);
	if (lit)
		return ret;

	if (!ds_supply_off(panel))
		atomic64_set(&supplies->on_at, ktime_get_boottime());
	/* The off time runs from now: another driver may have just been unloaded. */
	ds_supply_off_at(panel);

	return 0;
}
