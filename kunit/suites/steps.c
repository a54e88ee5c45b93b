// SPDX-License-Identifier: GPL-2.0-only
/* A generic panel with pins and rails, whose order and times are in its node. */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_panel.h>

#include "../rig/generic-node.h"
#include "../rig/rig.h"

#define RANDOM_SEQUENCES	40
#define OFF_TIME_MS		60
/* For the calls between the waits, also under the sanitizers */
#define WORK_US			5000

#ifdef COMPAT_GPIO_WRITES_CAN_FAIL
#define GPIOS_CAN_FAIL		1
#else
#define GPIOS_CAN_FAIL		0
#endif

#define AVDD	SIM_STEP(0)
#define RESET	SIM_STEP(RIG_MAX_RAILS)
#define DISP	SIM_STEP(RIG_MAX_RAILS + 1)

/* The places of the example's steps in its power-on order */
enum { SUPPLY_ON, RESET_ON, AVDD_ON, VIDEO_ON, DISP_ON, BACKLIGHT_ON };
#define OFF_PLACE(on_place)	(BACKLIGHT_ON - (on_place))

static struct rig *create(struct kunit *test)
{
	return rig_make_generic(rig_create(test, sim_sheet(KD150BXNA)));
}

/* A reset, a bias rail and a DISP pin */
static struct rig_sequence *example(struct rig *rig, bool lit, const char *avdd_properties)
{
	static const char * const steps[] = {
		"supply", "reset", "avdd", "video", "disp", "backlight",
	};
	struct rig_sequence *sequence = rig_sequence_create(rig, lit, avdd_properties);
	int i;

	for (i = 0; i < ARRAY_SIZE(steps); i++)
		rig_sequence_add_step(sequence, steps[i], i == AVDD_ON);
	rig_sequence_set_orders(sequence, true);
	rig_sequence_add_time(sequence, false, SUPPLY_ON, RESET_ON, 1000, 0);
	rig_sequence_add_time(sequence, false, RESET_ON, AVDD_ON, 20000, 30000);
	rig_sequence_add_time(sequence, false, VIDEO_ON, DISP_ON, 34000, 0);
	rig_sequence_add_time(sequence, false, DISP_ON, BACKLIGHT_ON, 170000, 0);
	rig_sequence_add_time(sequence, true, OFF_PLACE(DISP_ON), OFF_PLACE(VIDEO_ON), 100000, 0);
	rig_sequence_add_time(sequence, true, OFF_PLACE(AVDD_ON), OFF_PLACE(SUPPLY_ON), 7000, 0);

	return sequence;
}

static struct rig_sequence *probe_example(struct rig *rig, const char *avdd_properties)
{
	struct rig_sequence *sequence = example(rig, false, avdd_properties);

	KUNIT_ASSERT_TRUE(rig->test, rig_sequence_probe(rig, sequence, ""));

	return sequence;
}

/* Each rule is seen and held, and neither half of the cycle takes longer than it has to. */
static void expect_kept(struct rig *rig, struct rig_sequence *sequence)
{
	int last = sequence->num_steps - 1, i;
	struct kunit *test = rig->test;
	u32 on_us = rig_sequence_least_us(sequence, false, last);
	u32 off_us = rig_sequence_least_us(sequence, true, last);

	rig_cycle(rig);
	msleep(OFF_TIME_MS);
	rig_cycle(rig);
	KUNIT_EXPECT_EQ_MSG(test, sim_verdict(), 0, "%s: %s", panel_sim.first_violation,
			    sequence->limits);
	KUNIT_EXPECT_LT_MSG(test, rig->prepare_us + rig->enable_us, on_us + WORK_US, "%s",
			    sequence->limits);
	KUNIT_EXPECT_LT_MSG(test, rig->disable_us + rig->unprepare_us, off_us + WORK_US, "%s",
			    sequence->limits);

	for (i = 0; i < sequence->num_rules; i++) {
		const struct sim_rule *rule = &sequence->model.rules[i];

		KUNIT_EXPECT_GT_MSG(test, panel_sim.results[i].seen, 0, "%s", rule->name);
		if (!rule->has_no_verdict && !sim_core_only)
			KUNIT_EXPECT_STREQ_MSG(test, rig_verdict(rig, rule->name), "held", "%s: %s",
					       rule->name, sequence->limits);
	}
	rig_expect_true_verdicts(rig);
}

