// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a panel needs of its host, and drm_panel has no call for: to learn the
 * mode, and to have the video stopped before the supply is.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_modes.h>
#include <drm/drm_modeset_lock.h>

#include "../../compat.h"
#include "../core.h"

/* The node of the device at the other end of the panel's port, with a reference, or NULL */
static struct device_node *ds_host_get_source(struct device *dev)
{
	struct device_node *endpoint = of_graph_is_present(dev->of_node) ?
				       of_graph_get_next_endpoint(dev->of_node, NULL) : NULL;
	struct device_node *np = of_graph_get_remote_endpoint(endpoint);

	of_node_put(endpoint);
	while (np && !of_find_property(np, "compatible", NULL))
		np = of_get_next_parent(np);

	return np;
}

/* Only a source that is known to have no driver is known not to have looked the panel up. */
bool ds_host_may_hold(struct device *dev)
{
	struct device_node *np = ds_host_get_source(dev);
	struct device *source = np ? get_device(of_fwnode_handle(np)->dev) : NULL;
	bool may_hold = source ? !!READ_ONCE(source->driver) : !np || of_device_is_available(np);

	put_device(source);
	of_node_put(np);

	return may_hold;
}

enum ds_gate ds_host_gate(struct device *dev)
{
	/* Their drivers start the output after prepare, and stop it before unprepare. */
	static const char * const gating[] = {
		"fsl,imx53-ldb", "fsl,imx6q-ldb", "fsl,imx8mp-ldb", "ti,sn65dsi83", "ti,sn65dsi84",
		NULL
	};
	struct device_node *np = ds_host_get_source(dev);
	enum ds_gate gate = DS_GATE_UNKNOWN;

	if (np && of_find_property(np, "powerdown-gpios", NULL))
		gate = DS_GATE_TIGHT;
	else if (np && of_device_compatible_match(np, gating))
		gate = DS_GATE_BETWEEN;
	of_node_put(np);

	return gate;
}

/* From within a commit. The next one waits for it, so the state is stable. */
void ds_host_mode(struct drm_connector *connector, struct videomode *vm)
{
	struct drm_connector_state *state = connector ? connector->state : NULL;

	*vm = (struct videomode){};
	if (state && state->crtc)
		drm_display_mode_to_videomode(&state->crtc->state->adjusted_mode, vm);
}

/* Have the host ask for the modes and the bus format again. */
void ds_host_probe(struct drm_connector *connector)
{
	struct drm_mode_config *config = &connector->dev->mode_config;

	mutex_lock(&config->mutex);
	connector->funcs->fill_modes(connector, config->max_width, config->max_height);
	mutex_unlock(&config->mutex);
}

static int ds_host_try_switch(struct drm_atomic_commit *commit, struct drm_connector *connector,
			      bool on)
{
	struct drm_connector_state *output = drm_atomic_get_connector_state(commit, connector);
	struct drm_crtc_state *crtc;
	int ret;

	if (IS_ERR(output) || !output->crtc)
		return PTR_ERR_OR_ZERO(output) ?: -ENODEV;

	crtc = drm_atomic_get_crtc_state(commit, output->crtc);
	if (IS_ERR(crtc))
		return PTR_ERR(crtc);
	if (crtc->active == on)
		return -EALREADY;

	/* A clone shares its CRTC, and can only leave it. */
	if (!on && crtc->connector_mask != drm_connector_mask(connector)) {
		ret = drm_atomic_set_crtc_for_connector(output, NULL);
		if (ret)
			return ret;
	} else {
		crtc->active = on;
	}

	return drm_atomic_commit(commit);
}

/*
 * Switch this output alone, as DPMS would. Returns -ENODEV if it has no mode,
 * and -EALREADY if it is that way already.
 */
int ds_host_switch(struct drm_connector *connector, bool on)
{
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_commit *commit;
	int ret;

	if (!drm_drv_uses_atomic_modeset(connector->dev))
		return -ENODEV;

	commit = drm_atomic_commit_alloc(connector->dev);
	if (!commit)
		return -ENOMEM;

	drm_modeset_acquire_init(&ctx, 0);
	commit->acquire_ctx = &ctx;
	while ((ret = ds_host_try_switch(commit, connector, on)) == -EDEADLK) {
		drm_atomic_commit_clear(commit);
		drm_modeset_backoff(&ctx);
	}
	drm_atomic_commit_put(commit);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}
