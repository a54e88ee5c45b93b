// SPDX-License-Identifier: GPL-2.0-only
/*
 * A KMS host for the tests, which has what the PL111 lacks: any width, suspend,
 * and a picture that outlasts its client. Like some real hosts, it does nothing
 * at shutdown. Its "scan-out" is a buffer whose address QEMU can be told.
 *
 * It has an output for each port; the first has the clock. With test,dsi it is a
 * DSI host: like samsung-dsim it is the first bridge of the chain, and starts its video
 * once the others have been prepared.
 * Its parameters make it round its clock, give the first output vertical blanks, and
 * replay the sleeps of a real DSI host's driver.
 */

#include <linux/clk.h>
#include <linux/delay.h>
#include <linux/dma-mapping.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/sched.h>
#include <linux/sched/signal.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_dma_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_dma_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_mipi_dsi.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "../../compat.h"

#define HOST_OUTPUTS	2
#define HOST_SLEEPS	4
#define HOST_LATE_US	2000

static unsigned int parent_hz;
module_param(parent_hz, uint, 0644);
MODULE_PARM_DESC(parent_hz, "Round the pixel clock to this rate over a whole number, in silence");

static bool vblanks;
module_param(vblanks, bool, 0644);
MODULE_PARM_DESC(vblanks, "Set at probe, the host has vertical blanks; cleared later, they stop");

static unsigned int lose_every;
module_param(lose_every, uint, 0644);
MODULE_PARM_DESC(lose_every, "Lose one in this many vertical blanks, as a busy system does");

static unsigned int delay_every;
module_param(delay_every, uint, 0644);
MODULE_PARM_DESC(delay_every, "Report one in this many vertical blanks 2 ms late");

static unsigned int start_sleeps[2 * HOST_SLEEPS];
module_param_array(start_sleeps, uint, NULL, 0644);
MODULE_PARM_DESC(start_sleeps, "The least and the most us of each sleep before DSI video starts");

static unsigned int stop_sleeps[2 * HOST_SLEEPS];
module_param_array(stop_sleeps, uint, NULL, 0644);
MODULE_PARM_DESC(stop_sleeps, "The same, for the sleeps after it stops");

struct host_output {
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
};

struct test_host {
	struct drm_device drm;
	struct host_output outputs[HOST_OUTPUTS];
	struct clk *clock;
	struct task_struct *vblank_thread;
	u64 frame_ns;
	struct drm_bridge *dsi;
	char scanout[48];
};

static struct test_host *to_host(struct drm_device *drm)
{
	return container_of(drm, struct test_host, drm);
}

static struct clk *host_clock(struct drm_device *drm, unsigned int index)
{
	return index ? NULL : to_host(drm)->clock;
}

static void host_crtc_set_mode(struct drm_crtc *crtc)
{
	const struct drm_display_mode *mode = &crtc->state->adjusted_mode;
	unsigned int hz = mode->clock * 1000;

	if (parent_hz)
		hz = parent_hz / max(DIV_ROUND_CLOSEST(parent_hz, hz), 1U);
	clk_set_rate(host_clock(crtc->dev, crtc->index), hz);
	if (!crtc->index)
		to_host(crtc->dev)->frame_ns =
			div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_SEC, hz);
}

/* This is a thread, because the way to set up an hrtimer differs between kernels. */
static int host_vblank_thread(void *data)
{
	struct test_host *host = data;
	ktime_t next = ktime_get();
	unsigned int frame, late, lost;

	/* The thread stands for an interrupt, so other tasks must not delay its timestamps. */
	sched_set_fifo(current);

	for (frame = 1; !kthread_should_stop(); frame++) {
		next = ktime_add_ns(next, host->frame_ns);
		set_current_state(TASK_INTERRUPTIBLE);
		schedule_hrtimeout(&next, HRTIMER_MODE_ABS);

		late = READ_ONCE(delay_every);
		if (late && !(frame % late))
			usleep_range(HOST_LATE_US, HOST_LATE_US + 1);

		lost = READ_ONCE(lose_every);
		if (vblanks && (!lost || frame % lost))
			drm_crtc_handle_vblank(&host->outputs[0].crtc);
	}

	return 0;
}

static bool host_has_vblanks(struct drm_crtc *crtc)
{
	return !crtc->index && drm_dev_has_vblank(crtc->dev);
}

static void host_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_commit *update)
{
	struct test_host *host = to_host(crtc->dev);

	host_crtc_set_mode(crtc);
	if (!host->dsi)
		clk_prepare_enable(host_clock(crtc->dev, crtc->index));
	if (host_has_vblanks(crtc)) {
		drm_crtc_vblank_on(crtc);
		host->vblank_thread = kthread_run(host_vblank_thread, host, "test-host-vblank");
	}
}

static void host_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *update)
{
	struct test_host *host = to_host(crtc->dev);

	if (host_has_vblanks(crtc)) {
		if (!IS_ERR(host->vblank_thread))
			kthread_stop(host->vblank_thread);
		drm_crtc_vblank_off(crtc);
	}
	if (!host->dsi)
		clk_disable_unprepare(host_clock(crtc->dev, crtc->index));
}

