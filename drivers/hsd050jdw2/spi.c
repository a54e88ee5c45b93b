// SPDX-License-Identifier: GPL-2.0-only
/* Probes an HSD050JDW2 that is on an SPI bus. */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "spi.h"

#define HSD_LAST_ADDRESS	0x1f
#define HSD_OTP_PAGE		0x15	/* borrowed; this page programs the OTP */

/* Enable the diagnostics. Returns NULL, or the reason why that cannot be done. */
static const char *hsd_configure(struct hsd050jdw2_diag *diag)
{
	struct device *dev = &diag->chip.spi->dev;
	int count = device_property_count_u32(dev, "hannstar,auto-reload");
	enum { PAGE, ADDRESS, OFF, ON, CELLS };
	u32 cells[CELLS];

	if (count < 0)
		return "hannstar,auto-reload is not set";

	if (count != CELLS ||
	    device_property_read_u32_array(dev, "hannstar,auto-reload", cells, CELLS) ||
	    (cells[OFF] | cells[ON]) > U8_MAX || cells[OFF] == cells[ON])
		return "hannstar,auto-reload must be <page address off on>";

	/* Refuse the page selector, the OTP page and any register that has another known use. */
	if (cells[PAGE] >= HSD_OTP_PAGE || !cells[ADDRESS] || cells[ADDRESS] > HSD_LAST_ADDRESS ||
	    hsd_chip_desc.readable(dev, PANEL_REG(cells[PAGE], cells[ADDRESS])))
		return "hannstar,auto-reload names a register that must not be written";

	if (!diag->panel->reset)
		return "they need reset-gpios";

	if (panel_chip_setup_bus(&diag->chip))
		return "the bus cannot be set up";

	diag->reload.reg = PANEL_REG(cells[PAGE], cells[ADDRESS]);
	diag->reload.off = cells[OFF];
	diag->reload.on = cells[ON];
	diag->chip.expected = hsd_printed_table;
	diag->enabled = true;

	return NULL;
}

static int hsd_spi_probe(struct spi_device *spi)
{
	struct hsd050jdw2_diag *diag;
	struct ds_panel *panel;
	const char *obstacle;
	int ret;

	panel = hsd050jdw2_create(&spi->dev);
	if (IS_ERR(panel))
		return PTR_ERR(panel);

	diag = devm_kzalloc(&spi->dev, sizeof(*diag), GFP_KERNEL);
	if (!diag)
		return -ENOMEM;

	diag->panel = panel;
	diag->published = HSD_FLAGS_UNKNOWN;
	hsd_list_watched_regs(diag);

	ret = panel_chip_init(&diag->chip, spi, &hsd_chip_desc, &panel->lock);
	if (ret)
		return ret;

	obstacle = hsd_configure(diag);
	if (obstacle)
		dev_notice(&spi->dev, "no diagnostics: %s\n", obstacle);

	ret = hsd050jdw2_register(panel, diag);
	if (ret)
		return ret;

	panel_chip_add_debugfs(&diag->chip, panel->debugfs);

	return 0;
}

static const struct attribute_group *hsd_groups[] = {
	&panel_health_group,
	&hsd050jdw2_flag_group,
	NULL
};

static const struct spi_device_id hsd_spi_ids[] = {
	{ .name = "hsd050jdw2" },
	{ }
};
MODULE_DEVICE_TABLE(spi, hsd_spi_ids);

static struct spi_driver hsd_spi_driver = {
	.probe = hsd_spi_probe,
	.id_table = hsd_spi_ids,
	.driver = {
		.name = "panel-hannstar-hsd050jdw2",
		.of_match_table = hsd050jdw2_of_match,
		.dev_groups = hsd_groups,
	},
};

int hsd050jdw2_spi_register(void)
{
	return spi_register_driver(&hsd_spi_driver);
}

void hsd050jdw2_spi_unregister(void)
{
	spi_unregister_driver(&hsd_spi_driver);
}
