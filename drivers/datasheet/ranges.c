// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds a mode to a datasheet's ranges. Each check adds what it finds to a
 * list, so that a user hears of all of a timing's faults at once, and returns
 * whether it found nothing.
 */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "core.h"

/* What a struct drm_display_mode can hold, and a frame wait can last */
#define DS_MAX_TOTAL	U16_MAX
#define DS_MIN_REFRESH	1

void ds_add_fault(struct ds_faults *faults, const char *fmt, ...)
{
	va_list args;
	struct va_format vaf = { .fmt = fmt, .va = &args };

	va_start(args, fmt);
	faults->len += scnprintf(faults->text + faults->len, sizeof(faults->text) - faults->len,
				 "%s%pV", faults->count++ ? "; " : "", &vaf);
	va_end(args);
}

void ds_check_range(struct ds_faults *faults, const char *axis, const char *field, u64 value,
		    u32 min, u32 max)
{
	if (max && (value < min || value > max))
		ds_add_fault(faults, "%s%s is %llu, outside %u..%u", axis, field, value, min, max);
	else if (value < min)
		ds_add_fault(faults, "%s%s is %llu, outside %u..", axis, field, value, min);
}

static void ds_check_entry(struct ds_faults *faults, const char *axis, const char *field,
			   u64 value, const struct timing_entry *range)
{
	ds_check_range(faults, axis, field, value, range->min, range->max);
}

static void ds_check_axis(struct ds_faults *faults, const char *name, const struct ds_axis *axis,
			  u32 front, u32 sync, u32 back, u32 total)
{
	ds_check_entry(faults, name, "front-porch", front, &axis->front_porch);
	ds_check_entry(faults, name, "sync-len", sync, &axis->sync);
	ds_check_entry(faults, name, "sync-len + back porch", sync + back, &axis->start);
	ds_check_entry(faults, name, "total", total, &axis->total);
}