/* The helpers complete a commit themselves only for a host without vertical blanks. */
static void host_crtc_flush(struct drm_crtc *crtc, struct drm_atomic_commit *update)
{
	if (!host_has_vblanks(crtc) || !crtc->state->event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	drm_crtc_send_vblank_event(crtc, crtc->state->event);
	crtc->state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

/* The thread runs for as long as the CRTC does. */
static int host_enable_vblank(struct drm_crtc *crtc)
{
	return 0;
}

static void host_disable_vblank(struct drm_crtc *crtc)
{
}

static void host_replay(const unsigned int *sleeps)
{
	int i;

	for (i = 0; i < HOST_SLEEPS && sleeps[2 * i + 1]; i++)
		usleep_range(sleeps[2 * i], sleeps[2 * i + 1]);
}

static void host_dsi_pre_enable(struct drm_bridge *bridge, compat_bridge_state_t *state)
{
	host_replay(start_sleeps);
}

static void host_dsi_enable(struct drm_bridge *bridge, compat_bridge_state_t *state)
{
	clk_prepare_enable(to_host(bridge->dev)->clock);
}

static void host_dsi_disable(struct drm_bridge *bridge, compat_bridge_state_t *state)
{
	clk_disable_unprepare(to_host(bridge->dev)->clock);
}

static void host_dsi_post_disable(struct drm_bridge *bridge, compat_bridge_state_t *state)
{
	host_replay(stop_sleeps);
}

static void host_plane_update(struct drm_plane *plane, struct drm_atomic_commit *update)
{
	struct test_host *host = to_host(plane->dev);
	struct drm_framebuffer *fb = plane->state->fb;

	if (fb && !plane->index)
		snprintf(host->scanout, sizeof(host->scanout), "%llu %u %u %u",
			 (u64)drm_fb_dma_get_gem_obj(fb, 0)->dma_addr, fb->width, fb->height,
			 fb->pitches[0]);
}

static const struct drm_crtc_helper_funcs host_crtc_helpers = {
	.mode_set_nofb = host_crtc_set_mode,
	.atomic_enable = host_crtc_enable,
	.atomic_disable = host_crtc_disable,
	.atomic_flush = host_crtc_flush,
};

static const struct drm_crtc_funcs host_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = host_enable_vblank,
	.disable_vblank = host_disable_vblank,
};

static const struct drm_plane_helper_funcs host_plane_helpers = {
	.atomic_update = host_plane_update,
};

static const struct drm_plane_funcs host_plane_funcs = {
	.reset = drm_atomic_helper_plane_reset,
	.destroy = drm_plane_cleanup,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static const struct drm_bridge_funcs host_dsi_funcs = {
	.atomic_pre_enable = host_dsi_pre_enable,
	.atomic_enable = host_dsi_enable,
	.atomic_disable = host_dsi_disable,
	.atomic_post_disable = host_dsi_post_disable,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
	COMPAT_BRIDGE_CREATE_STATE
};

static const struct drm_encoder_funcs host_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

/* A real host's commit has interruptible waits, for fences and for the commit before. */
static int host_check(struct drm_device *drm, struct drm_atomic_commit *update)
{
	return fatal_signal_pending(current) ? -ERESTARTSYS : drm_atomic_helper_check(drm, update);
}

static const struct drm_mode_config_funcs host_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = host_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_DMA_FOPS(host_fops);

static const struct drm_driver host_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.name = "panel-test-host",
	.desc = "Test host for panels",
	COMPAT_DRM_DRIVER_DATE
	.fops = &host_fops,
	DRM_GEM_DMA_DRIVER_OPS,
};

static int host_add_output(struct test_host *host, int index, struct drm_bridge *bridge, int count)
{
	static const u32 format = DRM_FORMAT_XRGB8888;
	struct host_output *output = &host->outputs[index];
	struct drm_device *drm = &host->drm;
	int ret;

	drm_plane_helper_add(&output->plane, &host_plane_helpers);
	drm_crtc_helper_add(&output->crtc, &host_crtc_helpers);
	output->encoder.possible_crtcs = BIT(index) | BIT(0);
	output->encoder.possible_clones = BIT(count) - 1;

	ret = drm_universal_plane_init(drm, &output->plane, 0, &host_plane_funcs, &format, 1, NULL,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &output->crtc, &output->plane, NULL, &host_crtc_funcs,
					NULL);
	if (ret)
		return ret;

	ret = drm_encoder_init(drm, &output->encoder, &host_encoder_funcs, DRM_MODE_ENCODER_DPI,
			       NULL);
	if (ret)
		return ret;

	if (host->dsi) {
		ret = drm_bridge_attach(&output->encoder, host->dsi, NULL, 0);
		if (ret)
			return ret;
	}

	return drm_bridge_attach(&output->encoder, bridge, host->dsi, 0);
}

/* Call this before the card is allocated, so that the bridge outlasts it. */
static struct drm_bridge *host_create_dsi_bridge(struct device *dev)
{
	struct drm_bridge *bridge;
	int ret;

	if (!of_property_read_bool(dev->of_node, "test,dsi"))
		return NULL;

	bridge = compat_bridge_alloc(dev, &host_dsi_funcs);
	if (IS_ERR(bridge))
		return bridge;

	ret = devm_drm_bridge_add(dev, bridge);

	return ret ? ERR_PTR(ret) : bridge;
}

static void host_unregister(void *drm)
{
	drm_dev_unregister(drm);
	drm_atomic_helper_shutdown(drm);
}

static int host_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	int i, ret, count = min_t(int, of_graph_get_endpoint_count(dev->of_node), HOST_OUTPUTS);
	struct drm_bridge *bridges[HOST_OUTPUTS], *dsi;
	struct test_host *host;

	for (i = 0; i < count; i++) {
		bridges[i] = devm_drm_of_get_bridge(dev, dev->of_node, i, 0);
		if (IS_ERR(bridges[i]))
			return dev_err_probe(dev, PTR_ERR(bridges[i]), "no bridge or panel\n");
	}

	dsi = host_create_dsi_bridge(dev);
	if (IS_ERR(dsi))
		return PTR_ERR(dsi);

	if (!devres_open_group(dev, NULL, GFP_KERNEL))
		return -ENOMEM;

	host = devm_drm_dev_alloc(dev, &host_drm_driver, struct test_host, drm);
	if (IS_ERR(host))
		return PTR_ERR(host);

	host->dsi = dsi;
	host->clock = devm_clk_get(dev, NULL);
	ret = PTR_ERR_OR_ZERO(host->clock) ?: drmm_mode_config_init(&host->drm);
	if (ret)
		return ret;

	if (vblanks && count == 1) {
		ret = drm_vblank_init(&host->drm, 1);
		if (ret)
			return ret;
	}

	host->drm.mode_config.funcs = &host_config_funcs;
	host->drm.mode_config.max_width = 2048;
	host->drm.mode_config.max_height = 2048;
	for (i = 0; i < count && !ret; i++)
		ret = host_add_output(host, i, bridges[i], count);
	if (ret)
		return ret;

	platform_set_drvdata(pdev, &host->drm);
	drm_mode_config_reset(&host->drm);

	return drm_dev_register(&host->drm, 0) ?:
	       devm_add_action_or_reset(dev, host_unregister, &host->drm);
}

