// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel as a cooling device, whose state is the percentage that it takes
 * off the backlight's greatest brightness.
 *
 * The backlight class has no cap. Lowering max_brightness would lose what user
 * space asks for meanwhile, so the cap goes between the class and the driver.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/thermal.h>

#include "../compat.h"
#include "core.h"

#define DS_MAX_COOLING	100

/* The backlight's ops_lock guards it. */
struct ds_cooling {
	struct backlight_device *backlight;
	const struct backlight_ops *drivers;
	const struct backlight_ops capping;
	unsigned long state;
};

static struct ds_cooling *to_cooling(struct backlight_device *backlight)
{
	return container_of(backlight->ops, struct ds_cooling, capping);
}

static int ds_capped(struct backlight_device *backlight)
{
	u64 most = (u64)backlight->props.max_brightness *
		   (DS_MAX_COOLING - to_cooling(backlight)->state);

	return min_t(int, backlight->props.brightness, div_u64(most, DS_MAX_COOLING));
}

static int ds_capping_update(struct backlight_device *backlight)
{
	int asked = backlight->props.brightness, ret;

	backlight->props.brightness = ds_capped(backlight);
	ret = to_cooling(backlight)->drivers->update_status(backlight);
	backlight->props.brightness = asked;

	return ret;
}

static int ds_cooling_get_max(struct thermal_cooling_device *cdev, unsigned long *state)
{
	*state = DS_MAX_COOLING;

	return 0;
}

static int ds_cooling_get(struct thermal_cooling_device *cdev, unsigned long *state)
{
	struct ds_cooling *cooling = cdev->devdata;

	*state = READ_ONCE(cooling->state);

	return 0;
}

/* An update keeps the backlight's blanking, so this never lights it. */
static int ds_cooling_set(struct thermal_cooling_device *cdev, unsigned long state)
{
	struct ds_cooling *cooling = cdev->devdata;
	int ret;

	if (state > DS_MAX_COOLING)
		return -EINVAL;

	mutex_lock(&cooling->backlight->ops_lock);
	WRITE_ONCE(cooling->state, state);
	ret = backlight_update_status(cooling->backlight);
	mutex_unlock(&cooling->backlight->ops_lock);

	return ret;
}

static const struct thermal_cooling_device_ops ds_cooling_ops = {
	.get_max_state = ds_cooling_get_max,
	.get_cur_state = ds_cooling_get,
	.set_cur_state = ds_cooling_set,
};

static void ds_cooling_remove_cap(void *data)
{
	struct ds_cooling *cooling = data;

	mutex_lock(&cooling->backlight->ops_lock);
	if (cooling->backlight->ops == &cooling->capping)
		cooling->backlight->ops = cooling->drivers;
	mutex_unlock(&cooling->backlight->ops_lock);
}

/* Under ops_lock. No backlight of a device tree has a use for the other operations. */
static struct ds_cooling *ds_cooling_insert_cap(struct device *dev,
						struct backlight_device *backlight)
{
	const struct ds_cooling initial = {
		.backlight = backlight,
		.drivers = backlight->ops,
		.capping = {
			.options = backlight->ops->options,
			.update_status = ds_capping_update,
			.get_brightness = backlight->ops->get_brightness ?: ds_capped,
		},
	};
	struct ds_cooling *cooling = devm_kmemdup(dev, &initial, sizeof(initial), GFP_KERNEL);

	if (!cooling)
		return ERR_PTR(-ENOMEM);

	backlight->ops = &cooling->capping;

	return cooling;
}

int ds_cooling_register(struct device *dev, struct backlight_device *backlight)
{
	struct thermal_cooling_device *cdev;
	struct ds_cooling *cooling = NULL;
	int ret;

	if (!IS_ENABLED(CONFIG_THERMAL_OF) ||
	    !of_find_property(dev->of_node, "#cooling-cells", NULL))
		return 0;

	if (backlight) {
		mutex_lock(&backlight->ops_lock);
		if (backlight->ops && backlight->ops->update_status &&
		    backlight->ops->update_status != ds_capping_update)
			cooling = ds_cooling_insert_cap(dev, backlight);
		mutex_unlock(&backlight->ops_lock);
	}
	if (!cooling)
		dev_warn(dev, "#cooling-cells: the panel has no backlight of its own to cap\n");
	if (IS_ERR_OR_NULL(cooling))
		return PTR_ERR_OR_ZERO(cooling);

	ret = devm_add_action_or_reset(dev, ds_cooling_remove_cap, cooling);
	if (ret)
		return ret;

	cdev = devm_thermal_of_child_cooling_device_register(dev, dev->of_node, "panel-backlight",
							     cooling, &ds_cooling_ops);

	return IS_ERR(cdev) ? dev_err_probe(dev, PTR_ERR(cdev), "cannot be a cooling device\n") : 0;
}
