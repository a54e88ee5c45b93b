// SPDX-License-Identifier: GPL-2.0-only
/* Keeps, measures and judges the intervals of a power sequence. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/ktime.h>
#include <linux/seq_file.h>

#include "../core.h"

#define DS_SLEEP_SLACK_US	5

static const char * const ds_interval_names[DS_NUM_INTERVALS] = {
	[DS_OFF_TIME]			= "off-time",
	[DS_SUPPLY_TO_VIDEO_MAX]	= "supply-to-video",
	[DS_RESET_PULSE]		= "reset-pulse",
	[DS_RESET_TO_WAKE]		= "reset-to-wake",
	[DS_VIDEO_TO_BACKLIGHT]		= "video-to-backlight",
	[DS_BACKLIGHT_TO_VIDEO_OFF]	= "backlight-to-video-off",
	[DS_STANDBY_TO_RESET]		= "standby-to-reset",
	[DS_INPUTS_TO_SUPPLY_OFF]	= "inputs-to-supply-off",
	[DS_VIDEO_TO_SUPPLY_OFF_MAX]	= "video-to-supply-off",
	[DS_SUPPLY_RISE]		= "supply-rise",
};

const char *ds_interval_name(enum ds_interval which)
{
	return ds_interval_names[which];
}

static bool ds_interval_is_max(enum ds_interval which)
{
	return which == DS_SUPPLY_TO_VIDEO_MAX || which == DS_VIDEO_TO_SUPPLY_OFF_MAX;
}

u32 ds_interval_limit_us(struct ds_panel *panel, enum ds_interval which)
{
	const struct ds_limit *limit = &panel->desc->limits[which];

	return limit->us + limit->frames * panel->frame_us;
}

void ds_interval_begin_at(struct ds_panel *panel, enum ds_interval which, ktime_t at)
{
	panel->intervals[which].begun = at;
}

/**
 * ds_interval_begin() - note that an interval begins now
 * @panel: the panel, locked
 * @which: the interval
 *
 * The clock is boot time, so time spent suspended counts.
 */
void ds_interval_begin(struct ds_panel *panel, enum ds_interval which)
{
	ds_interval_begin_at(panel, which, ktime_get_boottime());
}
EXPORT_SYMBOL_GPL(ds_interval_begin);

/**
 * ds_interval_doubt() - say that this board cannot show that a limit holds
 * @panel: the panel, being probed
 * @which: the interval, which is still kept
 * @why: the reason, which has to outlast the panel
 */
void ds_interval_doubt(struct ds_panel *panel, enum ds_interval which, const char *why)
{
	panel->intervals[which].doubt = why;
}
EXPORT_SYMBOL_GPL(ds_interval_doubt);

/* Give the verdict on an interval's last run. */
void ds_interval_rule(struct ds_panel *panel, enum ds_interval which, enum ds_verdict verdict,
		      const char *reason)
{
	struct ds_measurement *m = &panel->intervals[which];

	m->begun = 0;
	m->verdict = verdict == DS_HELD && m->doubt ? DS_NOT_JUDGED : verdict;
	m->reason = reason;
}

/*
 * A maximum is in the hands of the host and the board, and its length is known
 * only within bounds. All that can be done about it is to warn, once.
 */
void ds_interval_judge_max(struct ds_panel *panel, enum ds_interval which, s64 least_us,
			   s64 most_us, const char *cause)
{
	struct ds_measurement *m = &panel->intervals[which];
	u32 limit = ds_interval_limit_us(panel, which);

	if (!limit)
		return;

	m->last_us = most_us;
	m->limit_us = limit;
	if (most_us <= limit) {
		ds_interval_rule(panel, which, DS_HELD, NULL);
		return;
	}

	if (least_us > limit)
		ds_interval_rule(panel, which, DS_BROKEN, cause);
	else
		ds_interval_rule(panel, which, DS_NOT_JUDGED,
				 "the host took longer than the limit, and the driver cannot see when in that time the video switched");

	/* The supply has had its own warning. */
	if (!m->warned && cause != panel->supplies.fault)
		dev_warn(panel->base.dev, "%s took %s%lld us for %s; the limit is %u us\n", cause,
			 least_us > limit ? "" : "up to ", most_us, ds_interval_name(which), limit);
	m->warned |= cause != panel->supplies.fault;
}

/**
 * ds_interval_end() - end an interval, if it has begun, and record its length
 * @panel: the panel, locked
 * @which: the interval
 *
 * Sleeps for what remains of a minimum.
 */
void ds_interval_end(struct ds_panel *panel, enum ds_interval which)
{
	struct ds_measurement *m = &panel->intervals[which];
	u32 limit = ds_interval_limit_us(panel, which);
	s64 elapsed;

	if (!limit || !m->begun)
		return;

	elapsed = ktime_us_delta(ktime_get_boottime(), m->begun);
	if (ds_interval_is_max(which)) {
		ds_interval_judge_max(panel, which, elapsed, elapsed, "the host");
		return;
	}

	for (; elapsed < limit; elapsed = ktime_us_delta(ktime_get_boottime(), m->begun))
		/* msleep() would add up to two ticks. */
		usleep_range(limit - elapsed, limit - elapsed + DS_SLEEP_SLACK_US);

	m->last_us = elapsed;
	m->limit_us = limit;
	ds_interval_rule(panel, which, DS_HELD, NULL);
}
EXPORT_SYMBOL_GPL(ds_interval_end);

void ds_interval_show_lengths(struct ds_panel *panel, struct seq_file *s)
{
	static const char * const words[] = {
		[DS_NOT_JUDGED] = "unjudged", [DS_HELD] = "ok", [DS_BROKEN] = "BROKEN",
	};
	enum ds_interval i;

	for (i = 0; i < DS_NUM_INTERVALS; i++) {
		const struct ds_measurement *m = &panel->intervals[i];
		u32 limit = m->limit_us ?: ds_interval_limit_us(panel, i);

		if (!limit)
			continue;

		seq_printf(s, "%-22s %s %7u us, last ", ds_interval_names[i],
			   ds_interval_is_max(i) ? "max" : "min", limit);
		if (m->limit_us)
			seq_printf(s, "%lld us %s\n", m->last_us, words[m->verdict]);
		else
			seq_puts(s, "none\n");
	}
}

void ds_show_verdict(struct seq_file *s, const char *name, enum ds_verdict verdict,
		     const char *reason)
{
	if (verdict == DS_HELD)
		seq_printf(s, "%-22s held\n", name);
	else
		seq_printf(s, "%-22s %s: %s\n", name, verdict ? "broken" : "not judged", reason);
}

void ds_interval_show_verdicts(struct ds_panel *panel, struct seq_file *s)
{
	enum ds_interval i;

	for (i = 0; i < DS_NUM_INTERVALS; i++) {
		const struct ds_measurement *m = &panel->intervals[i];

		if (ds_interval_limit_us(panel, i))
			ds_show_verdict(s, ds_interval_names[i], m->verdict,
					m->reason ?: m->doubt ?: "it has not run yet");
	}
}
