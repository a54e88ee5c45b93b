// SPDX-License-Identifier: GPL-2.0-only
/* Finds which of the HT3503LH's input formats the board uses, and the mode that goes with it. */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/media-bus-format.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/string.h>

#include "hx8238.h"
#include "../panel-datasheet.h"

/*
 * The CCIR inputs take television timings. Their modes count pixels, each of which is
 * two clocks on the bus. The clocks are those of 1.5, and the active lines those of
 * 2-3-1. The totals are inferred from the television standards. The porches and sync
 * pulses are assumed to be twice those of the RGB input, to suit R17h.
 */
static void hx8238_fill_ccir_mode(struct videomode *vm, u32 width, u32 height)
{
	bool ntsc = height == 480;
	u32 vtotal = ntsc ? 525 : 625;
	u32 htotal = ntsc ? 858 : 864;

	vm->pixelclock = 13500000;
	if (width == 640) {
		vm->pixelclock = 12270000;
		htotal = 780;
	}

	vm->hactive = width;
	vm->hsync_len *= 2;
	vm->hback_porch *= 2;
	vm->hfront_porch = htotal - width - vm->hsync_len - vm->hback_porch;
	vm->vactive = height;
	vm->vsync_len *= 2;
	vm->vback_porch *= 2;
	vm->vfront_porch = vtotal - height - vm->vsync_len - vm->vback_porch;
	vm->flags |= DISPLAY_FLAGS_INTERLACED;
}

/* Returns the value for the SEL field, or a negative error code. */
static int hx8238_parse_ccir(struct hx8238 *hx, struct ds_panel *panel)
{
	static const char * const standards[] = { "ntsc", "pal", "pal-280" };
	static const u16 lines[] = { 480, 576, 560 };
	struct device *dev = panel->base.dev;
	bool mode_a = panel->bus_format == MEDIA_BUS_FMT_VYUY8_2X8;
	bool bt656 = device_property_read_bool(dev, "hyes,bt656");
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
	hx8238_fill_ccir_mode(&panel->modes[0], width, lines[standard]);

	/* PALM chooses between 288 and 280 lines in each field. */
	if (lines[standard] == 560)
		*hx8238_value(hx, HX8238_INPUT) &= ~HX8238_PALM;

	if (bt656)
		return wide ? HX8238_CCIR656_720 : HX8238_CCIR656_640;
	if (mode_a)
		return wide ? HX8238_YUV_A_720 : HX8238_YUV_A_640;

	return wide ? HX8238_YUV_B_720 : HX8238_YUV_B_640;
}

/* The registers cannot express every mode that the timing table allows. */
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

/* Returns the value for the SEL field, or a negative error code. */
int hx8238_parse_input(struct hx8238 *hx, struct ds_panel *panel)
{
	struct device *dev = panel->base.dev;
	int ret, sel = HX8238_PARALLEL;

	/* A malformed property counts as format 0, which is refused below. */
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
	if (ret)
		return ret;

	/*
	 * Offer only the first mode for serial RGB. The host triples the clock, and the
	 * datasheet prints only 19.5 MHz as typical.
	 */
	if (sel == HX8238_SERIAL)
		panel->num_modes = 1;

	return sel;
}
