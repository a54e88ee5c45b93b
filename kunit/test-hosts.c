// SPDX-License-Identifier: GPL-2.0-only
/* Each order in which hosts make their calls, and verdicts that the wires bear out. */

#include <linux/delay.h>
#include <linux/jhash.h>
#include <linux/prandom.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_panel.h>

#include "rig.h"

#define FRAME_US	17000
#define RANDOM_BOARDS	16

static void cycle(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, rig_on(rig), 0);
	KUNIT_EXPECT_TRUE(rig->test, panel_sim.level[SIM_BACKLIGHT]);
	rig_expect_true_verdicts(rig);
	rig_off(rig);
	rig_expect_true_verdicts(rig);
}

/* The atomic helpers start the CRTC before prepare; Exynos and sun4i start all of their video. */
static void video_first_is_held_off_by_pinctrl(struct kunit *test)
{
	struct rig *rig = rig_create(test, test->param_value);

	rig->source = NULL;
	rig->video_first = true;
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, RIG_PINCTRL));
	cycle(rig);
	cycle(rig);
	EXPECT_VERDICT(rig, "supply-rise", "held");
}

static void video_first_with_no_gate_is_not_judged(struct kunit *test)
{
	struct rig *rig = rig_create(test, test->param_value);

	rig->source = NULL;
	rig->video_first = true;
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, " "));
	cycle(rig);
	cycle(rig);
	EXPECT_VERDICT(rig, "supply-rise", "not judged: nothing in the device tree");
	EXPECT_VERDICT(rig, "video-to-backlight", "held");
	KUNIT_EXPECT_NULL(test, strstr(rig_panel_file(rig, "verdicts"), "broken"));
}

/* Linux 6.17 and 6.18 wait for the CRTC between the calls, which takes a frame or two. */
static void a_wait_for_the_crtc_breaks_only_the_shortest_maximum(struct kunit *test)
{
	struct rig *rig = rig_start(test, test->param_value, "");

	rig->bridge_us = FRAME_US;
	cycle(rig);
	EXPECT_NO_VIOLATION(test);

	rig->bridge_us = 2 * FRAME_US;
	cycle(rig);
	if (rig->sheet != sim_sheet(KD150BXNA))
		return;

	KUNIT_EXPECT_EQ(test, sim_verdict(), 1);
	EXPECT_VERDICT(rig, "video-to-supply-off", "broken: the host");
	sim_forget();
}

static void a_slow_bridge_whose_output_cannot_be_seen_is_not_judged(struct kunit *test)
{
	struct rig *rig = rig_create(test, sim_sheet(KD150BXNA));

	rig->source = "bridge";
	rig->bridge_us = 20000;
	rig->settle_us = 25000;
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, " "));
	cycle(rig);
	EXPECT_VERDICT(rig, "supply-to-video", "not judged: the host took longer");
	EXPECT_LOGGED(rig, 2, "the host took up to");
}

#define PICK(random, ...) ({							\
	static const u32 choices_[] = { __VA_ARGS__ };				\
										\
	choices_[prandom_u32_state(random) % ARRAY_SIZE(choices_)];		\
})

static void run_a_random_board(struct kunit *test, struct rnd_state *random)
{
	static const char * const kinds[] = { "", "regulator-boot-on", "regulator-always-on" };
	static const char * const sources[] = { "encoder", "bridge", NULL };
	const struct datasheet *sheet = test->param_value;
	bool pinctrl = PICK(random, 0, 0, 1), held = false;
	struct regulator *other;
	char supply[96];
	struct rig *rig;
	int i;

	snprintf(supply, sizeof(supply), "fixed %s startup-delay-us=%u off-on-delay-us=%u",
		 kinds[PICK(random, 0, 0, 0, 1, 2)], PICK(random, 0, 0, 3000, 25000, 45000, 70000),
		 PICK(random, 0, 100000, 1100000, 2000000));
	rig = rig_create_on(test, sheet, supply);
	rig->source = sources[PICK(random, 0, 0, 1, 2)];
	rig->video_first = !rig->source && PICK(random, 0, 1);
	/* The wires are to show all that happens, excusable or not. */
	rig->strict = true;
	msleep(PICK(random, 0, 3000));
	KUNIT_ASSERT_TRUE(test, rig_probe(rig, "%s %s", pinctrl ? RIG_PINCTRL : "",
					  PICK(random, 0, 0, 1) ? "enable-gpios=&gpios,2,0" : ""));
	other = regulator_get(rig->dev, sheet->model->has_vci ? "vddio" : "power");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	kunit_info(test, "%s, %s, first %d, pinctrl %d\n", supply, rig->source ?: "no source",
		   rig->video_first, pinctrl);

	for (i = 0; i < 4; i++) {
		rig->bridge_us = PICK(random, 0, 0, FRAME_US, 2 * FRAME_US, 80000);
		rig->settle_us = rig->source == sources[0] ? 0 : PICK(random, 0, 12000, 40000);
		if (!PICK(random, 0, 1, 1, 1)) {
			held = !held;
			KUNIT_EXPECT_EQ(test, held ? regulator_enable(other) :
						     regulator_disable(other), 0);
		}
		msleep(PICK(random, 0, 200, 1500));
		cycle(rig);
		msleep(PICK(random, 0, 200));
		rig_expect_true_verdicts(rig);
	}

	if (held)
		regulator_disable(other);
	regulator_put(other);
	rig_write_off(rig);
	rig_exit(test);
}

static void verdicts_agree_with_the_wires_on_random_boards(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rnd_state random;
	int i;

	prandom_seed_state(&random, rig_seed(test) + jhash(sheet->name, strlen(sheet->name), 0));
	for (i = 0; i < RANDOM_BOARDS; i++)
		run_a_random_board(test, &random);
}

static struct kunit_case host_cases[] = {
	PANEL_CASE(video_first_is_held_off_by_pinctrl),
	PANEL_CASE(video_first_with_no_gate_is_not_judged),
	PANEL_CASE(a_wait_for_the_crtc_breaks_only_the_shortest_maximum),
	KUNIT_CASE(a_slow_bridge_whose_output_cannot_be_seen_is_not_judged),
	PANEL_CASE(verdicts_agree_with_the_wires_on_random_boards),
	{ }
};

RIG_SUITE("panel_hosts", host_cases);
