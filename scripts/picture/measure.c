// SPDX-License-Identifier: GPL-2.0-only
/*
 * panel-picture --measure: times the vertical blanks. A frame is a known number
 * of pixel clocks, so its length gives the clock that the SoC really makes.
 */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <xf86drm.h>

#include "connector.h"
#include "measure.h"

/* This many frames take about half a second at 60 Hz. */
#define FRAMES			32
/* A frame is timed over spans of this many gaps between blanks, which overlap. */
#define SPAN			(FRAMES / 2)
#define SPANS			(FRAMES - SPAN + 1)
/* The slowest legal frame takes 36 ms. */
#define FRAME_TIMEOUT_MS	300
/* Allow for interrupt latency, and for NTP, which may slew the system's clock by 0.05 %. */
#define TOLERANCE		0.002

/* This is a range in Hz. A maximum of zero means that there is none. */
struct range {
	unsigned int min, max;
};

/* What a panel's driver publishes in sysfs */
struct panel_rates {
	char compatible[CONNECTOR_NAME_SIZE];
	unsigned int width, borrowed;
	struct range clock, refresh, assumed_refresh, line_rate;
};

/*
 * Only sysfs is read here. When a card's last user closes it, the kernel
 * restores the console, and so merely opening one can unblank a screen.
 */
static int find_lit_connector(char name[CONNECTOR_NAME_SIZE], const char *wanted)
{
	char enabled[CONNECTOR_NAME_SIZE], dpms[CONNECTOR_NAME_SIZE];
	glob_t found = {};
	int best = 0;
	size_t i;

	glob("/sys/class/drm/card*-*", 0, NULL, &found);
	for (i = 0; i < found.gl_pathc; i++) {
		const char *each = strrchr(found.gl_pathv[i], '/') + 1;
		char mode[CONNECTOR_NAME_SIZE];
		int rank;

		read_word(mode, "%s/modes", found.gl_pathv[i]);
		rank = connector_rank(each, wanted, mode[0]);
		if (rank > best) {
			best = rank;
			snprintf(name, CONNECTOR_NAME_SIZE, "%s", each);
		}
	}
	globfree(&found);
	if (!best)
		return fail("found no such panel",
			    wanted ? "name a connector in /sys/class/drm" : "run panel-doctor");

	read_word(enabled, "/sys/class/drm/%s/enabled", name);
	read_word(dpms, "/sys/class/drm/%s/dpms", name);
	if (strcmp(enabled, "enabled") || strcmp(dpms, "On"))
		return fail("the display is off",
			    "unblank it, or start the console or a compositor");

	return 0;
}

static drmModeCrtc *crtc_of(int card, const char *path, const char *name)
{
	drmModeRes *resources = drmModeGetResources(card);
	char each[CONNECTOR_NAME_SIZE];
	drmModeConnector *connector;
	drmModeEncoder *encoder;
	int i;

	for (i = 0; resources && i < resources->count_connectors; i++) {
		/* Unlike drmModeGetConnector(), this does not probe the connector again. */
		connector = drmModeGetConnectorCurrent(card, resources->connectors[i]);
		if (!connector)
			continue;

		connector_name(each, path, connector);
		if (strcmp(each, name))
			continue;

		encoder = drmModeGetEncoder(card, connector->encoder_id);

		return encoder ? drmModeGetCrtc(card, encoder->crtc_id) : NULL;
	}

	return NULL;
}

/* Wait for the next vertical blank, and get the time that the kernel gave it. */
static int wait_for_blank(int card, uint32_t crtc_id, int64_t *ns)
{
	struct pollfd events = { .fd = card, .events = POLLIN };
	struct drm_event_crtc_sequence event;

	if (drmCrtcQueueSequence(card, crtc_id, DRM_CRTC_SEQUENCE_RELATIVE, 1, NULL, 0))
		return fail(errno == EOPNOTSUPP ? "the host does not report vertical blanks" :
						  "the host cannot turn on its vertical blanks",
			    "look for the clock in /sys/kernel/debug/clk/clk_summary");

	if (poll(&events, 1, FRAME_TIMEOUT_MS) != 1 ||
	    read(card, &event, sizeof(event)) != sizeof(event))
		return fail("no vertical blank came from the host",
			    "its pixel clock may be stopped, or its interrupt missing");

	*ns = event.time_ns;

	return 0;
}