static void a_panel_with_a_rail_and_two_pins_gets_its_times(struct kunit *test)
{
	struct rig *rig = create(test);
	struct rig_sequence *sequence = probe_example(rig, "");

	expect_kept(rig, sequence);
	EXPECT_LOGGED(rig, 0, "%s: ", dev_name(rig->dev));
	EXPECT_VERDICT(rig, "avdd-voltage", "held");

	/* Other times end at the same steps, and so stand in for these two. */
	KUNIT_EXPECT_NULL(test, strstr(rig_panel_file(rig, "reasons"), "video-to-backlight"));
	KUNIT_EXPECT_NULL(test, strstr(rig_panel_file(rig, "reasons"), "backlight-to-video-off"));
	EXPECT_REASON(rig, "supply-to-video unjudged limit-unstated");
	rig_sequence_destroy(rig, sequence);
}

static void shuffle(struct rnd_state *random, u8 *list, int count)
{
	while (count > 1) {
		int other = rig_between(random, 0, --count);

		swap(list[count], list[other]);
	}
}

static int place_of(const u8 *list, u8 wanted)
{
	int place = 0;

	while (list[place] != wanted)
		place++;

	return place;
}

/* The steps that random sequences are made of: the three fixed ones, the rails and the pins */
static const char * const names[RIG_MAX_STEPS] = {
	"supply", "video", "backlight", "avdd", "vgl", "vgh", "vcom",
	"reset", "standby", "enable", "disp",
};

enum { SUPPLY, VIDEO, BACKLIGHT, FIRST_RAIL, FIRST_PIN = FIRST_RAIL + RIG_MAX_RAILS };

/* Shuffle until only rails come before the supply, and the video comes before the backlight. */
static void choose_order(struct rnd_state *random, u8 *steps, int count)
{
	bool safe;
	int i;

	do {
		shuffle(random, steps, count);
		safe = place_of(steps, VIDEO) < place_of(steps, BACKLIGHT);
		for (i = 0; i < place_of(steps, SUPPLY); i++)
			safe &= steps[i] >= FIRST_RAIL && steps[i] < FIRST_PIN;
	} while (!safe);
}

static void choose_times(struct rnd_state *random, struct rig_sequence *sequence, bool off)
{
	u32 least_us;
	int to, from;

	for (to = 1; to < sequence->num_steps; to++) {
		bool has_max = !rig_between(random, 0, 2);
		u32 min_us = rig_between(random, 0, 3) ? rig_between(random, 1, 60000) : 0;

		from = rig_between(random, 0, to - 1);
		rig_sequence_add_time(sequence, off, from, to, min_us, 0);
		least_us = rig_sequence_least_us(sequence, off, to) -
			   rig_sequence_least_us(sequence, off, from);
		if (has_max)
			rig_sequence_add_time(sequence, off, from, to, 0, least_us + 2 * WORK_US);
	}
}

static void choose_sequence(struct rnd_state *random, struct rig_sequence *sequence, bool whole)
{
	bool reversed = rig_between(random, 0, 1);
	u8 on[RIG_MAX_STEPS], other[RIG_MAX_STEPS];
	int count = 0, i;

	for (i = 0; i < RIG_MAX_STEPS; i++)
		if (i < FIRST_RAIL || whole || rig_between(random, 0, 1))
			on[count++] = i;

	choose_order(random, on, count);
	for (i = 0; i < count; i++)
		rig_sequence_add_step(sequence, names[on[i]], on[i] < FIRST_PIN);

	/* Any safe order for going on is a safe one for going off, backwards. */
	memcpy(other, on, count);
	choose_order(random, other, count);
	for (i = 0; i < count; i++)
		sequence->orders[true][count - 1 - i] = place_of(on, other[i]);
	rig_sequence_set_orders(sequence, reversed);

	choose_times(random, sequence, false);
	choose_times(random, sequence, true);
}

