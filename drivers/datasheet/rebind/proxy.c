// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hosts and bridges keep a bare pointer to their drm_panel, and the panel
 * bridge puts its connector in the devres of that panel's device. So they get a
 * socket: a drm_panel on a device of its own, which passes each call on to the
 * driver that is plugged in. It stays for as long as a host may point at it,
 * and a driver that returns plugs into it again.
 */

#include <linux/device.h>
#include <linux/idr.h>
#include <linux/list.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/workqueue.h>

#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_managed.h>
#include <drm/drm_modes.h>
#include <drm/drm_probe_helper.h>

#include "../../compat.h"
#include "../core.h"

struct ds_socket {
	struct drm_panel base;
	struct delayed_work relight;
	struct work_struct stop;
	/* Those two never run together, and share this. */
	bool stopped_host;
	enum drm_panel_orientation orientation;

	/* Under ds_sockets_lock */
	struct list_head node;
	const char *path;
	struct device *owner;
	int id;
	int connector_type;
	bool offered;

	struct mutex lock; /* guards the rest, and is held across each call */
	struct drm_panel *panel;
	/* The cards that have asked for modes and are not yet freed, and the last of them */
	unsigned int cards;
	struct drm_device *card;
	struct drm_connector *connector;
	/* For an empty socket to offer, or DRM would make some up */
	struct drm_display_mode modes[DS_MAX_MODES];
	unsigned int num_modes;
	bool modes_changed;
};

static LIST_HEAD(ds_sockets);
static DEFINE_MUTEX(ds_sockets_lock);
static DEFINE_IDA(ds_socket_ids);

static struct ds_socket *to_socket(struct drm_panel *base)
{
	return container_of(base, struct ds_socket, base);
}

/* Returns the driver's panel, which stays until ds_socket_leave(), or NULL. */
static struct drm_panel *ds_socket_enter(struct drm_panel *base)
{
	mutex_lock(&to_socket(base)->lock);

	return to_socket(base)->panel;
}

static int ds_socket_leave(struct drm_panel *base, int ret)
{
	mutex_unlock(&to_socket(base)->lock);

	return ret;
}

/* An empty socket succeeds, so that the DRM core's idea of its state stays the host's. */
static int ds_socket_prepare(struct drm_panel *base)
{
	struct drm_panel *panel = ds_socket_enter(base);

	return ds_socket_leave(base, panel ? panel->funcs->prepare(panel) : 0);
}

static int ds_socket_enable(struct drm_panel *base)
{
	struct drm_panel *panel = ds_socket_enter(base);

	return ds_socket_leave(base, panel ? panel->funcs->enable(panel) : 0);
}

static int ds_socket_disable(struct drm_panel *base)
{
	struct drm_panel *panel = ds_socket_enter(base);

	return ds_socket_leave(base, panel ? panel->funcs->disable(panel) : 0);
}

static int ds_socket_unprepare(struct drm_panel *base)
{
	struct drm_panel *panel = ds_socket_enter(base);

	return ds_socket_leave(base, panel ? panel->funcs->unprepare(panel) : 0);
}

static void ds_socket_forget_card(struct drm_device *card, void *data)
{
	struct ds_socket *socket = data;

	device_link_remove(card->dev, socket->base.dev);
	mutex_lock(&socket->lock);
	if (socket->card == card)
		socket->card = NULL;
	socket->cards--;
	mutex_unlock(&socket->lock);
}

static void ds_socket_learn_card(struct ds_socket *socket, struct drm_connector *connector)
{
	struct drm_device *card = connector->dev;

	if (socket->card != card) {
		if (drmm_add_action(card, ds_socket_forget_card, socket))
			return;
		socket->card = card;
		socket->cards++;
		/* The host suspends before the panel's bus and supplies. This unbinds nothing. */
		device_link_add(card->dev, socket->base.dev, DL_FLAG_STATELESS);
	}
	socket->connector = connector;
}

static void ds_socket_keep_modes(struct ds_socket *socket, struct drm_connector *connector)
{
	struct drm_display_mode *mode, *kept = socket->modes;

	list_for_each_entry(mode, &connector->probed_modes, head) {
		if (kept == socket->modes + DS_MAX_MODES)
			break;
		socket->modes_changed |= !drm_mode_equal(kept, mode);
		drm_mode_copy(kept++, mode);
	}
	socket->num_modes = kept - socket->modes;
}

