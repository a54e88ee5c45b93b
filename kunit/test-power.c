// SPDX-License-Identifier: GPL-2.0-only
/* Power sequences. The simulated panel judges every edge; rig_exit() asks for its verdict. */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_panel.h>

#include "rig.h"

#define RISE_US		10000
#define SWITCHED	"enable-gpios=&gpios,2,0 " RIG_PINCTRL

static void cycle(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, rig_on(rig), 0);
	KUNIT_EXPECT_TRUE(rig->test, panel_sim.level[SIM_BACKLIGHT]);
	rig_off(rig);
	KUNIT_EXPECT_FALSE(rig->test, panel_sim.level[SIM_BACKLIGHT]);
}

static s64 prepare_ms(struct rig *rig)
{
	ktime_t start = ktime_get_boottime();

	KUNIT_EXPECT_EQ(rig->test, rig->panel->funcs->prepare(rig->panel), 0);

	/* Less the rise, unless the supply was up already */
	return max_t(s64, ktime_ms_delta(ktime_get_boottime(), start) - RISE_US / 1000, 0);
}

static void every_limit_holds(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");
	int i;

	cycle(rig);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_VDD] || panel_sim.level[SIM_VCI]);
	cycle(rig);
	for (i = 0; panel_sim.model->rules[i].name; i++)
		KUNIT_EXPECT_GT_MSG(test, panel_sim.results[i].seen, 0, "%s",
				    panel_sim.model->rules[i].name);
	KUNIT_EXPECT_NULL(test, strstr(rig_panel_file(rig, "verdicts"), "broken"));
	EXPECT_LOGGED(rig, 0, "%s: ", dev_name(rig->dev));
}

static void limits_hold_when_video_comes_first(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");

	rig->video_first = true;
	cycle(rig);
	cycle(rig);
}

/* The driver never claims more of a minimum than the panel got, nor much less of a maximum. */
static void expect_honest_measurements(struct rig *rig)
{
	const struct sim_rule *rule = panel_sim.model->rules;
	const struct sim_result *result = panel_sim.results;

	for (; rule->name; rule++, result++) {
		s64 seen = ktime_us_delta(result->to, result->from);
		s64 reported = rig_reported_us(rig, rule->name);

		if (!result->seen || reported < 0)
			continue;
		if (rule->max_us)
			KUNIT_EXPECT_GT_MSG(rig->test, reported, seen - SIM_SLOW_BEFORE_US, "%s",
					    rule->name);
		else
			KUNIT_EXPECT_LE_MSG(rig->test, reported, seen, "%s", rule->name);
	}
}

static void cycle_with_each_edge_slow(struct rig *rig)
{
	u8 edge;

	KUNIT_ASSERT_EQ(rig->test, rig_on(rig), 0);
	for (edge = SIM_FALL(SIM_VDD); edge <= SIM_RISE(SIM_PINS); edge++) {
		if (!test_bit(SIM_SIGNAL(edge), &panel_sim.wired) || SIM_SIGNAL(edge) == SIM_CLOCK)
			continue;

		panel_sim.slow_edge = edge;
		rig_off(rig);
		KUNIT_ASSERT_EQ(rig->test, rig_on(rig), 0);
		expect_honest_measurements(rig);
	}
}

static void limits_hold_whichever_part_is_slow(struct kunit *test)
{
	cycle_with_each_edge_slow(rig_start(test, test->param_value, ""));
}

static void they_do_behind_a_load_switch_and_pinctrl(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, SWITCHED);

	rig->video_first = true;
	cycle_with_each_edge_slow(rig);
	KUNIT_EXPECT_GT(test, panel_sim.changed_at[SIM_ENABLE], panel_sim.changed_at[SIM_VDD]);
}

static void intervals_begin_when_the_power_arrives(struct kunit *test)
{
	struct rig *rig = rig_start(test, sim_sheet(KD150BXNA), SWITCHED);

	panel_sim.slow_edge = SIM_RISE(SIM_ENABLE);
	cycle(rig);
	KUNIT_EXPECT_LT(test, rig_reported_us(rig, "supply-rise"), RISE_US + SIM_SLOW_AFTER_US);
	rig_exit(test);

	rig = rig_start(test, sim_sheet(HT3503LH), SWITCHED);
	panel_sim.slow_edge = SIM_RISE(SIM_PINS);
	cycle(rig);
	KUNIT_EXPECT_GT(test, rig_reported_us(rig, "reset-pulse"), SIM_SLOW_BEFORE_US);
}

