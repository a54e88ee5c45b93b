// SPDX-License-Identifier: GPL-2.0-only
/* Which of the HT3503LH's inputs the board is wired to, and the mode that goes with it. */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/media-bus-format.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/string.h>

#include "hx8238.h"
#include "../panel-datasheet.h"

/*
 * The CCIR inputs, in pixels of two clocks each. The clocks are those of 1.5
 * and the lines those of 2-3-1. The line lengths are inferred from the
 * television standards; porches and pulses are assumed, to suit R17h.
 */
static int hx8238_parse_ccir(struct hx8238 *hx, struct ds_panel *panel)
{
	static const char * const standards[] = { "ntsc", "pal", "pal-280" };
	static const u16 lines[] = { 480, 576, 560 };
	struct device *dev = panel->base.dev;
	bool mode_a = panel->bus_format == MEDIA_BUS_FMT_VYUY8_2X8;
	bool bt656 = device_property_read_bool(dev, "hyes,bt656");
	struct videomode *vm = &panel->modes[0];
	const char *name = standards[0];
	u32 width = 720;
	int standard;
	bool wide;

	device_property_read_string(dev, "hyes,tv-standard", &name);
	standard = match_string(standards, ARRAY_SIZE(standards), name);
	if (standard < 0)
		return dev_err_probe(dev, -EINVAL,
				     "hyes,tv-standard: must be ntsc, pal or pal-280\n");

	device_property_read_u32(dev, "hyes,active-pixels", &width);
	wide = width == 720;
	if (!wide && width != 640)
		return dev_err_probe(dev, -EINVAL, "hyes,active-pixels: must be 640 or 720\n");

	if (bt656 && mode_a)
		return dev_err_probe(dev, -EINVAL, "hyes,bt656: needs bus-format UYVY8_2X8\n");

	if (panel->mode_from_dt)
		return dev_err_probe(dev, -EINVAL,
				     "bus-format: CCIR takes no panel-timing or pixel-clock-hz\n");

	if (panel->mode_is_vendors)
		ds_timing_refuse(panel, "CCIR has timings of its own");

	panel->num_modes = 1;
	vm->pixelclock = wide ? 13500000 : 12270000;
	vm->hactive = width;
	vm->hsync_len *= 2;
	vm->hback_porch *= 2;
	vm->hfront_porch = (!wide ? 780 : standard ? 864 : 858) -
			   width - vm->hsync_len - vm->hback_porch;
	vm->vactive = lines[standard];
	vm->vsync_len *= 2;
	vm->vback_porch *= 2;
	vm->vfront_porch = (standard ? 625 : 525) - vm->vactive - vm->vsync_len - vm->vback_porch;
	vm->flags |= DISPLAY_FLAGS_INTERLACED;

	if (vm->vactive == 560)
		*hx8238_value(hx, HX8238_INPUT) &= ~HX8238_PALM;

	if (bt656)
		return wide ? HX8238_CCIR656_720 : HX8238_CCIR656_640;
	if (mode_a)
		return wide ? HX8238_YUV_A_720 : HX8238_YUV_A_640;

	return wide ? HX8238_YUV_B_720 : HX8238_YUV_B_640;
}

static int hx8238_check_mode(struct hx8238 *hx, struct ds_panel *panel)
{
	const struct videomode *vm = &panel->modes[0];
	char why[64] = "";

	if (!hx8238_follow_mode(hx, vm))
		snprintf(why, sizeof(why), "sync-len + back porch is %u, outside 1..127",
			 max(vm->hsync_len + vm->hback_porch, vm->vsync_len + vm->vback_porch));
	else if (!(vm->flags & DISPLAY_FLAGS_PIXDATA_POSEDGE) !=
		 !(vm->flags & DISPLAY_FLAGS_SYNC_POSEDGE))
		strscpy(why, "syncclk-active must equal pixelclk-active", sizeof(why));

	return why[0] ? ds_timing_refuse(panel, why) : 0;
}

/* Returns the value for SEL, or a negative error code. */
int hx8238_parse_input(struct hx8238 *hx, struct ds_panel *panel)
{
	struct device *dev = panel->base.dev;
	int ret, sel = HX8238_PARALLEL;

	if (device_property_present(dev, "bus-format") &&
	    device_property_read_u32(dev, "bus-format", &panel->bus_format))
		panel->bus_format = 0;

	switch (panel->bus_format) {
	case MEDIA_BUS_FMT_RGB888_1X24:
		break;
	case MEDIA_BUS_FMT_RGB666_1X18:
	case MEDIA_BUS_FMT_RGB666_1X24_CPADHI:
	case MEDIA_BUS_FMT_RGB565_1X16:
		panel->bpc = 6;
		break;
	case MEDIA_BUS_FMT_RGB888_3X8:
		sel = HX8238_SERIAL;
		break;
	case MEDIA_BUS_FMT_UYVY8_2X8:
	case MEDIA_BUS_FMT_VYUY8_2X8:
		return hx8238_parse_ccir(hx, panel);
	default:
		return dev_err_probe(dev, -EINVAL,
				     "bus-format: %#x is none of RGB888_1X24, RGB666_1X18, RGB666_1X24_CPADHI, RGB565_1X16, RGB888_3X8, UYVY8_2X8, VYUY8_2X8\n",
				     panel->bus_format);
	}

	if (device_property_present(dev, "hyes,bt656") ||
	    device_property_present(dev, "hyes,tv-standard") ||
	    device_property_present(dev, "hyes,active-pixels"))
		return dev_err_probe(dev, -EINVAL, "bus-format: the hyes, properties need YUV\n");

	ret = hx8238_check_mode(hx, panel);
	/* The host triples the clock. Only 19.5 MHz is printed for it. */
	if (sel == HX8238_SERIAL)
		panel->num_modes = 1;

	return ret ?: sel;
}
