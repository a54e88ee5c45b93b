# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/hyes,ht3503lh.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: HYES HT3503LH 3.5" 320x240 RGB panel

maintainers:
  - datasheet-panels <maintainers@datasheet-panels.invalid>

description:
  A panel whose Himax HX8238-A controller is set up over SPI. The bus needs no
  MISO, except for the flips.

allOf:
  - $ref: panel-datasheet-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      properties:
        bus-format:
          enum: [0x2006, 0x2007]
      required:
        - bus-format
    then:
      properties:
        panel-timing: false
        pixel-clock-hz: false
    else:
      properties:
        hyes,active-pixels: false
        hyes,tv-standard: false
  - if:
      required:
        - hyes,bt656
    then:
      properties:
        bus-format:
          const: 0x2006
      required:
        - bus-format

properties:
  compatible:
    const: hyes,ht3503lh

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 20000000

  vci-supply:
    description: The analogue supply.

  vddio-supply:
    description: The supply of the inputs.

  reset-gpios:
    description: RESB. Active means in reset, which is low at the pin.

  bus-format:
    description: How the panel is wired, as a MEDIA_BUS_FMT value.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum:
      - 0x100a  # RGB888_1X24
      - 0x1009  # RGB666_1X18
      - 0x1015  # RGB666_1X24_CPADHI
      - 0x1017  # RGB565_1X16
      - 0x101c  # RGB888_3X8, serial RGB
      - 0x2006  # UYVY8_2X8, CCIR656 or CCIR601 mode B
      - 0x2007  # VYUY8_2X8, CCIR601 mode A
    default: 0x100a

  hyes,bt656:
    type: boolean
    description: The syncs are embedded in the YUV data (CCIR656).

  hyes,active-pixels:
    description: The pixels in a line of YUV input.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [640, 720]
    default: 720

  hyes,tv-standard:
    description:
      The lines of YUV input. A field has 240 in ntsc, 288 in pal and 280 in
      pal-280.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [ntsc, pal, pal-280]
    default: ntsc

  pixel-clock-hz:
    items:
      - minimum: 4276000
        maximum: 10000000

  pinctrl-names:
    description:
      States for the RGB pins, which must not be driven while the panel has no
      power.
    items:
      - const: active
      - const: inactive

  flip-horizontal:
    type: boolean
    description: Scan from right to left.

  flip-vertical:
    type: boolean
    description: Scan from bottom to top.

  spi-cpha: true
  spi-cpol: true

dependencies:
  spi-cpha: [ spi-cpol ]
  spi-cpol: [ spi-cpha ]

required:
  - reg
  - vci-supply
  - vddio-supply

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        panel@0 {
            compatible = "hyes,ht3503lh";
            reg = <0>;
            spi-max-frequency = <1000000>;
            vci-supply = <&panel_power>;
            vddio-supply = <&panel_power>;
            backlight = <&backlight>;
            reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;

            port {
                endpoint {
                    remote-endpoint = <&host_out>;
                };
            };
        };
    };

...
