// SPDX-License-Identifier: GPL-2.0-only
/* A DDC bus with an EDID ROM. The datasheet prints no EDID, so this one is made up. */

#include <linux/export.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "sim.h"

/**
 * sim_set_edid() - fill the ROM with an EDID of one 768-line mode
 * @vendor: three capitals
 * @clock_khz: the mode's clock
 * @width: its width
 * @htotal: its clocks a line
 * @vtotal: its lines a frame
 */
void sim_set_edid(const char *vendor, u32 clock_khz, u32 width, u32 htotal, u32 vtotal)
{
	u16 id = (vendor[0] - '@') << 10 | (vendor[1] - '@') << 5 | (vendor[2] - '@');
	struct edid *edid = (struct edid *)panel_sim.edid;
	int i;

	*edid = (struct edid){
		.header = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 },
		.mfg_id = { id >> 8, id },
		.version = 1,
		.revision = 3,
		.input = DRM_EDID_INPUT_DIGITAL,
		.width_cm = 30,
		.height_cm = 23,
		.features = DRM_EDID_FEATURE_PREFERRED_TIMING,
		.established_timings.t1 = BIT(5),	/* 640x480, which the panel cannot show */
		.detailed_timings[0] = {
			.pixel_clock = cpu_to_le16(clock_khz / 10),
			.data.pixel_data = {
				.hactive_lo = width,
				.hblank_lo = htotal - width,
				.hactive_hblank_hi = width >> 8 << 4 | (htotal - width) >> 8,
				.vblank_lo = vtotal - 768,
				.vactive_vblank_hi = 768 >> 8 << 4,
				.hsync_offset_lo = 24,
				.hsync_pulse_width_lo = 100,
				.vsync_offset_pulse_width_lo = 0x34,
				.misc = 0x18,	/* separate syncs, active low */
			},
		},
	};

	for (i = 0; i < EDID_LENGTH - 1; i++)
		edid->checksum -= panel_sim.edid[i];
	panel_sim.has_edid = true;
}
EXPORT_SYMBOL_GPL(sim_set_edid);

static int sim_ddc_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	unsigned int offset = 0;
	int i, byte;

	for (i = 0; i < num; i++) {
		if (!panel_sim.has_edid || msgs[i].addr != DDC_ADDR)
			return -ENXIO;

		for (byte = 0; byte < msgs[i].len; byte++)
			if (msgs[i].flags & I2C_M_RD)
				msgs[i].buf[byte] = panel_sim.edid[offset++ % EDID_LENGTH];
			else
				offset = msgs[i].buf[0];
	}

	return num;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

int sim_add_i2c_bus(struct platform_device *pdev, struct i2c_algorithm *algorithm)
{
	struct i2c_adapter *adapter = devm_kzalloc(&pdev->dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	adapter->owner = THIS_MODULE;
	algorithm->functionality = sim_i2c_functionality;
	adapter->algo = algorithm;
	adapter->dev.parent = &pdev->dev;
	adapter->dev.of_node = pdev->dev.of_node;
	strscpy(adapter->name, "panel-sim", sizeof(adapter->name));

	return devm_i2c_add_adapter(&pdev->dev, adapter);
}

int sim_ddc_probe(struct platform_device *pdev)
{
	static struct i2c_algorithm algorithm = { .master_xfer = sim_ddc_xfer };

	return sim_add_i2c_bus(pdev, &algorithm);
}
