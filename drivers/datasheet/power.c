// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence. A panel cannot see its video, so it takes the safe side:
 * video starts as late as enable, and stops as early as the end of disable.
 *
 * The backlight is not left to the DRM core, which would switch it outside the
 * lock, racing with a restart or a reboot.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/pinctrl/consumer.h>

#include "core.h"

int ds_select_pins(struct ds_panel *panel, struct pinctrl_state *state)
{
	if (!state)
		return 0;

	return ds_check(panel, pinctrl_select_state(panel->pinctrl, state), "switch", "the pins");
}

/* Under the lock that sysfs and a cooling cap take */
static int ds_backlight_set(struct ds_panel *panel, bool on)
{
	struct backlight_device *backlight = panel->backlight;
	int ret;

	if (!backlight)
		return 0;

	mutex_lock(&backlight->ops_lock);
	ret = on ? backlight_enable(backlight) : backlight_disable(backlight);
	mutex_unlock(&backlight->ops_lock);

	return ds_check(panel, ret, on ? "enable" : "disable", "the backlight");
}

int ds_backlight_off(struct ds_panel *panel)
{
	return ds_backlight_set(panel, false);
}

/**
 * ds_panel_assert_reset() - put the controller in reset
 * @panel: the panel, locked
 */
void ds_panel_assert_reset(struct ds_panel *panel)
{
	gpiod_set_value_cansleep(panel->reset, 1);
	ds_interval_begin(panel, DS_RESET_PULSE);
}
EXPORT_SYMBOL_GPL(ds_panel_assert_reset);

/**
 * ds_panel_release_reset() - end the reset pulse, once it is long enough
 * @panel: the panel, locked and powered
 */
void ds_panel_release_reset(struct ds_panel *panel)
{
	ds_interval_end(panel, DS_RESET_PULSE);
	gpiod_set_value_cansleep(panel->reset, 0);
}
EXPORT_SYMBOL_GPL(ds_panel_release_reset);

static void ds_stop(struct ds_panel *panel)
{
	if (panel->state != DS_LIT)
		return;

	/* The sequence has to go on regardless, so try twice. */
	if (ds_backlight_off(panel))
		ds_backlight_off(panel);
	ds_interval_begin(panel, DS_BACKLIGHT_TO_VIDEO_OFF);
	ds_interval_end(panel, DS_BACKLIGHT_TO_VIDEO_OFF);
	if (panel->desc->stop)
		panel->desc->stop(panel);
	ds_panel_assert_reset(panel);

	panel->state = DS_POWERED;
	panel->inherited = false;
}

void ds_rest(struct ds_panel *panel, bool resting)
{
	if (panel->desc->rest)
		panel->desc->rest(panel, resting);
}

/* A supply that outlasts our letting go of it has to be looked at again later. */
void ds_power_judge_lingering(struct ds_panel *panel)
{
	const enum ds_interval which = DS_VIDEO_TO_SUPPLY_OFF_MAX;
	struct ds_span *stopped = &panel->video_stopped;
	ktime_t off_at, end;
	s64 least;

	if (panel->state != DS_OFF || !stopped->earliest)
		return;

	off_at = ds_supply_off_at(panel);
	end = off_at ?: ktime_get_boottime();
	least = ktime_us_delta(end, stopped->latest);
	if (!panel->supplies.missing && least > ds_interval_limit_us(panel, which))
		ds_interval_judge_max(panel, which, least, ktime_us_delta(end, stopped->earliest),
				      panel->supplies.fault);
	else
		ds_interval_rule(panel, which, DS_NOT_JUDGED, panel->supplies.fault);
}

static void ds_power_off(struct ds_panel *panel)
{
	struct ds_span *stopped = &panel->video_stopped;
	bool was_powered = panel->state != DS_OFF;
	ktime_t cut_from;

	ds_stop(panel);

	if (was_powered) {
		ds_panel_assert_reset(panel);
		ds_rest(panel, true);
		ds_select_pins(panel, panel->pins_inactive);
		ds_interval_begin(panel, DS_INPUTS_TO_SUPPLY_OFF);
		ds_interval_end(panel, DS_INPUTS_TO_SUPPLY_OFF);
	}

	cut_from = ds_supply_off(panel);
	panel->state = DS_OFF;
	if (!was_powered)
		return;

	stopped->latest = panel->gate == DS_GATE_TIGHT ? stopped->earliest : ktime_get_boottime();
	if (!cut_from) {
		ds_interval_rule(panel, DS_INPUTS_TO_SUPPLY_OFF, DS_NOT_JUDGED,
				 panel->supplies.fault);
		ds_power_judge_lingering(panel);
	} else if (stopped->earliest) {
		ds_interval_judge_max(panel, DS_VIDEO_TO_SUPPLY_OFF_MAX,
				      ktime_us_delta(cut_from, stopped->latest),
				      ktime_us_delta(ktime_get_boottime(), stopped->earliest),
				      "the host");
		stopped->earliest = 0;
	}
}