static void random_sequences_are_kept(struct kunit *test)
{
	struct rig *rig = create(test);
	struct rig_sequence *sequence;
	struct rnd_state random;
	int i;

	prandom_seed_state(&random, rig_seed(test));
	for (i = 0; i < RANDOM_SEQUENCES; i++) {
		sequence = rig_sequence_create(rig, false, "");
		choose_sequence(&random, sequence, i % 4 == 0);
		KUNIT_ASSERT_TRUE_MSG(test, rig_sequence_probe(rig, sequence, ""), "%s",
				      sequence->limits);
		expect_kept(rig, sequence);
		rig_sequence_destroy(rig, sequence);
	}
}

#define PINS	"reset-gpios=&gpios,24,1 disp-gpios=&gpios,25,0 avdd-supply=&vci "
#define ORDER	"power-on-order=:supply;reset;avdd;video;disp;backlight "

static const struct {
	const char *limits, *message;
} refusals[] = {
	{ "power-on-order=:supply;reset;reset;video;backlight", "power-on-order: has reset twice" },
	{ "power-on-order=:supply;rest;video;backlight", "needs either rest-supply or rest-gpios" },
	{ "power-on-order=:supply;power;video;backlight", "power-on-order: \"power\" cannot name" },
	{ "power-on-order=:supply;backlight", "power-on-order: needs supply, video and backlight" },
	{ "power-on-order=:supply;video", "power-on-order: needs supply, video and backlight" },
	{ "power-on-order=1", "power-on-order: must be a list" },
	{ "power-on-order=:disp;supply;video;backlight", "order: supply has to come before disp" },
	{ "power-on-order=:video;supply;backlight", "order: supply has to come before video" },
	{ "power-on-order=:supply;backlight;video", "order: video has to come before backlight" },
	{ "power-off-order=:backlight;video;video;supply", "power-off-order: has video twice" },
	{ "power-off-order=:backlight;disp;video;supply", "power-off-order: disp is not in power" },
	{ ORDER "power-off-order=:backlight;video;supply", "power-off-order: lacks reset" },
	{ ORDER "power-off-order=:backlight;video;avdd;reset;supply;disp",
	  "power-off-order: disp has to come before supply" },
	{ "reset-to-video-min-us=1", "reset-to-video-min-us: limits has no such property" },
	{ ORDER "disp-microvolt=1,2", "disp-microvolt: limits has no such property" },
	{ ORDER "avdd-to-reset-min-us=1", "avdd-to-reset-min-us: avdd does not come before reset" },
	{ ORDER "disp-to-disp-max-us=1", "disp-to-disp-max-us: disp does not come before disp" },
	{ ORDER "reset-to-avdd-off-max-us=1", "reset-to-avdd-off-max-us: reset does not come" },
	{ ORDER "reset-to-avdd-min-us=10000001", "reset-to-avdd-min-us: must be one cell" },
	{ ORDER "reset-to-avdd-min-us=6 reset-to-avdd-max-us=5",
	  "reset-to-avdd-max-us: is 5, and the minimum times make it 6" },
	{ ORDER "supply-to-reset-min-us=30 reset-to-avdd-min-us=30 supply-to-video-max-us=59",
	  "supply-to-video-max-us: is 59, and the minimum times make it 60" },
	{ ORDER "avdd-microvolt=2,1", "avdd-microvolt: <2 1> is upside down" },
};

