// SPDX-License-Identifier: GPL-2.0-only
/* Another device on the panel's rail, which switches it on for 2 ms twice a second */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/regulator/consumer.h>
#include <linux/workqueue.h>

#include "sim.h"

static struct regulator *sim_pulsed_rail;

static void sim_pulse(struct work_struct *work)
{
	if (!regulator_enable(sim_pulsed_rail)) {
		usleep_range(2000, 2001);
		regulator_disable(sim_pulsed_rail);
	}
	schedule_delayed_work(to_delayed_work(work), HZ / 2);
}

static DECLARE_DELAYED_WORK(sim_pulse_work, sim_pulse);

/* Begin to pulse @rail after @delay jiffies. NULL ends the pulses. */
void sim_pulse_rail(struct regulator *rail, unsigned long delay)
{
	cancel_delayed_work_sync(&sim_pulse_work);
	sim_pulsed_rail = rail;
	if (rail)
		schedule_delayed_work(&sim_pulse_work, delay);
}
EXPORT_SYMBOL_GPL(sim_pulse_rail);
