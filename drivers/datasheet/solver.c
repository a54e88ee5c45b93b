// SPDX-License-Identifier: GPL-2.0-only
/* Works out the blanking that gives a legal mode for a pixel clock. */

#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "core.h"

#define DS_TARGET_MILLIHZ	60000
#define DS_NEAR_MILLIHZ		50	/* any rate this near the target is as good as another */

/* Spare blanking goes to the front porch. A shortfall is shared out. */
static void ds_axis_fill(const struct ds_axis *axis, u32 total, u32 *front, u32 *sync, u32 *back)
{
	u32 blank = total - axis->active, typical = axis->total.typ - axis->active;
	u32 start = max(axis->start.typ * min(blank, typical) / typical, axis->start.min);

	*sync = max3(axis->sync.typ * start / axis->start.typ, axis->sync.min, 1U);
	*back = start - *sync;
	*front = blank - start;
}

void ds_mode_fill(const struct ds_timing *t, struct videomode *vm, u32 clock, u32 htotal,
		  u32 vtotal)
{
	vm->pixelclock = clock;
	vm->hactive = t->h.active;
	vm->vactive = t->v.active;
	vm->flags = t->flags;
	ds_axis_fill(&t->h, htotal, &vm->hfront_porch, &vm->hsync_len, &vm->hback_porch);
	ds_axis_fill(&t->v, vtotal, &vm->vfront_porch, &vm->vsync_len, &vm->vback_porch);
}

/* The totals worth trying: never below typical where no minimum is printed. */
static void ds_axis_span(const struct ds_axis *axis, u32 *low, u32 *high)
{
	*low = max(axis->total.min ?: axis->total.typ,
		   axis->active + axis->start.min + axis->front_porch.min);
	*high = axis->total.max;
	if (axis->front_porch.max)
		*high = min(*high, axis->active + axis->start.typ + axis->front_porch.max);
}

/* Nearness to 60 Hz decides first, then the relative change of the totals. */
static u64 ds_cost(const struct ds_timing *t, u32 clock, u32 htotal, u32 vtotal)
{
	int refresh = div_u64(clock * 1000ULL, htotal * vtotal);
	u32 error = max(abs(refresh - DS_TARGET_MILLIHZ), DS_NEAR_MILLIHZ);
	u32 change = abs((int)(htotal - t->h.total.typ)) * t->v.total.typ +
		     abs((int)(vtotal - t->v.total.typ)) * t->h.total.typ;

	return (u64)error << 32 | change;
}

bool ds_solve(const struct ds_timing *t, u32 clock, struct videomode *vm)
{
	u32 hmin, hmax, vmin, vmax, h, v;
	u64 best = U64_MAX;

	ds_axis_span(&t->h, &hmin, &hmax);
	ds_axis_span(&t->v, &vmin, &vmax);

	for (v = vmin; v <= vmax; v++) {
		/* On this height, only widths around the 60 Hz one can win. */
		u32 ideal = clock / (DS_TARGET_MILLIHZ / 1000 * v);
		u32 low = hmin, high = hmax;

		if (t->max_line_rate)
			low = max(low, DIV_ROUND_UP(clock, t->max_line_rate));
		if (t->max_refresh)
			low = max(low, DIV_ROUND_UP(clock, t->max_refresh * v));
		if (t->min_refresh)
			high = min(high, clock / (t->min_refresh * v));
		if (low > high)
			continue;

		ideal = clamp(ideal, low, high);
		for (h = max(ideal - 2, low); h <= min(ideal + 2, high); h++) {
			u64 cost = ds_cost(t, clock, h, v);

			if (cost < best) {
				best = cost;
				ds_mode_fill(t, vm, clock, h, v);
			}
		}
	}

	return best != U64_MAX;
}

/* The clocks that ds_solve() finds a mode for, in whole kHz like DRM's. */
void ds_clock_span(const struct ds_timing *t, u32 *low, u32 *high)
{
	u32 hmin, hmax, vmin, vmax;

	ds_axis_span(&t->h, &hmin, &hmax);
	ds_axis_span(&t->v, &vmin, &vmax);

	*low = max(t->clock.min, t->min_refresh * hmin * vmin);
	*low = roundup(*low, 1000);
	*high = min_not_zero(t->clock.max, t->max_refresh * hmax * vmax);
	*high = min_not_zero(*high, t->max_line_rate * hmax);
}

/* Hosts need a sync pulse even where the panel does not. The total stays. */
void ds_cut_pulse(const struct ds_axis *axis, u32 *front, u32 *sync, u32 *back)
{
	u32 from_back;

	if (*sync)
		return;

	*sync = min_t(u64, axis->sync.typ, ((u64)*front + *back + 1) / 2);
	from_back = min(*sync, *back);
	*back -= from_back;
	*front -= *sync - from_back;
}
