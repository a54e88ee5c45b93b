/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A drm_panel that is described by its datasheet's tables and held to them.
 *
 * The panel files mark the basis of every value: a section number where the
 * datasheet prints it, otherwise "inferred", "borrowed" (from public code for
 * a related part) or "assumed".
 */
#ifndef PANEL_DATASHEET_H
#define PANEL_DATASHEET_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/types.h>

#include <video/display_timing.h>
#include <video/videomode.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

struct ds_panel;
struct ds_socket;
struct gpio_desc;
struct platform_device;

#define DS_MAX_MODES	2
#define DS_MAX_SUPPLIES	2
#define DS_REASON_SIZE	256

/**
 * struct ds_axis - timing along one axis, in clocks or lines
 * @active: the size of the picture
 * @total: the whole period
 * @front_porch: the typical value may be left out, as it follows from the rest
 * @sync: the width of the sync pulse
 * @start: the sync pulse and the back porch together
 *
 * A minimum or maximum of zero means that the datasheet gives none.
 */
struct ds_axis {
	u32 active;
	struct timing_entry total;
	struct timing_entry front_porch;
	struct timing_entry sync;
	struct timing_entry start;
};

/**
 * struct ds_timing - the datasheet's timing table
 * @clock: the pixel clock in Hz
 * @second_clock: another typical clock, offered as a second mode, or zero
 * @h: horizontal timing
 * @v: vertical timing
 * @cut_lines: for cut glass, the lines that remain. They make the preferred
 *	mode, and the uncut mode is offered second.
 * @min_refresh: in Hz
 * @max_refresh: in Hz, or zero
 * @max_line_rate: in Hz, or zero
 * @flags: the signal polarities
 * @borrowed: the ranges are another panel's, so leaving them only warns
 * @de_only: the panel ignores the syncs, so a timing need not have any
 */
struct ds_timing {
	struct timing_entry clock;
	u32 second_clock;
	struct ds_axis h;
	struct ds_axis v;
	u16 cut_lines;
	u16 min_refresh;
	u16 max_refresh;
	u32 max_line_rate;
	enum display_flags flags;
	bool borrowed;
	bool de_only;
};

/* The intervals of a power cycle. Those not named _MAX are minimums. */
enum ds_interval {
	DS_OFF_TIME,
	DS_SUPPLY_TO_VIDEO_MAX,
	DS_RESET_PULSE,
	DS_RESET_TO_WAKE,
	DS_VIDEO_TO_BACKLIGHT,
	DS_BACKLIGHT_TO_VIDEO_OFF,
	DS_STANDBY_TO_RESET,
	DS_INPUTS_TO_SUPPLY_OFF,
	DS_VIDEO_TO_SUPPLY_OFF_MAX,
	DS_SUPPLY_RISE,
	DS_NUM_INTERVALS
};

/**
 * struct ds_limit - the bound on an interval, all zero for none
 * @us: in microseconds
 * @frames: in frames of the mode in use
 */
struct ds_limit {
	u32 us;
	u32 frames;
};

#define DS_US(n)	{ .us = (n) }
#define DS_MS(n)	{ .us = (n) * USEC_PER_MSEC }
#define DS_FRAMES(n)	{ .frames = (n) }

/**
 * struct ds_panel_desc - one datasheet
 * @timing: its timing table
 * @limits: its power sequence. A DS_RESET_PULSE says that there is a reset pin.
 * @supplies: the supplies in power-on order; "power" alone if left out
 * @microvolts: the range of each, or zeros if it is not known
 * @width_mm: the width of the active area
 * @height_mm: its height
 * @bus_format: a MEDIA_BUS_FMT_ value
 * @other_bus_format: what data-mapping may choose instead, or zero
 * @bpc: bits per colour
 * @connector_type: a DRM_MODE_CONNECTOR_ value
 * @start: optional; starts the controller, with power and video present and
 *	the backlight dark. If it fails, the panel is powered down.
 * @stop: optional; stops it, with video still present and the backlight dark.
 *	Reset is asserted afterwards.
 * @rest: optional; puts the inputs that the driver owns low before the supplies
 *	go, and back to work once they are up
 * @read_mode: optional; may replace the preferred mode when the host asks for
 *	modes
 *
 * All callbacks run with &ds_panel.lock held.
 */
struct ds_panel_desc {
	struct ds_timing timing;
	struct ds_limit limits[DS_NUM_INTERVALS];
	const char *supplies[DS_MAX_SUPPLIES];
	struct timing_entry microvolts[DS_MAX_SUPPLIES];
	u16 width_mm;
	u16 height_mm;
	u32 bus_format;
	u32 other_bus_format;
	u8 bpc;
	u8 connector_type;

	int (*start)(struct ds_panel *panel);
	void (*stop)(struct ds_panel *panel);
	void (*rest)(struct ds_panel *panel, bool resting);
	void (*read_mode)(struct ds_panel *panel, struct drm_connector *connector,
			  struct videomode *mode);
};