/* Each controller's set-up has a pause of at least a millisecond in it. */
static void the_controllers_set_up_counts_towards_the_wait(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");
	const struct sim_result *result = panel_sim.results;
	const struct sim_rule *rule = panel_sim.model->rules;

	cycle(rig);
	for (; strcmp(rule->name, "video-to-backlight"); rule++)
		result++;
	KUNIT_EXPECT_LT(test, ktime_us_delta(result->to, result->from), result->limit_us + 1000);
}

static void each_power_on_repeats_the_first(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");
	char traces[3][40] = {};
	int i, event;

	/* It tries its SPI frame once, before standby ends. */
	if (test->param_value == sim_sheet(HSD050JDW2_SPI))
		cycle(rig);

	for (i = 0; i < ARRAY_SIZE(traces); i++) {
		EXPECT_NO_VIOLATION(test);
		sim_forget();
		cycle(rig);
		KUNIT_ASSERT_LT(test, panel_sim.num_events, sizeof(traces[i]));
		for (event = 0; event < panel_sim.num_events; event++)
			traces[i][event] = 'A' + panel_sim.events[event].edge;
		KUNIT_EXPECT_STREQ(test, traces[i], traces[0]);
	}
}

static void time_that_has_passed_is_not_waited_again(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");
	u32 half = rig->sheet->off_ms / 2;

	cycle(rig);
	msleep(half);
	KUNIT_EXPECT_LE(test, prepare_ms(rig), half);
	cycle(rig);
	msleep(2 * half);
	KUNIT_EXPECT_EQ(test, prepare_ms(rig), 0);
	cycle(rig);
}

static void the_off_time_holds_across_a_new_probe(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");

	cycle(rig);
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, " "));
	cycle(rig);
}

static void debugfs_shows_limits_and_measurements(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");
	const char *text = rig_panel_file(rig, "sequence");

	KUNIT_ASSERT_TRUE(test, strstarts(text, "state: off\n"));
	KUNIT_EXPECT_STREQ(test, text + strlen("state: off\n"), rig->sheet->limits);

	cycle(rig);
	rig_on(rig);
	text = rig_panel_file(rig, "sequence");
	KUNIT_EXPECT_TRUE(test, strstarts(text, "state: lit\n"));
	KUNIT_EXPECT_NULL(test, strstr(text, "none"));
	KUNIT_EXPECT_NULL(test, strstr(text, "BROKEN"));
	KUNIT_EXPECT_GT(test, rig_reported_us(rig, "video-to-backlight"), 100000);
	expect_honest_measurements(rig);
}

static void a_slow_host_gets_one_warning_a_limit(struct kunit *test)
{
	struct rig *rig = rig_start(test, sim_sheet(KD150BXNA), "");

	rig->bridge_us = 29000;
	cycle(rig);
	EXPECT_LOGGED(rig, 0, "the host took");
	EXPECT_NO_VIOLATION(test);

	rig->bridge_us = 80000;
	cycle(rig);
	cycle(rig);
	EXPECT_LOGGED(rig, 1, "us for supply-to-video; the limit is 50000 us");
	EXPECT_LOGGED(rig, 1, "us for video-to-supply-off; the limit is 30000 us");
	KUNIT_EXPECT_NOT_NULL(test, strstr(rig_panel_file(rig, "sequence"), "BROKEN"));
	KUNIT_EXPECT_EQ(test, sim_verdict(), 4);
	sim_forget();
}

static void a_lit_panel_is_taken_over_without_a_glitch(struct kunit *test)
{
	struct rig *rig = rig_create_lit(test, test->param_value);
	int i;

	KUNIT_ASSERT_TRUE(test, rig_probe(rig, SWITCHED));
	msleep(5000);
	KUNIT_EXPECT_TRUE(test, strstarts(rig_panel_file(rig, "sequence"), "state: inherited"));
	KUNIT_EXPECT_EQ(test, rig_on(rig), 0);
	for (i = 0; i < panel_sim.num_events; i++)
		KUNIT_EXPECT_EQ(test, SIM_SIGNAL(panel_sim.events[i].edge), SIM_SPI);

	rig_off(rig);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_VDD]);
	cycle(rig);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_VDD]);
}

