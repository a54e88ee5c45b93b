// SPDX-License-Identifier: GPL-2.0-only
/* The life of a datasheet panel, from probe to removal, and what it tells DRM. */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/reboot.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#include "../compat.h"
#include "core.h"

static struct dentry *ds_debugfs_root;

static int ds_panel_add_modes(struct ds_panel *panel, struct drm_connector *connector)
{
	const struct ds_panel_desc *desc = panel->desc;
	struct drm_display_info *info = &connector->display_info;
	int i;

	for (i = 0; i < panel->num_modes; i++) {
		struct videomode vm = panel->modes[i];
		struct drm_display_mode *mode;

		if (!i && desc->read_mode)
			desc->read_mode(panel, connector, &vm);

		mode = drm_mode_create(connector->dev);
		if (!mode)
			return -ENOMEM;

		drm_display_mode_from_videomode(&vm, mode);
		mode->type = DRM_MODE_TYPE_DRIVER | (i ? 0 : DRM_MODE_TYPE_PREFERRED);
		mode->width_mm = desc->width_mm;
		mode->height_mm = desc->height_mm;
		/* Pixels are square, so the uncut glass would be this tall. */
		if (desc->timing.cut_lines && vm.vactive != desc->timing.cut_lines)
			mode->height_mm = desc->width_mm * vm.vactive / vm.hactive;
		drm_mode_probed_add(connector, mode);
	}

	/* These come last, because publishing an EDID overwrites them. */
	info->width_mm = desc->width_mm;
	info->height_mm = desc->height_mm;
	info->bpc = panel->bpc;
	drm_bus_flags_from_videomode(&panel->modes[0], &info->bus_flags);
	/*
	 * For hosts that never call get_orientation. It is too late to create
	 * the property, but the console goes by this field.
	 */
	if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = panel->orientation;

	return drm_display_info_set_bus_formats(info, &panel->bus_format, 1) ?: i;
}

static int ds_panel_get_modes(struct drm_panel *base, struct drm_connector *connector)
{
	struct ds_panel *panel = to_ds_panel(base);
	int ret = 0;

	mutex_lock(&panel->lock);
	if (!panel->retired)
		ret = ds_panel_add_modes(panel, connector);
	mutex_unlock(&panel->lock);

	return ret;
}

static enum drm_panel_orientation ds_panel_get_orientation(struct drm_panel *base)
{
	return to_ds_panel(base)->orientation;
}

static u32 ds_frame_us(const struct videomode *vm)
{
	struct drm_display_mode mode = {};

	drm_display_mode_from_videomode(vm, &mode);

	return DIV_ROUND_UP_ULL((u64)mode.htotal * mode.vtotal * USEC_PER_MSEC, mode.clock);
}

/* Of the mode that is committed, or else of the slowest one offered */
static void ds_panel_set_frame(struct ds_panel *panel)
{
	unsigned int i;

	panel->frame_us = panel->committed.pixelclock ? ds_frame_us(&panel->committed) : 0;
	for (i = 0; i < panel->num_modes && !panel->committed.pixelclock; i++)
		panel->frame_us = max(panel->frame_us, ds_frame_us(&panel->modes[i]));
}

/* A driver's own modes may be of an input that the timing table does not cover. */
static bool ds_panel_made_mode(struct ds_panel *panel, const struct videomode *vm)
{
	return !panel->mode_from_dt &&
	       !memcmp(vm, &panel->modes[0], offsetof(struct videomode, flags)) &&
	       !((vm->flags ^ panel->modes[0].flags) & DISPLAY_FLAGS_INTERLACED);
}