static int host_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int host_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(host_pm_ops, host_suspend, host_resume);

/* Address, width, height and pitch */
static ssize_t scanout_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_host(dev_get_drvdata(dev))->scanout);
}
static DEVICE_ATTR_RO(scanout);

/* Free the card as component_del() does, without the device's lock. Only an unbind may follow. */
static ssize_t take_down_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t size)
{
	devres_release_group(dev, NULL);

	return size;
}
static DEVICE_ATTR_WO(take_down);

static struct attribute *host_attrs[] = {
	&dev_attr_take_down.attr,
	&dev_attr_scanout.attr,
	NULL
};
ATTRIBUTE_GROUPS(host);

static const struct of_device_id host_of_match[] = {
	{ .compatible = "test,panel-host" },
	{ }
};
MODULE_DEVICE_TABLE(of, host_of_match);

static struct platform_driver host_driver = {
	.probe = host_probe,
	.driver = {
		.name = "panel-test-host",
		.of_match_table = host_of_match,
		.dev_groups = host_groups,
		.pm = pm_sleep_ptr(&host_pm_ops),
	},
};

static int host_dsi_attach(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	return 0;
}

static const struct mipi_dsi_host_ops host_dsi_ops = {
	.attach = host_dsi_attach,
	.detach = host_dsi_attach,
};

static void host_dsi_unregister(void *host)
{
	mipi_dsi_host_unregister(host);
}

/*
 * The DSI host is a device of its own, as the bridge needs it before the card can get the bridge.
 */
static int host_dsi_probe(struct platform_device *pdev)
{
	struct mipi_dsi_host *host = devm_kzalloc(&pdev->dev, sizeof(*host), GFP_KERNEL);

	if (!host)
		return -ENOMEM;

	host->dev = &pdev->dev;
	host->ops = &host_dsi_ops;

	return mipi_dsi_host_register(host) ?:
	       devm_add_action_or_reset(&pdev->dev, host_dsi_unregister, host);
}

static const struct of_device_id host_dsi_of_match[] = {
	{ .compatible = "test,panel-host-dsi" },
	{ }
};

static struct platform_driver host_dsi_driver = {
	.probe = host_dsi_probe,
	.driver = {
		.name = "panel-test-host-dsi",
		.of_match_table = host_dsi_of_match,
	},
};

static struct platform_driver * const host_drivers[] = { &host_dsi_driver, &host_driver };

static int __init host_init(void)
{
	return platform_register_drivers(host_drivers, ARRAY_SIZE(host_drivers));
}
module_init(host_init);

static void __exit host_exit(void)
{
	platform_unregister_drivers(host_drivers, ARRAY_SIZE(host_drivers));
}
module_exit(host_exit);

MODULE_DESCRIPTION("A KMS host for testing panels");
MODULE_LICENSE("GPL");
