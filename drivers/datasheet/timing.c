// SPDX-License-Identifier: GPL-2.0-only
/* From the datasheet's table and the device tree's wishes to the modes. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/moduleparam.h>
#include <linux/of.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_mode.h>

#include "core.h"

static bool allow_out_of_spec;
module_param(allow_out_of_spec, bool, 0644);
MODULE_PARM_DESC(allow_out_of_spec, "Only warn of a timing outside the datasheet");

enum ds_fit {
	DS_FITS,
	DS_OUT_OF_RANGE,
	DS_WRONG_SIZE,
	DS_IMPOSSIBLE,
};

static int ds_refuse(struct ds_panel *panel, const char *property, const char *why, bool only_warn)
{
	if (!only_warn)
		return dev_err_probe(panel->base.dev, -EINVAL, "%s: %s\n", property, why);

	dev_warn(panel->base.dev, "%s: %s; using it anyway\n", property, why);

	return 0;
}

static int ds_parse_clock(struct ds_panel *panel)
{
	static const char property[] = "pixel-clock-hz";
	const struct ds_timing *t = &panel->desc->timing;
	struct videomode *vm = &panel->modes[0];
	struct ds_faults faults = {};
	u32 clock, low, high;
	bool sane;

	if (of_property_read_u32(panel->base.dev->of_node, property, &clock))
		return ds_refuse(panel, property, "must be one cell", false);

	ds_clock_span(t, &low, &high);
	ds_check_range(&faults, "", "the clock", clock, low, high);
	if (!faults.count && ds_solve(t, rounddown(clock, 1000), vm))
		return 0;

	vm->pixelclock = clock;
	sane = allow_out_of_spec && ds_mode_is_sane(&faults, vm);

	return ds_refuse(panel, property, faults.count ? faults.text : "no legal mode", sane);
}

/* Each polarity that the device tree leaves out is the datasheet's. */
static enum display_flags ds_merge_flags(enum display_flags given, enum display_flags typical)
{
	static const u16 pairs[] = {
		DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_HSYNC_HIGH,
		DISPLAY_FLAGS_VSYNC_LOW | DISPLAY_FLAGS_VSYNC_HIGH,
		DISPLAY_FLAGS_DE_LOW | DISPLAY_FLAGS_DE_HIGH,
		DISPLAY_FLAGS_PIXDATA_POSEDGE | DISPLAY_FLAGS_PIXDATA_NEGEDGE,
		DISPLAY_FLAGS_SYNC_POSEDGE | DISPLAY_FLAGS_SYNC_NEGEDGE,
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(pairs); i++)
		if (!(given & pairs[i]))
			given |= typical & pairs[i];

	return given;
}

static enum ds_fit ds_take_timing(struct ds_panel *panel, const struct display_timing *dt,
				  struct ds_faults *faults)
{
	const struct ds_timing *t = &panel->desc->timing;
	struct videomode *vm = &panel->modes[0];
	enum ds_fit fit = DS_FITS;

	videomode_from_timing(dt, vm);
	vm->flags = ds_merge_flags(dt->flags, t->flags);
	if (t->de_only) {
		ds_cut_pulse(&t->h, &vm->hfront_porch, &vm->hsync_len, &vm->hback_porch);
		ds_cut_pulse(&t->v, &vm->vfront_porch, &vm->vsync_len, &vm->vback_porch);
	}

	if (vm->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			 DISPLAY_FLAGS_DOUBLECLK))
		ds_add_fault(faults, "no interlaced, doublescan or doubleclk");

	/* LVDS panels cannot invert DE, and one is damaged if it stays high. */
	if (panel->desc->connector_type == DRM_MODE_CONNECTOR_LVDS &&
	    vm->flags & DISPLAY_FLAGS_DE_LOW)
		ds_add_fault(faults, "de-active must be 1");

	ds_triples_in_range(faults, t, dt, false);
	if (faults->count)
		fit = DS_IMPOSSIBLE;
	if (!ds_mode_is_sane(faults, vm))
		return DS_IMPOSSIBLE;

	if (!ds_size_matches(faults, t, vm))
		fit = fit ?: DS_WRONG_SIZE;
	ds_mode_in_range(faults, t, vm);
	ds_triples_in_range(faults, t, dt, true);

	return fit ?: faults->count ? DS_OUT_OF_RANGE : DS_FITS;
}