static int ds_power_on(struct ds_panel *panel)
{
	int ret;

	ds_power_judge_lingering(panel);
	panel->video_stopped.earliest = 0;

	ret = ds_supply_on(panel, &panel->powered);
	if (ret)
		goto undo;

	panel->state = DS_POWERED;
	/* Reset has been asserted all along, but counts only with power. */
	ds_interval_begin(panel, DS_RESET_PULSE);
	panel->prepared_at = ktime_get_boottime();
	ret = ds_select_pins(panel, panel->pins_active);
	ds_rest(panel, false);
	if (!ret)
		return 0;
undo:
	ds_power_off(panel);
	return ret;
}

static void ds_judge_supply_to_video(struct ds_panel *panel)
{
	const enum ds_interval which = DS_SUPPLY_TO_VIDEO_MAX;
	const struct ds_span *powered = &panel->powered;
	u32 limit = ds_interval_limit_us(panel, which);
	ktime_t now = ktime_get_boottime();
	s64 before_host = ktime_us_delta(panel->prepared_at, powered->latest);
	s64 least = panel->gate == DS_GATE_TIGHT ? ktime_us_delta(now, powered->latest) :
						   before_host;

	if (powered->earliest)
		ds_interval_judge_max(panel, which, least, ktime_us_delta(now, powered->earliest),
				      before_host > limit ? "the supply's start-up" : "the host");
	else if (powered->latest && panel->gate && least > limit)
		ds_interval_judge_max(panel, which, least, least, panel->supplies.fault);
	else
		ds_interval_rule(panel, which, DS_NOT_JUDGED, panel->supplies.fault);
}

static int ds_start(struct ds_panel *panel)
{
	bool inherited = panel->inherited;
	enum ds_interval i;
	int ret;

	ds_interval_begin(panel, DS_VIDEO_TO_BACKLIGHT);
	ret = panel->desc->start ? panel->desc->start(panel) : 0;
	if (ds_check(panel, ret, "start", "the controller")) {
		ds_power_off(panel);
		return ret;
	}

	if (inherited) {
		for (i = 0; i < DS_NUM_INTERVALS; i++)
			ds_interval_begin_at(panel, i, 0);
	} else {
		ds_interval_end(panel, DS_VIDEO_TO_BACKLIGHT);
		if (panel->backlight && backlight_get_brightness(panel->backlight))
			ds_interval_rule(panel, DS_VIDEO_TO_BACKLIGHT, DS_NOT_JUDGED,
					 "something else lit the backlight first");
	}
	panel->state = DS_LIT;
	panel->inherited = false;

	/* On failure the supply stays until the host has stopped the video. */
	ret = ds_backlight_set(panel, true);
	if (ret)
		ds_stop(panel);

	return ret;
}

/**
 * ds_panel_restart() - reset a lit panel's controller, keeping the sequence
 * @panel: the panel, locked
 *
 * Supply and video stay on, and the host notices nothing.
 *
 * Return: zero, or a negative error code with the backlight dark.
 */
int ds_panel_restart(struct ds_panel *panel)
{
	ds_stop(panel);

	return ds_start(panel);
}
EXPORT_SYMBOL_GPL(ds_panel_restart);

int ds_power_prepare(struct drm_panel *base)
{
	struct ds_panel *panel = to_ds_panel(base);
	int ret = 0;

	mutex_lock(&panel->lock);
	if (panel->retired)
		ret = -ENODEV;
	else if (panel->state == DS_OFF)
		ret = ds_power_on(panel);
	mutex_unlock(&panel->lock);

	return ret;
}

int ds_power_enable(struct drm_panel *base)
{
	struct ds_panel *panel = to_ds_panel(base);
	int ret = 0;

	mutex_lock(&panel->lock);
	if (panel->state == DS_OFF) {
		/* The panel bridge carries on after a failed prepare. */
		ret = -EIO;
	} else if (panel->state == DS_POWERED || panel->inherited) {
		/* After a disable alone, the supply has been on for longer. */
		if (panel->prepared_at)
			ds_judge_supply_to_video(panel);
		panel->prepared_at = 0;
		panel->video_stopped.earliest = 0;
		ret = ds_start(panel);
	}
	mutex_unlock(&panel->lock);

	return ret;
}

/* This and unprepare never fail: the DRM core would skip the next power-on. */
int ds_power_disable(struct drm_panel *base)
{
	struct ds_panel *panel = to_ds_panel(base);

	mutex_lock(&panel->lock);
	if (panel->state == DS_LIT) {
		ds_stop(panel);
		panel->video_stopped.earliest = ktime_get_boottime();
	}
	mutex_unlock(&panel->lock);

	return 0;
}

int ds_power_unprepare(struct drm_panel *base)
{
	struct ds_panel *panel = to_ds_panel(base);

	mutex_lock(&panel->lock);
	if (!panel->retired)
		ds_power_off(panel);
	mutex_unlock(&panel->lock);

	return 0;
}

/* Power down for good. A host that still holds the panel can do no harm. */
void ds_power_retire(struct ds_panel *panel, bool wait_off_time)
{
	mutex_lock(&panel->lock);
	ds_power_off(panel);
	panel->retired = true;
	if (wait_off_time)
		ds_supply_wait_off_time(panel);
	mutex_unlock(&panel->lock);
}
