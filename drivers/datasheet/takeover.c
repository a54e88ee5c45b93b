// SPDX-License-Identifier: GPL-2.0-only
/* Gets the parts around a panel at probe, and takes them over as the boot loader left them. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/pinctrl/consumer.h>

#include "core.h"

/* gpiod_get_direction() returns this for an input. */
#define DS_GPIO_INPUT	1

/**
 * ds_panel_get_gpio() - get an optional GPIO and leave it as it is
 * @panel: the panel, being probed
 * @name: the property without its "-gpios"
 *
 * Return: the GPIO, NULL if there is none, or an error pointer, reported.
 */
struct gpio_desc *ds_panel_get_gpio(struct ds_panel *panel, const char *name)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(panel->base.dev, name, GPIOD_ASIS);

	if (IS_ERR(gpio))
		dev_err_probe(panel->base.dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);

	return gpio;
}
EXPORT_SYMBOL_GPL(ds_panel_get_gpio);

/**
 * ds_gpio_is_driven_inactive() - look for a boot loader's hand on a pin
 * @gpio: from ds_panel_get_gpio()
 *
 * A pin that only floats to that level is no sign of a picture.
 *
 * Return: true for an output at its inactive level, and for a tied pin.
 */
bool ds_gpio_is_driven_inactive(struct gpio_desc *gpio)
{
	return !gpio ||
	       (gpiod_get_direction(gpio) != DS_GPIO_INPUT && !gpiod_get_value_cansleep(gpio));
}
EXPORT_SYMBOL_GPL(ds_gpio_is_driven_inactive);

/* Not the "default" state: the driver core selects that one before probe. */
static int ds_get_pins(struct ds_panel *panel)
{
	struct device *dev = panel->base.dev;
	int ret;

	if (of_property_match_string(dev->of_node, "pinctrl-names", "active") < 0)
		return 0;

	panel->pinctrl = devm_pinctrl_get(dev);
	ret = PTR_ERR_OR_ZERO(panel->pinctrl);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the pinctrl states\n");

	panel->pins_active = pinctrl_lookup_state(panel->pinctrl, "active");
	panel->pins_inactive = pinctrl_lookup_state(panel->pinctrl, "inactive");
	if (IS_ERR(panel->pins_active) || IS_ERR(panel->pins_inactive))
		return dev_err_probe(dev, -EINVAL, "pinctrl-names: need active and inactive\n");

	return 0;
}

/* Without a backlight to look at, the boot loader's word for it will do. */
static bool ds_shows_a_picture(struct ds_panel *panel)
{
	struct device_node *framebuffer;
	bool shown;

	if (!ds_supply_is_on(panel) || !ds_gpio_is_driven_inactive(panel->reset))
		return false;
	if (panel->backlight)
		return backlight_get_brightness(panel->backlight);

	framebuffer = of_find_compatible_node(NULL, NULL, "simple-framebuffer");
	shown = of_device_is_available(framebuffer);
	of_node_put(framebuffer);

	return shown;
}

static void ds_note_doubts(struct ds_panel *panel)
{
	static const enum ds_interval of_video[] = {
		DS_SUPPLY_RISE, DS_SUPPLY_TO_VIDEO_MAX, DS_INPUTS_TO_SUPPLY_OFF,
		DS_VIDEO_TO_SUPPLY_OFF_MAX,
	};
	struct ds_supplies *supplies = &panel->supplies;
	const char *why = NULL;
	int i;

	for (i = 0; i < DS_MAX_SUPPLIES && !supplies->enable; i++)
		if (supplies->rails[i].opaque)
			why = "the supply's switch is in its parent, which others may keep on";
	ds_interval_doubt(panel, DS_OFF_TIME, why);

	if (!why && !panel->gate)
		why = "nothing in the device tree is known to keep video from the unpowered panel";
	for (i = 0; i < ARRAY_SIZE(of_video); i++)
		ds_interval_doubt(panel, of_video[i], why);

	if (!panel->reset)
		ds_interval_doubt(panel, DS_RESET_PULSE, "there is no reset-gpios");
	if (!panel->backlight) {
		ds_interval_doubt(panel, DS_VIDEO_TO_BACKLIGHT, "the node names no backlight");
		ds_interval_doubt(panel, DS_BACKLIGHT_TO_VIDEO_OFF, "the node names no backlight");
	}
}

/* Get every supplier, and see whether the boot loader left the panel lit. */
int ds_claim_get(struct ds_panel *panel)
{
	struct device *dev = panel->base.dev;
	int ret;

	panel->supplies.enable = ds_panel_get_gpio(panel, "enable");
	if (IS_ERR(panel->supplies.enable))
		return PTR_ERR(panel->supplies.enable);

	if (panel->desc->limits[DS_RESET_PULSE].us)
		panel->reset = ds_panel_get_gpio(panel, "reset");
	if (IS_ERR(panel->reset))
		return PTR_ERR(panel->reset);

	panel->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(panel->backlight))
		return dev_err_probe(dev, PTR_ERR(panel->backlight), "cannot get backlight\n");

	ret = ds_get_pins(panel) ?: ds_supply_get(panel);
	if (ret)
		return ret;

	panel->gate = ds_host_gate(dev) ?: panel->pinctrl ? DS_GATE_BETWEEN : DS_GATE_UNKNOWN;
	panel->inherited = ds_shows_a_picture(panel);
	ds_note_doubts(panel);

	return 0;
}

/* Drive the pins and supplies: as they are for an inherited panel, otherwise to off. */
int ds_claim_take(struct ds_panel *panel)
{
	static const enum ds_interval of_power_on[] = {
		DS_OFF_TIME, DS_SUPPLY_RISE, DS_SUPPLY_TO_VIDEO_MAX, DS_RESET_PULSE,
		DS_RESET_TO_WAKE, DS_VIDEO_TO_BACKLIGHT,
	};
	bool lit = panel->inherited;
	int i, ret;

	if (!lit)
		ds_backlight_off(panel);

	ret = gpiod_direction_output(panel->reset, !lit);
	if (ret)
		return dev_err_probe(panel->base.dev, ret, "cannot drive reset-gpios\n");

	if (!lit)
		ds_rest(panel, true);
	ret = ds_select_pins(panel, lit ? panel->pins_active : panel->pins_inactive);
	if (ret)
		return ret;

	panel->state = lit ? DS_LIT : DS_OFF;
	for (i = 0; i < ARRAY_SIZE(of_power_on) && lit; i++)
		ds_interval_rule(panel, of_power_on[i], DS_NOT_JUDGED,
				 "this cycle began before the driver's probe");

	ret = ds_supply_claim(panel);
	if (ret)
		ds_power_retire(panel, false);

	return ret;
}
