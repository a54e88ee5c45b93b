// SPDX-License-Identifier: GPL-2.0-only
/* Finds the bridge or host that feeds a panel, for the CHECKS and REBIND options. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include "video-source.h"

/*
 * Returns the node of the device at the other end of the panel's port, or NULL. The caller
 * has to call of_node_put() on it.
 */
struct device_node *ds_get_video_source(struct device *dev)
{
	struct device_node *endpoint, *np;

	if (!of_graph_is_present(dev->of_node))
		return NULL;

	endpoint = of_graph_get_next_endpoint(dev->of_node, NULL);
	np = of_graph_get_remote_endpoint(endpoint);
	of_node_put(endpoint);

	/* An i.MX LDB has a channel node between its ports and itself. */
	while (np && !of_find_property(np, "compatible", NULL))
		np = of_get_next_parent(np);

	return np;
}
