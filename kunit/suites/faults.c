// SPDX-License-Identifier: GPL-2.0-only
/* Each allocation and each call into a part fails in turn. */

#include <linux/device.h>
#include <linux/moduleparam.h>
#include <linux/sched.h>

#include "../rig/rig.h"

#define ALL_PARTS	(SIM_PART_SUPPLY | SIM_PART_SPI | SIM_PART_BACKLIGHT | SIM_PART_PINS | \
			 SIM_PART_GPIO)
#define EXTRAS		"enable-gpios=&gpios,2,0 ddc-i2c-bus=&ddc " RIG_PINCTRL

/* A case has five minutes of virtual time, so split the HSD050JDW2's transfers over this many. */
#define SPI_HANDS	8

static unsigned int stride = 11;
module_param(stride, uint, 0444);
MODULE_PARM_DESC(stride, "Fail one in this many of the HSD050JDW2's transfers; 1 is slow");

static void fail_call(unsigned int parts, unsigned int nth)
{
	panel_sim.fault.parts = parts;
	panel_sim.fault.skip = nth;
	panel_sim.fault.count = 1;
	panel_sim.fault.fired = 0;
}

/* Returns whether the fault was reached. */
static bool stop_failing(void)
{
	panel_sim.fault.count = 0;

	return panel_sim.fault.fired;
}

static void fail_allocation(unsigned int nth)
{
#ifdef CONFIG_FAULT_INJECTION
	WRITE_ONCE(current->fail_nth, nth);
#endif
}

static bool stop_failing_allocations(void)
{
#ifdef CONFIG_FAULT_INJECTION
	return !xchg(&current->fail_nth, 0);
#else
	return false;
#endif
}

static void expect_off(struct rig *rig, unsigned int nth)
{
	bool *is = panel_sim.level;

	KUNIT_EXPECT_FALSE_MSG(rig->test, is[SIM_BACKLIGHT] || is[SIM_VDD] || is[SIM_VCI],
			       "fault %u", nth);
}

static void expect_the_next_attempt_works(struct rig *rig, unsigned int nth)
{
	KUNIT_EXPECT_EQ_MSG(rig->test, rig_on(rig), 0, "fault %u", nth);
	KUNIT_EXPECT_TRUE_MSG(rig->test, panel_sim.level[SIM_BACKLIGHT], "fault %u", nth);
	rig_off(rig);
	expect_off(rig, nth);
	KUNIT_ASSERT_EQ_MSG(rig->test, sim_verdict(), 0, "fault %u: %s", nth,
			    panel_sim.first_violation);
}

static int bind(struct rig *rig, struct device_driver *driver)
{
	rig_log_clear(rig);

	return device_driver_attach(driver, rig->dev);
}

static void after_a_probe_with_a_fault(struct rig *rig, struct device_driver *driver, int ret,
				       unsigned int nth)
{
	expect_off(rig, nth);
	KUNIT_EXPECT_EQ_MSG(rig->test, rig_find_panel(rig), !ret, "fault %u", nth);
	if (ret)
		KUNIT_ASSERT_EQ_MSG(rig->test, bind(rig, driver), 0, "fault %u", nth);
	KUNIT_ASSERT_TRUE(rig->test, rig_find_panel(rig));
}

/*
 * Start on a regulator that keeps the off time itself. On any other, the driver waits it out at
 * each unbind, and some hundreds of those would outlast a case's five minutes.
 */
static struct rig *start_for_many_probes(struct kunit *test, const struct datasheet *sheet)
{
	char regulator[40];
	struct rig *rig;

	snprintf(regulator, sizeof(regulator), "fixed off-on-delay-us=%u", sheet->off_ms * 1000);
	rig = rig_create_on(test, sheet, regulator);
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, EXTRAS));

	return rig;
}

static void each_allocation_of_probe_fails(struct kunit *test)
{
	struct rig *rig = start_for_many_probes(test, test->param_value);
	struct device_driver *driver = rig->dev->driver;
	const struct attribute_group **groups = driver->dev_groups;
	unsigned int nth = 0, failures = 0;
	bool reached;
	int ret;

	/* The driver core adds these after probe, and in Linux 6.1 it warns if it cannot. */
	rig_unbind(rig);
	driver->dev_groups = NULL;

	do {
		rig_unbind(rig);
		rig_log_clear(rig);
		fail_allocation(++nth);
		ret = device_driver_attach(driver, rig->dev);
		reached = stop_failing_allocations();
		failures += !!ret;
		after_a_probe_with_a_fault(rig, driver, ret, nth);
	} while (reached);

	expect_the_next_attempt_works(rig, nth);
	rig_unbind(rig);
	driver->dev_groups = groups;

	if (nth == 1)
		kunit_skip(test, "needs CONFIG_FAILSLAB, with ignore-gfp-wait off");
	KUNIT_EXPECT_GT(test, failures, 0);
}

static void each_call_of_probe_fails(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, EXTRAS);
	struct device_driver *driver = rig->dev->driver;
	unsigned int nth = 0;
	bool reached;
	int ret;

	do {
		rig_unbind(rig);
		fail_call(ALL_PARTS, nth);
		ret = bind(rig, driver);
		reached = stop_failing();
		if (ret)
			EXPECT_LOGGED(rig, 1, "cannot ");
		after_a_probe_with_a_fault(rig, driver, ret, nth);
		expect_the_next_attempt_works(rig, nth++);
	} while (reached);
	KUNIT_EXPECT_GT(test, nth, 3);
}