static void a_powered_but_dark_panel_gets_its_whole_start(struct kunit *test)
{
	struct rig *rig = rig_create_lit(test, test->param_value);

	rig_remove_part(rig, "backlight");
	sim_set(SIM_BACKLIGHT, false);
	rig_add_part(rig, "backlight");
	msleep(1000);

	KUNIT_ASSERT_TRUE(test, rig_probe(rig, " "));
	/* The boot loader's own steps are not the driver's to answer for. */
	sim_set(SIM_CLOCK, false);
	panel_sim.overlap_excused = true;
	sim_forget();
	cycle(rig);
}

static void a_shared_supply_needs_no_off_time_while_it_stays_on(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");
	struct regulator *other = regulator_get(rig->dev, rig->sheet->off_ms ? "power" : "vddio");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	panel_sim.overlap_excused = true;
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	cycle(rig);
	KUNIT_EXPECT_EQ(test, prepare_ms(rig), 0);
	cycle(rig);

	/* The other user cuts it later, and the off time runs from then. */
	msleep(2000);
	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);
	cycle(rig);
}

static void a_supply_that_is_always_on_needs_no_off_time(struct kunit *test)
{
	struct rig *rig = rig_create(test, sim_sheet(KD150BXNA));

	panel_sim.overlap_excused = true;
	sim_set(SIM_VDD, true);
	rig->wiring = "backlight=&backlight";
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, " "));
	cycle(rig);
	KUNIT_EXPECT_EQ(test, prepare_ms(rig), 0);
	cycle(rig);
	sim_set(SIM_VDD, false);
}

static void a_load_switch_counts_as_the_supply(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "enable-gpios=&gpios,2,0");
	struct regulator *other = regulator_get(rig->dev, rig->sheet->off_ms ? "power" : "vddio");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	panel_sim.slow_edge = SIM_FALL(SIM_ENABLE);
	cycle(rig);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_POWER]);
	cycle(rig);
	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);
}

static void pinctrl_holds_an_early_hosts_pins_off(struct kunit *test)
{
	struct rig *rig = rig_start(test, sim_sheet(HT3503LH), RIG_PINCTRL);
	const struct drm_panel_funcs *funcs = rig->panel->funcs;

	sim_set(SIM_CLOCK, true);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_VIDEO]);
	KUNIT_EXPECT_EQ(test, rig_on(rig), 0);
	funcs->disable(rig->panel);
	funcs->unprepare(rig->panel);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_VIDEO]);

	KUNIT_EXPECT_FALSE(test, rig_probe(rig, "pinctrl-names=:active pinctrl-0=&pins/active"));
	EXPECT_LOGGED(rig, 1, "pinctrl-names: need active and inactive");
}

static void probe_defers_without_touching_a_pin(struct kunit *test)
{
	static const char * const parts[] = { "gpios", "supply", "backlight" };
	struct rig *rig = rig_create(test, test->param_value);
	int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		rig_remove_panel(rig);
		rig_remove_part(rig, parts[i]);
		panel_sim.wired &= ~GENMASK(SIM_NUM_LINES - 1, 0);

		KUNIT_EXPECT_FALSE(test, rig_probe(rig, "enable-gpios=&gpios,2,0"));
		KUNIT_EXPECT_EQ(test, panel_sim.wired & GENMASK(SIM_NUM_LINES - 1, 0), 0);
		KUNIT_EXPECT_NOT_NULL(test, strstr(rig_debugfs(rig, "devices_deferred"), parts[i]));

		rig_add_part(rig, parts[i]);
		wait_for_device_probe();
		KUNIT_ASSERT_TRUE(test, rig_find_panel(rig));
		cycle(rig);
	}
}