static int ds_socket_get_modes(struct drm_panel *base, struct drm_connector *connector)
{
	struct ds_socket *socket = to_socket(base);
	struct drm_display_mode *mode;
	int count = 0;

	mutex_lock(&socket->lock);
	ds_socket_learn_card(socket, connector);
	if (socket->panel) {
		count = socket->panel->funcs->get_modes(socket->panel, connector);
		ds_socket_keep_modes(socket, connector);
	} else {
		for (; count < socket->num_modes; count++) {
			mode = drm_mode_duplicate(connector->dev, &socket->modes[count]);
			if (!mode)
				break;
			drm_mode_probed_add(connector, mode);
		}
	}
	mutex_unlock(&socket->lock);

	return count;
}

static enum drm_panel_orientation ds_socket_get_orientation(struct drm_panel *base)
{
	return to_socket(base)->orientation;
}

static const struct drm_panel_funcs ds_socket_funcs = {
	.prepare = ds_socket_prepare,
	.enable = ds_socket_enable,
	.disable = ds_socket_disable,
	.unprepare = ds_socket_unprepare,
	.get_modes = ds_socket_get_modes,
	.get_orientation = ds_socket_get_orientation,
};

/* A card is unregistered before its connectors go. */
static struct drm_connector *ds_socket_connector(struct ds_socket *socket)
{
	lockdep_assert_held(&socket->lock);

	return socket->card && socket->card->registered ? socket->connector : NULL;
}

void ds_socket_show_connector(struct ds_socket *socket, struct seq_file *s)
{
	struct drm_connector *connector;

	mutex_lock(&socket->lock);
	connector = ds_socket_connector(socket);
	if (connector)
		seq_printf(s, "card%d-%s\n", socket->card->primary->index, connector->name);
	mutex_unlock(&socket->lock);
}

/* From within a call that the socket has passed on */
void ds_socket_mode(struct ds_socket *socket, struct videomode *vm)
{
	ds_host_mode(ds_socket_connector(socket), vm);
}

static int ds_socket_switch(struct ds_socket *socket, struct drm_connector *connector, bool on)
{
	int ret = ds_host_switch(connector, on);

	if (ret && ret != -ENODEV && ret != -EALREADY)
		dev_err(socket->base.dev, "cannot switch %s: %pe\n", connector->name, ERR_PTR(ret));

	return ret;
}

/* The commits call back into the socket, so they run without its lock. */
static void ds_socket_switch_host(struct ds_socket *socket, struct drm_connector *connector,
				  bool relight)
{
	/* A host that started its video for an empty socket has to start again too. */
	int ret = ds_socket_switch(socket, connector, false);

	socket->stopped_host |= !ret;
	if (!relight)
		return;

	/* This may be another panel. If the old mode is not its own, a client has to choose. */
	ds_host_probe(connector);
	if (READ_ONCE(socket->modes_changed))
		ret = -ENODEV;
	else if (socket->stopped_host)
		ret = ds_socket_switch(socket, connector, true);
	if (ret == -ENODEV)
		drm_kms_helper_hotplug_event(connector->dev);
	socket->stopped_host = false;
}

/*
 * Some hosts free their connectors at unbind, which their device's lock holds off.
 * To wait for that lock could deadlock, as it is the panel's that stops the host.
 */
static void ds_socket_visit_host(struct ds_socket *socket, bool relight)
{
	struct drm_connector *connector;
	struct drm_device *card;
	bool locked;

	mutex_lock(&socket->lock);
	connector = ds_socket_connector(socket);
	card = socket->card;
	if (connector)
		drm_dev_get(card);
	mutex_unlock(&socket->lock);
	if (!connector)
		return;

	locked = device_trylock(card->dev);
	if (relight && !locked)
		queue_delayed_work(system_freezable_wq, &socket->relight, HZ / 10);
	else if (card->registered)
		ds_socket_switch_host(socket, connector, relight);
	if (locked)
		device_unlock(card->dev);
	drm_dev_put(card);
}

static void ds_socket_relight(struct work_struct *work)
{
	ds_socket_visit_host(container_of(work, struct ds_socket, relight.work), true);
}

static void ds_socket_stop(struct work_struct *work)
{
	ds_socket_visit_host(container_of(work, struct ds_socket, stop), false);
}

/*
 * Have a host that still drives the panel switch that output off, in its usual
 * order. A worker does it, as a signal to the caller would abort the commit.
 */