static int ds_parse_panel_timing(struct ds_panel *panel, const struct display_timing *dt)
{
	struct ds_faults faults = {};
	enum ds_fit fit = ds_take_timing(panel, dt, &faults);

	if (fit == DS_FITS)
		return 0;

	return ds_refuse(panel, "panel-timing", faults.text,
			 (fit != DS_IMPOSSIBLE && allow_out_of_spec) ||
			 (fit == DS_OUT_OF_RANGE && panel->desc->timing.borrowed));
}

static int ds_offer_datasheets_modes(struct ds_panel *panel, bool has_clock)
{
	const struct ds_timing *t = &panel->desc->timing;
	struct videomode *vm = panel->modes;
	int ret;

	ds_mode_fill(t, vm, t->clock.typ, t->h.total.typ, t->v.total.typ);
	ret = has_clock ? ds_parse_clock(panel) : 0;
	vm[1] = vm[0];
	panel->num_modes = 1;

	if (t->cut_lines) {
		vm[0].vactive = t->cut_lines;
		vm[0].vfront_porch += t->v.active - t->cut_lines;
		panel->num_modes = 2;
	} else if (t->second_clock && !has_clock) {
		vm[1].pixelclock = t->second_clock;
		panel->num_modes = 2;
	}

	return ret;
}

static int ds_drop_vendors_mode(struct ds_panel *panel, const char *why)
{
	dev_warn(panel->base.dev, "display-timings: %s; using the datasheet's mode\n", why);
	panel->mode_is_vendors = false;

	return ds_offer_datasheets_modes(panel, false);
}

/**
 * ds_timing_refuse() - turn down the mode that the device tree gave
 * @panel: the panel, being probed
 * @why: the reason, for the log
 *
 * A vendor's display-timings node is only an offer, and the datasheet's modes
 * take its place.
 *
 * Return: zero in that case, otherwise -EINVAL.
 */
int ds_timing_refuse(struct ds_panel *panel, const char *why)
{
	if (panel->mode_is_vendors)
		return ds_drop_vendors_mode(panel, why);

	return ds_refuse(panel, "panel-timing", why, false);
}
EXPORT_SYMBOL_GPL(ds_timing_refuse);

static int ds_parse_display_timings(struct ds_panel *panel)
{
	struct display_timings *timings = of_get_display_timings(panel->base.dev->of_node);
	struct ds_faults faults = {};
	enum ds_fit fit;

	if (!timings)
		return ds_drop_vendors_mode(panel, "a field is missing or malformed");

	fit = ds_take_timing(panel, timings->timings[timings->native_mode], &faults);
	display_timings_release(timings);
	panel->mode_is_vendors = true;

	return fit == DS_FITS ? 0 : ds_drop_vendors_mode(panel, faults.text);
}

static bool ds_axis_adds_up(const struct ds_axis *axis)
{
	return axis->sync.typ && axis->start.typ >= axis->sync.typ &&
	       axis->total.typ > axis->active + axis->start.typ &&
	       (!axis->front_porch.typ ||
		axis->total.typ == axis->active + axis->start.typ + axis->front_porch.typ);
}

int ds_timing_parse(struct ds_panel *panel)
{
	const struct ds_timing *t = &panel->desc->timing;
	struct device_node *np = panel->base.dev->of_node;
	struct device_node *vendors = of_get_child_by_name(np, "display-timings");
	bool has_clock = of_find_property(np, "pixel-clock-hz", NULL);
	struct display_timing dt;
	int ret;

	of_node_put(vendors);
	if (!ds_axis_adds_up(&t->h) || !ds_axis_adds_up(&t->v))
		return ds_refuse(panel, "driver", "the typical timing does not add up", false);

	ret = of_get_display_timing(np, "panel-timing", &dt);
	if (ret && ret != -ENOENT)
		return ds_refuse(panel, "panel-timing", "a field is missing or malformed", false);
	if (!ret && has_clock)
		return ds_refuse(panel, "pixel-clock-hz", "conflicts with panel-timing", false);

	panel->num_modes = 1;
	panel->mode_from_dt = !ret || has_clock;
	if (vendors && panel->mode_from_dt)
		dev_warn(panel->base.dev, "display-timings: %s takes its place\n",
			 has_clock ? "pixel-clock-hz" : "panel-timing");
	else if (vendors)
		return ds_parse_display_timings(panel);

	return ret ? ds_offer_datasheets_modes(panel, has_clock) :
		     ds_parse_panel_timing(panel, &dt);
}