/* It may come from the command line, from a client, or from the host's adjustment. */
static void ds_panel_judge_mode(struct ds_panel *panel)
{
	const struct videomode *vm = &panel->committed;
	struct ds_faults faults = {};

	if (!vm->pixelclock) {
		panel->mode_verdict = DS_NOT_JUDGED;
	} else if (ds_panel_made_mode(panel, vm) ||
		   ds_mode_is_legal(&faults, &panel->desc->timing, vm)) {
		panel->mode_verdict = DS_HELD;
	} else {
		panel->mode_verdict = DS_BROKEN;
		if (strcmp(panel->mode_faults, faults.text))
			dev_warn(panel->base.dev,
				 "the mode in use: %s; use the preferred mode, and no video= option\n",
				 faults.text);
		strscpy(panel->mode_faults, faults.text, sizeof(panel->mode_faults));
	}
}

static int ds_panel_enable(struct drm_panel *base)
{
	struct ds_panel *panel = to_ds_panel(base);
	int ret;

	mutex_lock(&panel->lock);
	ds_socket_mode(panel->socket, &panel->committed);
	ds_panel_set_frame(panel);
	mutex_unlock(&panel->lock);

	ret = ds_power_enable(base);

	/* Not before: a warning on a serial console would count towards a maximum. */
	mutex_lock(&panel->lock);
	ds_panel_judge_mode(panel);
	mutex_unlock(&panel->lock);

	return ret;
}

static const struct drm_panel_funcs ds_panel_funcs = {
	.prepare = ds_power_prepare,
	.enable = ds_panel_enable,
	.disable = ds_power_disable,
	.unprepare = ds_power_unprepare,
	.get_modes = ds_panel_get_modes,
	.get_orientation = ds_panel_get_orientation,
};

static int ds_panel_parse_mapping(struct ds_panel *panel)
{
	struct device *dev = panel->base.dev;
	const char *name;
	int format;

	if (of_property_read_string(dev->of_node, "data-mapping", &name))
		return 0;

	format = drm_of_lvds_get_data_mapping(dev->of_node);
	if (format != panel->desc->bus_format && format != panel->desc->other_bus_format)
		return dev_err_probe(dev, -EINVAL, "data-mapping: this panel cannot take %s\n",
				     name);

	panel->bus_format = format;

	return 0;
}

/**
 * ds_panel_create() - read a panel's device-tree node and get what it needs
 * @dev: the device being probed
 * @desc: its datasheet
 *
 * Touches no pin, so the caller can get its own resources and still defer.
 *
 * Return: a device-managed panel, or an error pointer.
 */
struct ds_panel *ds_panel_create(struct device *dev, const struct ds_panel_desc *desc)
{
	struct ds_panel *panel;
	bool had_host;
	int ret;