static int compare_lengths(const void *a, const void *b)
{
	int64_t first = *(const int64_t *)a, second = *(const int64_t *)b;

	return (first > second) - (first < second);
}

/* Return the mean length of a frame, in the span that starts at @times. */
static int64_t time_span(const int64_t *times, int64_t rough)
{
	int64_t frames = 0;
	int i;

	for (i = 0; i < SPAN; i++)
		frames += (times[i + 1] - times[i] + rough / 2) / rough;

	return (times[SPAN] - times[0]) / frames;
}

/*
 * Measure the length of a frame. A busy system misses some vertical blanks, and without a hardware
 * counter so does the kernel's count. So take the lower quartile of the gaps as a rough frame,
 * which is near enough to tell how many frames a span took.
 */
static int time_frames(int card, uint32_t crtc_id, double *frame_ns)
{
	int64_t times[FRAMES + 2], gaps[FRAMES], lengths[SPANS], rough;
	int i;

	for (i = 0; i < FRAMES + 2; i++)
		if (wait_for_blank(card, crtc_id, &times[i]))
			return 1;

	/* The first may be an interrupt that was pending when the blanks were turned on. */
	for (i = 0; i < FRAMES; i++)
		gaps[i] = times[i + 2] - times[i + 1];
	qsort(gaps, FRAMES, sizeof(*gaps), compare_lengths);
	rough = gaps[FRAMES / 4];
	/* One late interrupt shortens one gap, and does no harm. */
	if (rough <= 0 || gaps[1] < rough * 3 / 4)
		return fail("the host's vertical blanks are irregular",
			    "run this again on an idle system");

	/* A late interrupt skews each span that begins or ends with it, so take the median. */
	for (i = 0; i < SPANS; i++)
		lengths[i] = time_span(&times[i + 1], rough);
	qsort(lengths, SPANS, sizeof(*lengths), compare_lengths);
	*frame_ns = lengths[SPANS / 2];

	return 0;
}

/* Read one of the files in a device's directory "ranges". One that is missing gives zeros. */
static struct range read_range(const char *device, const char *name)
{
	struct range range = {};
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/ranges/%s", device, name);
	file = fopen(path, "r");
	if (!file)
		return range;

	if (fscanf(file, "%u %u", &range.min, &range.max) < 1)
		range = (struct range){};
	fclose(file);

	return range;
}

/* The width stays zero if this device is none of our panels. */
static void read_panel_rates(const char *device, struct panel_rates *rates)
{
	*rates = (struct panel_rates){
		.width = read_range(device, "hactive").min,
		.borrowed = read_range(device, "borrowed").min,
		.clock = read_range(device, "clock_hz"),
		.refresh = read_range(device, "refresh_hz"),
		.assumed_refresh = read_range(device, "assumed_refresh_hz"),
		.line_rate = read_range(device, "line_rate_hz"),
	};
	read_word(rates->compatible, "%s/of_node/compatible", device);
}

/*
 * Returns the ranges of the panel behind a connector, or zeros. Without debugfs, the panel is known
 * only if no other of ours has this width.
 */
static struct panel_rates rates_of(const char *name, const drmModeModeInfo *mode)
{
	struct panel_rates rates, found = {};
	char connector[CONNECTOR_NAME_SIZE];
	glob_t devices = {};
	int candidates = 0;
	size_t i;

	glob("/sys/bus/*/drivers/panel-*/*", 0, NULL, &devices);
	for (i = 0; i < devices.gl_pathc; i++) {
		const char *device = devices.gl_pathv[i];
		bool is_behind;

		if (read_word(connector, "/sys/kernel/debug/panel-datasheet%s/connector",
			      strrchr(device, '/')))
			is_behind = !strcmp(connector, name);
		else
			is_behind = connector_rank(name, NULL, true);

		/* The HT3503LH's CCIR modes are wider, and the ranges are not for them. */
		read_panel_rates(device, &rates);
		if (!is_behind || rates.width != mode->hdisplay)
			continue;

		candidates += !!memcmp(&rates, &found, sizeof(rates));
		found = rates;
	}
	globfree(&devices);