static void what_cannot_be_run_is_named_and_leaves_the_panel_off(struct kunit *test)
{
	struct rig *rig = create(test);
	int i;

	for (i = 0; i < ARRAY_SIZE(refusals); i++) {
		KUNIT_EXPECT_FALSE_MSG(test, rig_probe(rig, PINS LIMITS("%s"), refusals[i].limits),
				       "%s", refusals[i].limits);
		EXPECT_LOGGED(rig, 1, "%s", refusals[i].message);
	}
	KUNIT_EXPECT_EQ(test, panel_sim.num_events, 0);
}

static void a_node_without_a_backlight_may_leave_that_step_out(struct kunit *test)
{
	struct rig *rig = create(test);

	rig->wiring = "power-supply=&supply";
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, PINS LIMITS("%s %s"),
					  "power-on-order=:supply;video;disp",
					  "power-off-order=:video;disp;supply"));
	panel_sim.rise_excused = true;
	msleep(1000);
	KUNIT_EXPECT_EQ(test, rig_on(rig), 0);
	KUNIT_EXPECT_TRUE(test, panel_sim.level[DISP]);

	/* What the order leaves out is named, and is not driven. */
	EXPECT_LOGGED(rig, 1, "reset-gpios in panel has no effect");
	EXPECT_LOGGED(rig, 1, "avdd-supply in panel has no effect");
	KUNIT_EXPECT_FALSE(test, test_bit(RESET, &panel_sim.wired) || panel_sim.level[SIM_VCI]);
}

static void a_pin_that_is_high_when_off_is_low_without_power(struct kunit *test)
{
	struct rig *rig = create(test);
	struct rig_sequence *sequence = rig_sequence_create(rig, false, "");
	const ktime_t *at = panel_sim.changed_at;

	set_bit(RESET, &panel_sim.pins);
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, "reset-gpios=&gpios,%u,0 " LIMITS("%s %s %s"),
					  RESET, sequence->limits, "video-to-reset-min-us=9000",
					  "power-on-order=:supply;video;reset;backlight"));
	KUNIT_EXPECT_FALSE(test, panel_sim.level[RESET]);

	KUNIT_ASSERT_EQ(test, rig_on(rig), 0);
	KUNIT_EXPECT_EQ(test, panel_sim.rises[RESET], 1);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[RESET]);
	KUNIT_EXPECT_GE(test, ktime_us_delta(at[RESET], at[SIM_VIDEO]), 9000);

	rig_off(rig);
	KUNIT_EXPECT_EQ(test, panel_sim.rises[RESET], 2);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[RESET]);
	rig_sequence_destroy(rig, sequence);
}

static void pin_states_let_the_video_through_only_at_its_turn(struct kunit *test)
{
	struct rig *rig = create(test);
	struct rig_sequence *sequence = example(rig, false, "");

	rig->source = NULL;
	rig->video_first = true;
	KUNIT_ASSERT_TRUE(test, rig_sequence_probe(rig, sequence, RIG_PINCTRL));
	rig_cycle(rig);
	rig_cycle(rig);
	KUNIT_EXPECT_GT(test, panel_sim.changed_at[AVDD], panel_sim.changed_at[SIM_VIDEO]);
	rig_sequence_destroy(rig, sequence);
}

static struct rig *create_lit(struct kunit *test)
{
	return rig_make_generic(rig_create_lit(test, sim_sheet(KD150BXNA)));
}

static void a_lit_panel_is_taken_over_with_its_pins_and_rails(struct kunit *test)
{
	struct rig *rig = create_lit(test);
	struct rig_sequence *sequence = example(rig, true, "");

	KUNIT_ASSERT_TRUE(test, rig_sequence_probe(rig, sequence, ""));
	msleep(1000);
	KUNIT_EXPECT_EQ(test, rig_on(rig), 0);
	KUNIT_EXPECT_EQ(test, panel_sim.num_events, 0);
	EXPECT_REASON(rig, "disp-to-backlight unjudged before-probe");

	rig_off(rig);
	expect_kept(rig, sequence);
	rig_sequence_destroy(rig, sequence);
}

