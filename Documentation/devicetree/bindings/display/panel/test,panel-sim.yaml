# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/test,panel-sim.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Parts of the simulated board that panel drivers are tested on

maintainers:
  - datasheet-panels <maintainers@datasheet-panels.invalid>

description:
  Each part drives inputs of one simulated panel. None is hardware.

properties:
  compatible:
    enum:
      - test,panel-host
      - test,panel-host-dsi
      - test,panel-sim-backlight
      - test,panel-sim-clock
      - test,panel-sim-ddc
      - test,panel-sim-gpio
      - test,panel-sim-i2c
      - test,panel-sim-pins
      - test,panel-sim-pwm
      - test,panel-sim-sensor
      - test,panel-sim-spi
      - test,panel-sim-supply

required:
  - compatible

additionalProperties: true

examples:
  - |
    backlight {
        compatible = "test,panel-sim-backlight";
    };

...