enum ds_state {
	DS_OFF,
	DS_POWERED,
	DS_LIT,
};

enum ds_verdict {
	DS_NOT_JUDGED,
	DS_HELD,
	DS_BROKEN,
};

/* What keeps the host's video from a panel that is not enabled */
enum ds_gate {
	DS_GATE_UNKNOWN,
	/* Video starts at some time between prepare and enable, and stops likewise. */
	DS_GATE_BETWEEN,
	/* It starts just before enable, and stops just after disable. */
	DS_GATE_TIGHT,
};

/* Private to the panel-datasheet module */
struct ds_measurement {
	ktime_t begun;
	s64 last_us;
	u32 limit_us;
	enum ds_verdict verdict;
	const char *reason;
	/* Why this board can never show that the limit holds */
	const char *doubt;
	bool warned;
};

/* Private to the panel-datasheet module */
struct ds_supplies {
	struct ds_rail {
		struct regulator *regulator;
		u32 startup_us;
		bool named, always_on, held;
		/* The regulator core says that it is on, whatever it is. */
		bool opaque;
	} rails[DS_MAX_SUPPLIES];
	struct gpio_desc *enable;
	bool switched_on;
	ktime_t switched_off_at;
	u32 off_on_us;
	struct notifier_block notifier;
	atomic64_t off_at;
	atomic64_t on_at;
	/* The cut in off_at was noticed, not seen. */
	ktime_t found_off_at;
	bool missing;
	/* Why the panel's power is not in our hands, or empty */
	char fault[DS_REASON_SIZE];
	enum ds_verdict voltage;
	char voltage_reason[DS_REASON_SIZE / 2];
};

/**
 * struct ds_panel - one panel
 * @base: the driver's device and callbacks. Hosts get a stand-in for it.
 * @desc: its datasheet
 * @priv: for the panel's own driver
 * @lock: serialises power changes and all access to the controller
 * @modes: the modes on offer, the preferred one first
 * @num_modes: how many
 * @mode_from_dt: panel-timing or pixel-clock-hz set the mode
 * @mode_is_vendors: display-timings set it
 * @committed: the mode that the host sends, for &ds_panel_desc.start. Its
 *	clock is zero if the host does not tell.
 * @bus_format: the format in use
 * @bpc: the bits per colour in use
 * @inherited: the boot loader left the panel lit, and no host has taken over
 * @reset: the reset pin, or NULL
 * @debugfs: the panel's directory, once registered
 *
 * A driver may change @modes to @inherited until it calls ds_panel_register().
 */
struct ds_panel {
	struct drm_panel base;
	const struct ds_panel_desc *desc;
	void *priv;
	struct mutex lock; /* see above */
	struct videomode modes[DS_MAX_MODES];
	unsigned int num_modes;
	bool mode_from_dt;
	bool mode_is_vendors;
	struct videomode committed;
	u32 bus_format;
	u8 bpc;
	bool inherited;
	struct gpio_desc *reset;
	struct dentry *debugfs;

	/* private: datasheet-core.c */
	struct ds_socket *socket;
	enum drm_panel_orientation orientation;
	struct notifier_block reboot_notifier;
	enum ds_verdict mode_verdict;
	char mode_faults[DS_REASON_SIZE];

	/* private: datasheet-power.c */
	enum ds_state state;
	bool retired;
	enum ds_gate gate;
	struct ds_span {
		ktime_t earliest, latest;
	} powered, video_stopped;
	ktime_t prepared_at;
	struct backlight_device *backlight;
	struct pinctrl *pinctrl;
	struct pinctrl_state *pins_active;
	struct pinctrl_state *pins_inactive;

	/* private: datasheet-supply.c */
	struct ds_supplies supplies;

	/* private: datasheet-interval.c */
	u32 frame_us;
	struct ds_measurement intervals[DS_NUM_INTERVALS];
};

static inline bool ds_panel_is_lit(const struct ds_panel *panel)
{
	return panel->state == DS_LIT;
}

struct ds_panel *ds_panel_create(struct device *dev, const struct ds_panel_desc *desc);
int ds_panel_register(struct ds_panel *panel);
int ds_panel_probe(struct platform_device *pdev);

struct gpio_desc *ds_panel_get_gpio(struct ds_panel *panel, const char *name);
bool ds_gpio_is_driven_inactive(struct gpio_desc *gpio);
void ds_panel_assert_reset(struct ds_panel *panel);
void ds_panel_release_reset(struct ds_panel *panel);
int ds_panel_restart(struct ds_panel *panel);

void ds_interval_begin(struct ds_panel *panel, enum ds_interval which);
void ds_interval_end(struct ds_panel *panel, enum ds_interval which);
void ds_interval_doubt(struct ds_panel *panel, enum ds_interval which, const char *why);

int ds_timing_refuse(struct ds_panel *panel, const char *why);
bool ds_timing_is_legal(const struct ds_timing *timing, const struct videomode *mode);

#endif