/* Probe the example with its rails on and no video, and expect AVDD to go off well before VDD. */
static struct rig_sequence *probe_half_on(struct rig *rig, const char *avdd_properties)
{
	struct rig_sequence *sequence = example(rig, true, avdd_properties);
	const ktime_t *at = panel_sim.changed_at;

	/* The driver is not responsible for the boot loader's own steps. */
	sim_set(DISP, false);
	sim_set(SIM_CLOCK, false);
	sim_forget();

	KUNIT_ASSERT_TRUE(rig->test, rig_sequence_probe(rig, sequence, ""));
	KUNIT_EXPECT_FALSE(rig->test, panel_sim.level[SIM_POWER] || panel_sim.level[AVDD]);
	KUNIT_EXPECT_GE(rig->test, ktime_us_delta(at[SIM_POWER], at[AVDD]), 7000);

	return sequence;
}

static void one_that_is_only_half_on_is_switched_off_in_order(struct kunit *test)
{
	struct rig *rig = create_lit(test);
	struct rig_sequence *sequence = probe_half_on(rig, "");

	expect_kept(rig, sequence);
	rig_sequence_destroy(rig, sequence);
}

static void a_rail_that_the_supply_feeds_does_not_take_it_off_early(struct kunit *test)
{
	struct rig *rig = create_lit(test);

	rig_sequence_destroy(rig, probe_half_on(rig, "vin-supply=&supply"));
}

static void a_time_to_a_supply_that_was_on_already_is_not_held(struct kunit *test)
{
	struct rig *rig = rig_make_generic(rig_create_on(test, sim_sheet(KD150BXNA),
							 "regulator-always-on"));

	KUNIT_ASSERT_TRUE(test, rig_probe(rig, "vio-supply=&vci " LIMITS("%s %s"),
					  "power-on-order=:vio;supply;video;backlight",
					  "vio-to-supply-min-us=5000"));
	KUNIT_ASSERT_EQ(test, rig_on(rig), 0);
	EXPECT_REASON(rig, "vio-to-supply unjudged supply-always-on");
	rig_off(rig);
	rig_write_off(rig);
}

static void a_time_from_a_backlight_that_failed_is_not_held(struct kunit *test)
{
	struct rig *rig = create(test);

	KUNIT_ASSERT_TRUE(test, rig_probe(rig, "disp-gpios=&gpios,25,0 " LIMITS("%s %s"),
					  "power-on-order=:supply;video;backlight;disp",
					  "backlight-to-disp-min-us=5000"));
	panel_sim.fault.parts = SIM_PART_BACKLIGHT;
	panel_sim.fault.count = UINT_MAX;
	rig_on(rig);
	EXPECT_REASON(rig, "backlight-to-disp unjudged backlight-failed");
	panel_sim.fault.count = 0;
	rig_off(rig);
	rig_write_off(rig);
}

/* The regulator core's clean-up, 30 s after the boot, calls no notifier. */
static void an_off_time_whose_start_was_not_seen_is_not_held(struct kunit *test)
{
	struct rig *rig = create(test);

	sim_set(SIM_VDD, true);
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, RIG_ENABLE_PIN " " LIMITS("off-time-min-us=50000")));
	msleep(1000);
	sim_set(SIM_VDD, false);
	KUNIT_ASSERT_EQ(test, rig_on(rig), 0);
	EXPECT_REASON(rig, "off-time unjudged before-probe");
	rig_off(rig);
	rig_write_off(rig);
}

static void unbinding_a_lit_panel_switches_each_step_off(struct kunit *test)
{
	struct rig *rig = create(test);
	struct rig_sequence *sequence = probe_example(rig, "");

	KUNIT_ASSERT_EQ(test, rig_on(rig), 0);
	/* This host cannot be asked to stop its video. The system tests' hosts can. */
	panel_sim.overlap_excused = true;
	rig_unbind(rig);
	sim_set(SIM_CLOCK, false);
	rig_sequence_destroy(rig, sequence);
}

