// SPDX-License-Identifier: GPL-2.0-only
/*
 * Time stamps and sleeps for the power sequence. The stamps are in microseconds of
 * CLOCK_BOOTTIME, so they include the time spent in suspend.
 */

#include <linux/delay.h>
#include <linux/ktime.h>

#include "core.h"

#define DS_SLEEP_SLACK_US	5
#define DS_SPIN_MAX_US		10

s64 ds_now_us(void)
{
	return ktime_to_us(ktime_get_boottime());
}

/* Wait for what is left of @length_us since the time stamp @since. */
void ds_wait_since(s64 since, u32 length_us)
{
	/* The stamp was rounded down, so wait one microsecond more. */
	s64 end = since + length_us + 1;
	s64 left_us = end - ds_now_us();

	if (!length_us || left_us <= 0)
		return;

	/*
	 * Spin through a wait that is shorter than the cost of sleeping. udelay() may return
	 * early, so read the clock again afterwards.
	 */
	if (left_us <= DS_SPIN_MAX_US) {
		udelay(left_us);
		left_us = end - ds_now_us();
	}

	/* Use an hrtimer even for long waits, as msleep() would add up to two ticks. */
	if (left_us > 0)
		usleep_range(left_us, left_us + DS_SLEEP_SLACK_US);
}
