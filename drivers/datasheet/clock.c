// SPDX-License-Identifier: GPL-2.0-only
/*
 * The clock of the power sequence. All its time stamps are microseconds of boot time,
 * so time spent suspended counts.
 */

#include <linux/delay.h>
#include <linux/ktime.h>

#include "core.h"

#define DS_SLEEP_SLACK_US	5

s64 ds_now_us(void)
{
	return ktime_to_us(ktime_get_boottime());
}

/* Sleep for what is left of @length_us since the time stamp @since. */
void ds_wait_since(s64 since, u32 length_us)
{
	/* The stamp was rounded down, so wait one microsecond more. */
	s64 left_us = since + length_us + 1 - ds_now_us();

	/* msleep() would add up to two ticks. */
	if (length_us && left_us > 0)
		usleep_range(left_us, left_us + DS_SLEEP_SLACK_US);
}