void ds_socket_stop_host(struct ds_socket *socket)
{
	cancel_delayed_work_sync(&socket->relight);
	queue_work(system_long_wq, &socket->stop);
	flush_work(&socket->stop);
}

static struct ds_socket *ds_socket_create(const char *path, int connector_type)
{
	int id = ida_alloc(&ds_socket_ids, GFP_KERNEL);
	struct ds_socket *socket;
	struct device *dev;
	char name[32];

	if (id < 0)
		return ERR_PTR(id);

	snprintf(name, sizeof(name), "panel-datasheet.%d", id);
	dev = root_device_register(name);
	if (IS_ERR(dev)) {
		ida_free(&ds_socket_ids, id);
		return ERR_CAST(dev);
	}

	path = devm_kstrdup(dev, path, GFP_KERNEL);
	socket = devm_drm_panel_alloc(dev, struct ds_socket, base, &ds_socket_funcs,
				      connector_type);
	if (!path || IS_ERR(socket)) {
		root_device_unregister(dev);
		ida_free(&ds_socket_ids, id);
		return ERR_PTR(-ENOMEM);
	}

	socket->id = id;
	socket->path = path;
	socket->connector_type = connector_type;
	mutex_init(&socket->lock);
	INIT_DELAYED_WORK(&socket->relight, ds_socket_relight);
	INIT_WORK(&socket->stop, ds_socket_stop);
	list_add(&socket->node, &ds_sockets);
	__module_get(THIS_MODULE);

	return socket;
}

static bool ds_socket_has_cards(struct ds_socket *socket)
{
	bool has_cards;

	mutex_lock(&socket->lock);
	has_cards = socket->cards;
	mutex_unlock(&socket->lock);

	return has_cards;
}

/* The driver's module still pins this one, so the last reference is never dropped here. */
static void ds_socket_put(void *data)
{
	struct ds_socket *socket = data;

	mutex_lock(&ds_sockets_lock);
	if (ds_socket_has_cards(socket) || (socket->offered && ds_host_may_hold(socket->owner))) {
		socket->owner = NULL;
	} else {
		list_del(&socket->node);
		ida_free(&ds_socket_ids, socket->id);
		root_device_unregister(socket->base.dev);
		module_put(THIS_MODULE);
	}
	mutex_unlock(&ds_sockets_lock);
}

/*
 * The socket of this device's node, until it is unbound. It goes by the path,
 * as a reference would keep an overlay's node from being removed.
 */
struct ds_socket *ds_socket_get(struct device *dev, int connector_type, bool *had_host)
{
	char *path = kasprintf(GFP_KERNEL, "%pOF", dev->of_node);
	struct ds_socket *each, *socket = NULL;
	int ret;

	if (!path)
		return ERR_PTR(-ENOMEM);

	mutex_lock(&ds_sockets_lock);
	list_for_each_entry(each, &ds_sockets, node)
		if (!each->owner && !strcmp(each->path, path) &&
		    each->connector_type == connector_type)
			socket = each;
	socket = socket ?: ds_socket_create(path, connector_type);
	if (!IS_ERR(socket))
		socket->owner = dev;
	mutex_unlock(&ds_sockets_lock);
	kfree(path);
	if (IS_ERR(socket))
		return socket;

	*had_host = ds_socket_has_cards(socket);
	ret = devm_add_action_or_reset(dev, ds_socket_put, socket);

	return ret ? ERR_PTR(ret) : socket;
}

void ds_socket_plug(struct ds_socket *socket, struct drm_panel *panel)
{
	device_link_add(socket->base.dev, panel->dev, DL_FLAG_STATELESS);
	socket->base.dev->of_node = panel->dev->of_node;
	socket->orientation = panel->funcs->get_orientation(panel);
	socket->offered = true;

	mutex_lock(&socket->lock);
	socket->panel = panel;
	socket->modes_changed = false;
	/* Not from probe, which the host's own may be waiting for. */
	if (socket->card)
		queue_delayed_work(system_freezable_wq, &socket->relight, 0);
	mutex_unlock(&socket->lock);

	drm_panel_add(&socket->base);
}

void ds_socket_unplug(struct ds_socket *socket)
{
	struct drm_panel *panel;

	mutex_lock(&socket->lock);
	panel = socket->panel;
	socket->panel = NULL;
	mutex_unlock(&socket->lock);
	if (!panel)
		return;

	drm_panel_remove(&socket->base);
	socket->base.dev->of_node = NULL;
	device_link_remove(socket->base.dev, panel->dev);
}