	panel = devm_kzalloc(dev, sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return ERR_PTR(-ENOMEM);

	panel->base.dev = dev;
	panel->base.funcs = &ds_panel_funcs;
	mutex_init(&panel->lock);
	panel->desc = desc;
	panel->bus_format = desc->bus_format;
	panel->bpc = desc->bpc;

	ret = drm_of_get_panel_orientation(dev->of_node, &panel->orientation);
	if (ret)
		return ERR_PTR(dev_err_probe(dev, ret, "rotation: must be 0, 90, 180 or 270\n"));

	ret = ds_panel_parse_mapping(panel) ?: ds_timing_parse(panel) ?: ds_claim_get(panel);
	if (ret)
		return ERR_PTR(ret);

	panel->socket = ds_socket_get(dev, desc->connector_type, &had_host);
	if (IS_ERR(panel->socket))
		return ERR_CAST(panel->socket);

	/* The last driver switched it off, whatever a supply that is always on suggests. */
	panel->inherited &= !had_host;

	return panel;
}
EXPORT_SYMBOL_GPL(ds_panel_create);

static int ds_sequence_show(struct seq_file *s, void *unused)
{
	static const char * const states[] = {
		[DS_OFF] = "off", [DS_POWERED] = "powered", [DS_LIT] = "lit",
	};
	struct ds_panel *panel = s->private;

	mutex_lock(&panel->lock);
	seq_printf(s, "state: %s\n", panel->inherited ? "inherited" : states[panel->state]);
	ds_power_judge_lingering(panel);
	ds_interval_show_lengths(panel, s);
	mutex_unlock(&panel->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ds_sequence);

static int ds_verdicts_show(struct seq_file *s, void *unused)
{
	struct ds_panel *panel = s->private;

	mutex_lock(&panel->lock);
	ds_power_judge_lingering(panel);
	ds_interval_show_verdicts(panel, s);
	ds_show_verdict(s, "supply-voltage", panel->supplies.voltage,
			panel->supplies.voltage_reason);
	ds_show_verdict(s, "mode", panel->mode_verdict,
			panel->mode_verdict ? panel->mode_faults : "no host has told of one");
	mutex_unlock(&panel->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ds_verdicts);

static int ds_connector_show(struct seq_file *s, void *unused)
{
	ds_socket_show_connector(s->private, s);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ds_connector);

/*
 * A legal power-down needs the host, the bridges and the panel's buses all
 * working. Reboot notifiers run before the first of them is shut down.
 */
static int ds_panel_reboot(struct notifier_block *nb, unsigned long action, void *unused)
{
	struct ds_panel *panel = container_of(nb, struct ds_panel, reboot_notifier);

	ds_socket_stop_host(panel->socket);
	/* The boot loader cannot know when the supply was cut. */
	ds_power_retire(panel, action == SYS_RESTART);

	return NOTIFY_DONE;
}

static void ds_panel_unregister(void *data)
{
	struct ds_panel *panel = data;

	debugfs_remove(panel->debugfs);
	ds_socket_stop_host(panel->socket);
	ds_socket_unplug(panel->socket);
	/* A reboot may follow, and nobody would be left to wait then. */
	ds_power_retire(panel, true);
}

/**
 * ds_panel_register() - take over the panel's pins and offer it to DRM
 * @panel: from ds_panel_create()
 *
 * The last step of a probe that can fail. Unbinding undoes it, so the driver
 * needs no remove or shutdown callback.
 *
 * Return: zero or a negative error code.
 */
int ds_panel_register(struct ds_panel *panel)
{
	struct device *dev = panel->base.dev;
	int ret;

	ds_panel_set_frame(panel);
	ret = ds_cooling_register(dev, panel->backlight) ?: ds_claim_take(panel);
	if (ret)
		return ret;

	panel->debugfs = debugfs_create_dir(dev_name(dev), ds_debugfs_root);
	debugfs_create_file("sequence", 0444, panel->debugfs, panel, &ds_sequence_fops);
	debugfs_create_file("verdicts", 0444, panel->debugfs, panel, &ds_verdicts_fops);
	debugfs_create_file("connector", 0444, panel->debugfs, panel->socket, &ds_connector_fops);

	panel->reboot_notifier.notifier_call = ds_panel_reboot;
	ret = devm_add_action_or_reset(dev, ds_panel_unregister, panel) ?:
	      devm_register_reboot_notifier(dev, &panel->reboot_notifier);
	if (!ret)
		ds_socket_plug(panel->socket, &panel->base);

	return ret;
}
EXPORT_SYMBOL_GPL(ds_panel_register);

/**
 * ds_panel_probe() - the whole probe of a panel that has no code of its own
 * @pdev: a device whose match data is a &struct ds_panel_desc
 *
 * Return: zero or a negative error code.
 */
int ds_panel_probe(struct platform_device *pdev)
{
	const struct ds_panel_desc *desc = device_get_match_data(&pdev->dev);
	struct ds_panel *panel;

	if (!desc)
		return -ENODEV;

	panel = ds_panel_create(&pdev->dev, desc);

	return PTR_ERR_OR_ZERO(panel) ?: ds_panel_register(panel);
}
EXPORT_SYMBOL_GPL(ds_panel_probe);

static int __init ds_init(void)
{
	ds_debugfs_root = debugfs_create_dir("panel-datasheet", NULL);

	return 0;
}
subsys_initcall(ds_init);

static void __exit ds_exit(void)
{
	debugfs_remove(ds_debugfs_root);
}
module_exit(ds_exit);

MODULE_DESCRIPTION("Timing and power sequencing for datasheet panels");
MODULE_LICENSE("GPL");