static void enable_after_disable_runs_the_steps_that_went_off(struct kunit *test)
{
	static const u8 off_order[] = { 3, 1, 2, 0 };
	struct rig *rig = create(test);
	struct rig_sequence *sequence = rig_sequence_create(rig, false, "");

	/* This pin goes on in prepare, but off in disable. */
	rig_sequence_add_step(sequence, "supply", false);
	rig_sequence_add_step(sequence, "reset", false);
	rig_sequence_add_step(sequence, "video", false);
	rig_sequence_add_step(sequence, "backlight", false);
	memcpy(sequence->orders[true], off_order, sizeof(off_order));
	rig_sequence_set_orders(sequence, false);
	rig_sequence_add_time(sequence, false, 0, 1, 5000, 0);
	KUNIT_ASSERT_TRUE(test, rig_sequence_probe(rig, sequence, ""));

	KUNIT_ASSERT_EQ(test, rig_on(rig), 0);
	rig->panel->funcs->disable(rig->panel);
	KUNIT_EXPECT_FALSE(test, panel_sim.level[RESET]);
	KUNIT_EXPECT_EQ(test, rig->panel->funcs->enable(rig->panel), 0);
	KUNIT_EXPECT_TRUE(test, panel_sim.level[RESET] && panel_sim.level[SIM_BACKLIGHT]);
	rig_sequence_destroy(rig, sequence);
}

static void each_call_of_a_cycle_fails(struct kunit *test)
{
	struct rig *rig = create(test);
	struct rig_sequence *sequence = probe_example(rig, "");
	unsigned int nth, failures = 0;
	int ret;

	for (nth = 0;; nth++) {
		/* A host goes on to start its video after a failed prepare. */
		panel_sim.overlap_excused = true;
		panel_sim.fault.parts = SIM_PART_SUPPLY | SIM_PART_GPIO_WRITE * GPIOS_CAN_FAIL;
		panel_sim.fault.skip = nth;
		panel_sim.fault.count = 1;
		panel_sim.fault.fired = 0;
		rig_log_clear(rig);

		ret = rig_on(rig);
		KUNIT_EXPECT_EQ_MSG(test, panel_sim.level[SIM_BACKLIGHT], !ret, "fault %u", nth);
		if (ret) {
			failures++;
			KUNIT_EXPECT_FALSE_MSG(test, panel_sim.level[SIM_POWER] ||
					       panel_sim.level[AVDD] || panel_sim.level[RESET],
					       "fault %u", nth);
			KUNIT_EXPECT_STRNEQ(test, rig_verdict(rig, "disp-to-backlight"), "held");
		}
		rig_off(rig);
		panel_sim.fault.count = 0;
		if (!panel_sim.fault.fired)
			break;

		/* A step that refused to go off gets another try, and spoils one more cycle. */
		if (!ret && rig_logged(rig, "cannot ")) {
			rig_cycle(rig);
			sim_forget();
		}
		EXPECT_NO_VIOLATION(test);
		panel_sim.overlap_excused = false;
		expect_kept(rig, sequence);
	}
	KUNIT_EXPECT_GE(test, failures, 2 + 2 * GPIOS_CAN_FAIL);
	rig_sequence_destroy(rig, sequence);
}

static void a_slow_rail_breaks_its_maximum(struct kunit *test)
{
	struct rig *rig = create(test);
	struct rig_sequence *sequence = example(rig, false, "regulator-enable-ramp-delay=15000");

	rig_sequence_add_time(sequence, false, RESET_ON, VIDEO_ON, 0, 30000);
	KUNIT_ASSERT_TRUE(test, rig_sequence_probe(rig, sequence, ""));
	rig_cycle(rig);
	EXPECT_REASON(rig, "reset-to-video broken step-slow");
	EXPECT_LOGGED(rig, 1, "us for reset-to-video; the limit is 30000 us");
	KUNIT_EXPECT_TRUE(test, rig_result(rig, "reset-to-video")->last_broken);
	sim_forget();
	rig_sequence_destroy(rig, sequence);
}