static u64 ds_htotal(const struct videomode *vm)
{
	return (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static u64 ds_vtotal(const struct videomode *vm)
{
	return (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

/* Rounds away from the range, so that 63.001 Hz does not pass for 63. */
static void ds_check_rate(struct ds_faults *faults, const char *field, u32 clock, u32 period,
			  u32 min, u32 max)
{
	u32 rate = clock / period;

	ds_check_range(faults, "", field, rate + (rate >= min && clock % period), min, max);
}

/* Whether any panel could run this mode. ds_mode_in_range() relies on it. */
bool ds_mode_is_sane(struct ds_faults *faults, const struct videomode *vm)
{
	unsigned int before = faults->count;

	ds_check_range(faults, "h", "active", vm->hactive, 1, DS_MAX_TOTAL);
	ds_check_range(faults, "v", "active", vm->vactive, 1, DS_MAX_TOTAL);
	ds_check_range(faults, "h", "sync-len", vm->hsync_len, 1, DS_MAX_TOTAL);
	ds_check_range(faults, "v", "sync-len", vm->vsync_len, 1, DS_MAX_TOTAL);
	ds_check_range(faults, "h", "total", ds_htotal(vm), 1, DS_MAX_TOTAL);
	ds_check_range(faults, "v", "total", ds_vtotal(vm), 1, DS_MAX_TOTAL);
	if (faults->count == before)
		ds_check_range(faults, "", "clock-frequency", vm->pixelclock,
			       max_t(u32, ds_htotal(vm) * ds_vtotal(vm) * DS_MIN_REFRESH, 1000),
			       S32_MAX);

	return faults->count == before;
}

bool ds_size_matches(struct ds_faults *faults, const struct ds_timing *t,
		     const struct videomode *vm)
{
	u32 lines = vm->vactive == t->v.active ? t->v.active : t->cut_lines ?: t->v.active;
	unsigned int before = faults->count;

	ds_check_range(faults, "h", "active", vm->hactive, t->h.active, t->h.active);
	ds_check_range(faults, "v", "active", vm->vactive, lines, lines);

	return faults->count == before;
}

bool ds_mode_in_range(struct ds_faults *faults, const struct ds_timing *t,
		      const struct videomode *vm)
{
	u32 htotal = ds_htotal(vm), vtotal = ds_vtotal(vm);
	unsigned int before = faults->count;

	ds_check_entry(faults, "", "clock-frequency", vm->pixelclock, &t->clock);
	ds_check_axis(faults, "h", &t->h, vm->hfront_porch, vm->hsync_len, vm->hback_porch, htotal);
	ds_check_axis(faults, "v", &t->v, vm->vfront_porch, vm->vsync_len, vm->vback_porch, vtotal);
	ds_check_rate(faults, "line rate", vm->pixelclock, htotal, 0, t->max_line_rate);
	ds_check_rate(faults, "refresh rate", vm->pixelclock, htotal * vtotal, t->min_refresh,
		      t->max_refresh);

	return faults->count == before;
}

bool ds_mode_is_legal(struct ds_faults *faults, const struct ds_timing *t,
		      const struct videomode *mode)
{
	struct videomode vm = *mode;

	/* A client's mode for a DE-only panel may have no pulses. */
	if (t->de_only) {
		ds_cut_pulse(&t->h, &vm.hfront_porch, &vm.hsync_len, &vm.hback_porch);
		ds_cut_pulse(&t->v, &vm.vfront_porch, &vm.vsync_len, &vm.vback_porch);
	}
	if (vm.flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN))
		ds_add_fault(faults, "it is interlaced or doublescan");

	if (ds_mode_is_sane(faults, &vm)) {
		ds_size_matches(faults, t, &vm);
		ds_mode_in_range(faults, t, &vm);
	}

	return !faults->count;
}

/**
 * ds_timing_is_legal() - check a mode against a datasheet
 * @timing: the datasheet's table
 * @mode: any mode, trusted or not
 *
 * Return: true if every field is in range.
 */
bool ds_timing_is_legal(const struct ds_timing *timing, const struct videomode *mode)
{
	struct ds_faults faults = {};

	return mode->hsync_len && mode->vsync_len && ds_mode_is_legal(&faults, timing, mode);
}
EXPORT_SYMBOL_GPL(ds_timing_is_legal);

/*
 * Only the typical values make the mode, so only they have to add up. The ends
 * of a min/typ/max triple must each lie in their own field's range.
 */
bool ds_triples_in_range(struct ds_faults *faults, const struct ds_timing *t,
			 const struct display_timing *dt, bool against_datasheet)
{
	static const struct timing_entry any;
	const struct {
		const char *name;
		const struct timing_entry *given, *range;
	} fields[] = {
		{ "clock-frequency", &dt->pixelclock, &t->clock },
		{ "hactive", &dt->hactive, &any },
		{ "hfront-porch", &dt->hfront_porch, &t->h.front_porch },
		{ "hsync-len", &dt->hsync_len, &t->h.sync },
		{ "hback-porch", &dt->hback_porch, &any },
		{ "vactive", &dt->vactive, &any },
		{ "vfront-porch", &dt->vfront_porch, &t->v.front_porch },
		{ "vsync-len", &dt->vsync_len, &t->v.sync },
		{ "vback-porch", &dt->vback_porch, &any },
	};
	unsigned int i, before = faults->count;

	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		const struct timing_entry *given = fields[i].given;
		const char *name = fields[i].name;

		if (!against_datasheet && (given->min > given->typ || given->typ > given->max))
			ds_add_fault(faults, "%s <%u %u %u> is out of order", name, given->min,
				     given->typ, given->max);
		if (against_datasheet && given->min != given->typ)
			ds_check_entry(faults, "min ", name, given->min, fields[i].range);
		if (against_datasheet && given->max != given->typ)
			ds_check_entry(faults, "max ", name, given->max, fields[i].range);
	}

	return faults->count == before;
}