static void a_broken_property_is_named(struct kunit *test)
{
	struct rig *rig = rig_create(test, test->param_value);

	KUNIT_EXPECT_FALSE(test, rig_probe(rig, "enable-gpios=&gpios"));
	EXPECT_LOGGED(rig, 1, "cannot get enable-gpios");
}

/* Linux 6.1 passes every call on, whatever the state. */
static void repeated_and_missing_calls_do_no_harm(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");
	const struct drm_panel_funcs *funcs = rig->panel->funcs;

	KUNIT_EXPECT_LT(test, funcs->enable(rig->panel), 0);
	funcs->disable(rig->panel);
	funcs->unprepare(rig->panel);
	KUNIT_EXPECT_EQ(test, panel_sim.num_events, 0);

	rig_on(rig);
	rig_on(rig);
	KUNIT_EXPECT_EQ(test, panel_sim.rises[SIM_BACKLIGHT], 1);
	funcs->disable(rig->panel);
	rig_off(rig);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_VDD]);

	rig_on(rig);
	panel_sim.overlap_excused = true;
	funcs->unprepare(rig->panel);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_VDD]);
}

static void unbinding_a_lit_panel_powers_it_down(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, SWITCHED);

	rig_on(rig);
	/* This host cannot be asked to stop its video. The system tests' hosts can. */
	panel_sim.overlap_excused = true;
	rig_unbind(rig);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_ENABLE] || panel_sim.level[SIM_PINS]);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[SIM_VDD] || panel_sim.level[SIM_VCI]);
}

/* The judge itself: a driver with no waits at all has to be found out. */
static void the_simulator_catches_a_careless_driver(struct kunit *test)
{
	static const u8 on[] = { SIM_VDD, SIM_VCI, SIM_CLOCK, SIM_RESB, SIM_STBYB, SIM_BACKLIGHT };
	int pass, i;

	rig_create(test, test->param_value);
	for (pass = 0; pass < 2; pass++) {
		for (i = 0; i < ARRAY_SIZE(on); i++)
			sim_set(on[i], true);
		for (i = ARRAY_SIZE(on) - 1; i >= 0; i--)
			sim_set(on[i], false);
	}

	for (i = 0; panel_sim.model->rules[i].name; i++) {
		const struct sim_rule *rule = &panel_sim.model->rules[i];

		if (rule->min_us >= 1000 || rule->min_frames)
			KUNIT_EXPECT_GT_MSG(test, panel_sim.results[i].broken, 0, "%s", rule->name);
	}
	sim_forget();
}

static struct kunit_case power_cases[] = {
	PANEL_CASE(every_limit_holds),
	PANEL_CASE(limits_hold_whichever_part_is_slow),
	PANEL_CASE(they_do_behind_a_load_switch_and_pinctrl),
	KUNIT_CASE(intervals_begin_when_the_power_arrives),
	PANEL_CASE(the_controllers_set_up_counts_towards_the_wait),
	PANEL_CASE(limits_hold_when_video_comes_first),
	PANEL_CASE(each_power_on_repeats_the_first),
	PANEL_CASE(time_that_has_passed_is_not_waited_again),
	PANEL_CASE(the_off_time_holds_across_a_new_probe),
	PANEL_CASE(debugfs_shows_limits_and_measurements),
	KUNIT_CASE(a_slow_host_gets_one_warning_a_limit),
	PANEL_CASE(a_lit_panel_is_taken_over_without_a_glitch),
	PANEL_CASE(a_powered_but_dark_panel_gets_its_whole_start),
	PANEL_CASE(a_shared_supply_needs_no_off_time_while_it_stays_on),
	KUNIT_CASE(a_supply_that_is_always_on_needs_no_off_time),
	PANEL_CASE(a_load_switch_counts_as_the_supply),
	KUNIT_CASE(pinctrl_holds_an_early_hosts_pins_off),
	PANEL_CASE(probe_defers_without_touching_a_pin),
	PANEL_CASE(a_broken_property_is_named),
	PANEL_CASE(repeated_and_missing_calls_do_no_harm),
	PANEL_CASE(unbinding_a_lit_panel_powers_it_down),
	PANEL_CASE(the_simulator_catches_a_careless_driver),
	{ }
};

RIG_SUITE("panel_power", power_cases);
