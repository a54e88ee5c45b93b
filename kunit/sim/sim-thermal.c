// SPDX-License-Identifier: GPL-2.0-only
/* A PWM for the backlight, and a sensor at room temperature for emul_temp to overrule. */

#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/thermal.h>

#include "../compat.h"
#include "sim.h"

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	panel_sim.duty_percent = state->enabled ? pwm_get_relative_duty_cycle(state, 100) : 0;
	sim_set(SIM_BACKLIGHT, state->enabled && state->duty_cycle);

	return 0;
}

int sim_pwm_probe(struct platform_device *pdev)
{
	static const struct pwm_ops ops = { .apply = sim_pwm_apply };
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

static int sim_sensor_read(struct thermal_zone_device *zone, int *millicelsius)
{
	*millicelsius = 25000;

	return 0;
}

int sim_sensor_probe(struct platform_device *pdev)
{
	static const struct thermal_zone_device_ops ops = { .get_temp = sim_sensor_read };

	return PTR_ERR_OR_ZERO(devm_thermal_of_zone_register(&pdev->dev, 0, NULL, &ops));
}
