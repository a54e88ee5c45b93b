/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * CONFIG_DRM_PANEL_DATASHEET_REBIND: lets a panel's driver leave and return while its
 * host stays bound, and powers the panel down at reboot.
 *
 * Two things stand in the way. Hosts and bridges keep a plain pointer to their
 * drm_panel, and the panel bridge keeps its connector in the devres of that panel's
 * device. So they get a proxy: a drm_panel on a device of its own, which passes each
 * call on to the driver and outlasts it. And only the host can stop the video, which
 * has to stop before the supply does. So we commit a state in which the output is off.
 */
#ifndef DATASHEET_REBIND_H
#define DATASHEET_REBIND_H

#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include "../options.h"

struct drm_crtc_commit;

/**
 * struct ds_proxy - the drm_panel that hosts get
 * @base: the DRM panel
 * @orientation: that of the last driver
 * @node: in the list of all proxies. That list's lock also protects the next four.
 * @path: the path of the panel's node, by which a returning driver finds its proxy
 * @connector_type: a driver of another type cannot use this proxy
 * @owner: the device that is being probed or is bound, or NULL
 * @was_added: DRM has known of this panel, so a host may point at it
 * @lock: protects the fields from here to @modes_changed. It is held during each
 *	call that is passed on, so that the driver cannot leave in the middle of one.
 * @core: the driver's panel, or NULL while it is away
 * @prepared: the host has called prepare, and not yet unprepare
 * @enabled: the host has called enable, and not yet disable
 * @num_cards: how many cards have asked for modes and are not yet freed
 * @card: the last of them, or NULL once that one is freed
 * @connector: the panel's connector on @card
 * @modes: the modes to offer while the driver is away, as DRM would make some up
 * @num_modes: the number of @modes
 * @modes_changed: the driver that has returned offers other modes than the last one
 * @our_stop: the commit with which we switched the output off, with a reference. It is
 *	NULL unless we owe the client its picture back. Only commit.c changes it.
 * @work: switches the output off, and then on again unless @stopping
 * @stopping: the driver is leaving, or the system is going down
 * @pm_notifier: keeps @our_stop valid across a suspend
 * @reboot_notifier: registered while there is a driver
 */
struct ds_proxy {
	struct drm_panel base;
	enum drm_panel_orientation orientation;

	struct list_head node;
	const char *path;
	int connector_type;
	struct device *owner;
	bool was_added;

	struct mutex lock; /* see above */
	struct ds_core *core;
	bool prepared;
	bool enabled;
	unsigned int num_cards;
	struct drm_device *card;
	struct drm_connector *connector;
	struct drm_display_mode modes[DS_MAX_MODES];
	unsigned int num_modes;
	bool modes_changed;

	struct drm_crtc_commit *our_stop;
	struct work_struct work;
	bool stopping;
	struct notifier_block pm_notifier;
	struct notifier_block reboot_notifier;
};

/**
 * enum ds_output_action - what to do with the panel's output
 * @DS_OUTPUT_STOP: switch it off if it is on, and remember that we did
 * @DS_OUTPUT_RESTART: switch it on again if we stopped it, unless a client has
 *	blanked it since
 * @DS_OUTPUT_ABANDON: forget that we stopped it
 * @DS_OUTPUT_SUSPEND: check for a client's blanking now, as the commits of a suspend
 *	and a resume will hide it
 * @DS_OUTPUT_RESUME: do not mistake those commits for a client's
 */
enum ds_output_action {
	DS_OUTPUT_STOP,
	DS_OUTPUT_RESTART,
	DS_OUTPUT_ABANDON,
	DS_OUTPUT_SUSPEND,
	DS_OUTPUT_RESUME,
};

/* commit.c */
int ds_output_update(struct ds_proxy *proxy, struct drm_connector *connector,
		     enum ds_output_action action);
void ds_output_forget(struct ds_proxy *proxy);

/* card.c */
void ds_card_init(struct ds_proxy *proxy);
void ds_card_learn(struct ds_proxy *proxy, struct drm_connector *connector);
bool ds_card_may_hold_proxy(struct ds_proxy *proxy);
void ds_card_stop_output(struct ds_proxy *proxy);

#endif
