# SPDX-License-Identifier: GPL-2.0-only
"""The boots of make test that put panel-doctor on sound and on broken boards."""

from typing import Iterator

from guest import ON_TEST_HOST, Boot, Overlay


def doctor_boot() -> Boot:
    def broken(node: str, name: str, text: str) -> Overlay:
        return Overlay("hsd050jdw2", ON_TEST_HOST, [(node, name, text)])

    def plus(properties: str) -> Overlay:
        return Overlay("hsd050jdw2", [*ON_TEST_HOST, f"PANEL_PROPERTIES={properties}"])

    xga = ("panel-timing { clock-frequency = <65000000>; hactive = <1024>; vactive = <768>; "
           "hfront-porch = <24>; hsync-len = <136>; hback-porch = <160>; "
           "vfront-porch = <3>; vsync-len = <6>; vback-porch = <29>; };")
    lvds = f'data-mapping = "vesa-24"; width-mm = <1>; height-mm = <1>; {xga}'
    return Boot("doctor", "doctor", {"panel": "hsd050jdw2"}, seconds=3000, loadable={
        "healthy": Overlay("hsd050jdw2", ON_TEST_HOST),
        "disabled": broken("/spi/panel@0", "status", "disabled"),
        "no-bus": broken("/spi", "compatible", "test,no-driver"),
        "no-backlight": broken("/backlight", "compatible", "test,no-driver"),
        "no-host": broken("/host", "status", "disabled"),
        "no-bridge": broken("/lvds-encoder", "compatible", "acme,lvds9"),
        "unbuilt-bridge": broken("/lvds-encoder", "compatible", "toshiba,tc358775"),
        "disabled-supply": broken("/vdd", "status", "disabled"),
        "one-way": Overlay("hsd050jdw2", [*ON_TEST_HOST, "ONE_WAY"],
                           [("/lvds-encoder", "compatible", "acme,lvds9")]),
        "fast-clock": plus("pixel-clock-hz = <74250000>;"),
        "old-timing": plus(xga),
        "generic": Overlay("hsd050jdw2", [*ON_TEST_HOST, "NO_SPI", f"PANEL_PROPERTIES={lvds}"],
                           [("/panel", "compatible", "hannstar,hsd050jdw2 panel-lvds")]),
        "odd": Overlay("hsd050jdw2", [*ON_TEST_HOST, "INVERTED"],
                       [("/spare-panel", "compatible", "kadi,kd150bxna"),
                        ("/spare-panel", "status", "disabled")]),
    })


def broken_limit_boots() -> Iterator[Boot]:
    """Boards and command lines of the field, under the PL111 and its console"""
    def boot(name: str, warning: str, diagnosis: str, macro: str = "NONE",
             **variables: object) -> Boot:
        return Boot(f"limit-{name}", "broken-limit",
                    {"panel": "kd150bxna", "warning": warning.replace(" ", "+"),
                     "diagnosis": diagnosis.replace(" ", "+"), **variables},
                    Overlay("kd150bxna", [macro]))

    yield boot("always-on", "power-supply is always on", "supply-to-video is broken",
               "SUPPLY_PROPERTIES=regulator-always-on;")
    yield boot("slow", "us for supply-to-video", "broken: the supply",
               "SUPPLY_PROPERTIES=startup-delay-us = <70000>;")
    yield boot("75-hz", "outside 52000000..71000000", "mode is broken", video="LVDS-1:1024x768M@75")
    yield boot("800x600", "hactive is 800, outside 1024..1024", "mode is broken",
               video="LVDS-1:800x600")
    yield boot("client", "clock-frequency is 72000000", "mode is broken", khz=72000)


def doctor_boots() -> Iterator[Boot]:
    yield doctor_boot()
    yield from broken_limit_boots()