static void a_rail_that_stays_on_is_not_held(struct kunit *test)
{
	struct rig *rig = create(test);
	struct rig_sequence *sequence = probe_example(rig, "");
	struct regulator *other = regulator_get(rig->dev, "avdd");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	KUNIT_ASSERT_EQ(test, rig_on(rig), 0);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	rig_off(rig);
	EXPECT_REASON(rig, "avdd-to-supply-off unjudged supply-shared");
	EXPECT_REASON(rig, "off-time unjudged supply-shared");
	EXPECT_LOGGED(rig, 1, "avdd-supply may stay on");
	regulator_disable(other);
	regulator_put(other);
	sim_forget();
	rig_sequence_destroy(rig, sequence);

	sequence = probe_example(rig, "regulator-always-on");
	rig_cycle(rig);
	EXPECT_REASON(rig, "reset-to-avdd unjudged supply-always-on");
	EXPECT_REASON(rig, "avdd-to-supply-off unjudged supply-always-on");
	rig_remove_panel(rig);
	sim_set(AVDD, false);
	sim_forget();
	rig_sequence_destroy(rig, sequence);
}

static void each_rail_has_a_verdict_on_its_voltage(struct kunit *test)
{
	struct rig *rig = create(test);
	struct rig_sequence *sequence = example(rig, false, "");

	panel_sim.microvolts[AVDD] = 9800001;
	KUNIT_ASSERT_TRUE(test, rig_sequence_probe(rig, sequence, ""));
	EXPECT_VERDICT(rig, "avdd-voltage", "broken: avdd-supply is 9800 mV, outside 9400..9800");
	EXPECT_REASON(rig, "supply-voltage unjudged limit-unstated");
	rig_sequence_destroy(rig, sequence);

	sequence = example(rig, false,
			   "regulator-min-microvolt=5000000 regulator-max-microvolt=12000000");
	panel_sim.microvolts[AVDD] = 5000000;
	KUNIT_ASSERT_TRUE(test, rig_sequence_probe(rig, sequence, ""));
	KUNIT_EXPECT_EQ(test, panel_sim.microvolts[AVDD], 9600000);
	rig_sequence_destroy(rig, sequence);
}

static struct kunit_case step_cases[] = {
	KUNIT_CASE(a_panel_with_a_rail_and_two_pins_gets_its_times),
	KUNIT_CASE(random_sequences_are_kept),
	KUNIT_CASE(what_cannot_be_run_is_named_and_leaves_the_panel_off),
	KUNIT_CASE(a_node_without_a_backlight_may_leave_that_step_out),
	KUNIT_CASE(a_pin_that_is_high_when_off_is_low_without_power),
	KUNIT_CASE(pin_states_let_the_video_through_only_at_its_turn),
	KUNIT_CASE(a_lit_panel_is_taken_over_with_its_pins_and_rails),
	KUNIT_CASE(one_that_is_only_half_on_is_switched_off_in_order),
	KUNIT_CASE(a_rail_that_the_supply_feeds_does_not_take_it_off_early),
	KUNIT_CASE(a_time_to_a_supply_that_was_on_already_is_not_held),
	KUNIT_CASE(a_time_from_a_backlight_that_failed_is_not_held),
	KUNIT_CASE(an_off_time_whose_start_was_not_seen_is_not_held),
	KUNIT_CASE(unbinding_a_lit_panel_switches_each_step_off),
	KUNIT_CASE(enable_after_disable_runs_the_steps_that_went_off),
	KUNIT_CASE(each_call_of_a_cycle_fails),
	KUNIT_CASE(a_slow_rail_breaks_its_maximum),
	KUNIT_CASE(a_rail_that_stays_on_is_not_held),
	KUNIT_CASE(each_rail_has_a_verdict_on_its_voltage),
	{ }
};

RIG_SUITE(step_cases);