static void after_a_cycle_with_a_fault(struct rig *rig, int ret, bool lit, unsigned int nth)
{
	/* As in the DRM core, a backlight that fails to light does not fail the enable. */
	if (ret || !rig_logged(rig, "cannot switch the backlight"))
		KUNIT_EXPECT_EQ_MSG(rig->test, lit, !ret, "fault %u", nth);
	if (ret)
		KUNIT_EXPECT_GT_MSG(rig->test, rig_logged(rig, "cannot "), 0, "fault %u", nth);
	KUNIT_EXPECT_FALSE(rig->test, panel_sim.level[SIM_BACKLIGHT]);
	/* Only a supply that refused to go off may still be on. */
	if (!rig_logged(rig, "cannot disable supply"))
		expect_off(rig, nth);
	expect_the_next_attempt_works(rig, nth);
}

/* A host goes on to start its video after a failed prepare. */
static struct rig *start_excused(struct kunit *test, const struct datasheet *sheet)
{
	struct rig *rig = rig_start(test, sheet, "");

	panel_sim.overlap_excused = true;

	return rig;
}

/*
 * Returns how many faults were reached. Each is injected into a first power-on, the longest kind.
 */
static unsigned int fail_calls_of_a_cycle(struct rig *rig, unsigned int parts, unsigned int nth,
					  unsigned int step)
{
	unsigned int count;
	bool lit;
	int ret;

	for (count = 0;; count++, nth += step) {
		KUNIT_ASSERT_TRUE(rig->test, rig_probe(rig, "%s", step > 1 ? "" : EXTRAS));
		fail_call(parts, nth);
		ret = rig_on(rig);
		lit = panel_sim.level[SIM_BACKLIGHT];
		rig_off(rig);
		if (!stop_failing())
			return count;

		if (parts == SIM_PART_SPI && rig->sheet->off_ms)
			KUNIT_EXPECT_EQ_MSG(rig->test, ret, 0, "transfer %u cost the picture", nth);
		after_a_cycle_with_a_fault(rig, ret, lit, nth);
	}
}

static void each_supply_pin_and_backlight_call_fails(struct kunit *test)
{
	struct rig *rig = start_excused(test, test->param_value);

	KUNIT_EXPECT_GT(test, fail_calls_of_a_cycle(rig, ALL_PARTS & ~SIM_PART_SPI, 0, 1), 5);
}

static void each_transfer_to_the_ht3503lh_fails(struct kunit *test)
{
	struct rig *rig = start_excused(test, sim_sheet(HT3503LH));

	KUNIT_EXPECT_GE(test, fail_calls_of_a_cycle(rig, SIM_PART_SPI, 0, 1), 2 * 14);
}

static const unsigned int hands[SPI_HANDS] = { 0, 1, 2, 3, 4, 5, 6, 7 };

KUNIT_ARRAY_PARAM(hand, hands, NULL);

static void each_transfer_to_the_hsd050jdw2_fails(struct kunit *test)
{
	struct rig *rig = start_excused(test, sim_sheet(HSD050JDW2_SPI));
	const unsigned int *hand = test->param_value;

	KUNIT_EXPECT_GT(test, fail_calls_of_a_cycle(rig, SIM_PART_SPI, *hand, SPI_HANDS * stride),
			0);
}

static void each_allocation_of_a_modeset_fails(struct kunit *test)
{
	struct rig *rig = start_excused(test, test->param_value);
	unsigned int nth = 0;
	bool reached, lit;
	int ret;

	do {
		KUNIT_ASSERT_TRUE(test, rig_probe(rig, "spi-cpol spi-cpha " RIG_PINCTRL));
		fail_allocation(++nth);
		ret = rig_on(rig);
		lit = panel_sim.level[SIM_BACKLIGHT];
		rig_off(rig);
		rig_get_modes(rig);
		reached = stop_failing_allocations();
		after_a_cycle_with_a_fault(rig, ret, lit, nth);
		KUNIT_EXPECT_GT(test, rig_get_modes(rig), 0);
	} while (reached);

	if (nth == 1)
		kunit_skip(test, "needs CONFIG_FAILSLAB, with ignore-gfp-wait off");
}

static void a_failed_takeover_powers_down(struct kunit *test)
{
	struct rig *rig = rig_create_lit(test, sim_sheet(KD150BXNA));

	/* The second call is the regulator core's look at the supply that it is to enable. */
	fail_call(SIM_PART_SUPPLY, 1);
	KUNIT_EXPECT_FALSE(test, rig_probe(rig, " "));
	KUNIT_EXPECT_TRUE(test, stop_failing());
	EXPECT_LOGGED(rig, 1, "cannot enable supply power");
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_BACKLIGHT]);

	/* Nobody holds the supply, so the regulator core would cut it. */
	sim_set(SIM_CLOCK, false);
	sim_set(SIM_VDD, false);
}

static struct kunit_case fault_cases[] = {
	PANEL_CASE(each_allocation_of_probe_fails),
	PANEL_CASE(each_call_of_probe_fails),
	PANEL_CASE(each_allocation_of_a_modeset_fails),
	PANEL_CASE(each_supply_pin_and_backlight_call_fails),
	KUNIT_CASE(each_transfer_to_the_ht3503lh_fails),
	KUNIT_CASE_PARAM(each_transfer_to_the_hsd050jdw2_fails, hand_gen_params),
	KUNIT_CASE(a_failed_takeover_powers_down),
	{ }
};

RIG_SUITE(fault_cases);