	return candidates == 1 ? found : (struct panel_rates){};
}

/* Print a rate beside its range, and return whether it is outside. */
static bool print_rate(const char *name, int decimals, double hz, struct range range)
{
	unsigned int min = range.min, max = range.max;
	bool outside = hz < min * (1 - TOLERANCE) || (max && hz > max * (1 + TOLERANCE));

	printf("%s: %.*f Hz", name, decimals, hz);
	if (min || max)
		printf(", %s %u..", outside ? "outside" : "within", min);
	if (max)
		printf("%u", max);
	puts(min || max ? "" : ", with no range to judge it by");

	return outside;
}

static double line_rate(const drmModeModeInfo *mode, double frame_ns)
{
	double lines = 1e9 / frame_ns * mode->vtotal;

	/* Each field of an interlaced mode has a vertical blank. */
	return mode->flags & DRM_MODE_FLAG_INTERLACE ? lines / 2 : lines;
}

/* Print the bare figures for panel-doctor and other programs, which do their own judging. */
static int print_raw(const drmModeModeInfo *mode, double frame_ns)
{
	printf("%u %u %u %u %.0f %g\n", mode->hdisplay, mode->clock, mode->htotal, mode->vtotal,
	       line_rate(mode, frame_ns) * mode->htotal, TOLERANCE);

	return 0;
}

static int print_rates(const char *name, const drmModeModeInfo *mode, double frame_ns)
{
	struct panel_rates rates = rates_of(name, mode);
	double refresh = 1e9 / frame_ns;
	double lines = line_rate(mode, frame_ns);
	bool outside;

	print_mode(name, mode);
	if (rates.compatible[0])
		printf("panel: %s%s\n", rates.compatible,
		       rates.borrowed ? ", whose ranges are borrowed from similar panels" : "");
	if (rates.assumed_refresh.max) {
		puts("the refresh rate's range is assumed, as the datasheet prints only one rate");
		rates.refresh = rates.assumed_refresh;
	}
	outside = print_rate("refresh rate", 2, refresh, rates.refresh);
	if (rates.line_rate.max)
		outside |= print_rate("line rate", 0, lines, rates.line_rate);
	outside |= print_rate("pixel clock", 0, lines * mode->htotal, rates.clock);

	return outside;
}

/*
 * Closing a card can restore the console, in commits that each wait ten seconds
 * for a vertical blank. Where none comes, let a child do the waiting.
 */
static void close_in_background(int card)
{
	int parent_done[2];
	char nothing;

	if (pipe(parent_done))
		return;

	if (!fork()) {
		close(STDIN_FILENO);
		close(STDOUT_FILENO);
		close(STDERR_FILENO);
		close(parent_done[1]);
		_exit(read(parent_done[0], &nothing, 1) != 0);
	}
	close(card);
	close(parent_done[1]);
}

int measure(const char *wanted, bool raw)
{
	char name[CONNECTOR_NAME_SIZE], path[2 * CONNECTOR_NAME_SIZE];
	drmModeCrtc *crtc, *after;
	double frame_ns = 0;
	int card;

	if (find_lit_connector(name, wanted))
		return 1;

	snprintf(path, sizeof(path), "/dev/dri/%.*s", (int)strcspn(name, "-"), name);
	card = open(path, O_RDWR | O_CLOEXEC);
	if (card < 0)
		return fail(strerror(errno), "to open the card, be root or in the group video");

	/* A card's first user becomes its master, which would lock out a compositor that starts. */
	drmDropMaster(card);

	crtc = crtc_of(card, path, name);
	if (!crtc || !crtc->mode_valid)
		return fail("the connector has no mode", "start the console or a compositor");
	if (time_frames(card, crtc->crtc_id, &frame_ns)) {
		close_in_background(card);
		return 1;
	}

	after = crtc_of(card, path, name);
	if (!after || memcmp(&after->mode, &crtc->mode, sizeof(crtc->mode)))
		return fail("the mode changed during the measurement", "run this again");

	return raw ? print_raw(&crtc->mode, frame_ns) : print_rates(name, &crtc->mode, frame_ns);
}
