# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clock that each SoC will make, by arithmetic from its mainline clock driver."""

from fractions import Fraction
from typing import Callable, Dict, Iterator, NamedTuple

from datasheet_panels.devicetree import Node, Tree


class Clocks(NamedTuple):
    """From the datasheet, in Hz. The range is the one that a legal mode exists for."""

    lowest: int
    typical: int
    highest: int


PANEL_CLOCKS = {
    "hannstar,hsd050jdw2": Clocks(25_030_000, 27_210_000, 54_000_000),
    "hannstar,hsd150px16": Clocks(36_722_000, 65_000_000, 80_000_000),
    "hyes,ht3503lh": Clocks(4_276_000, 6_500_000, 10_000_000),
    "kadi,kd150bxna": Clocks(52_000_000, 65_000_000, 71_000_000),
    "sw,sw163htx": Clocks(56_250_000, 75_440_000, 89_000_000),
}

# The modes run at 60 Hz, and the tightest limit on that, 63 Hz, is 5 % away.
TOLERANCE = 0.005


def raspberry_pi(tree: Tree, asked: int) -> float:
    if tree.labelled("dpi").enabled:
        # The 54 MHz crystal, through a divider with eight fractional bits
        return 54e6 * 256 / round(54e6 * 256 / asked)
    lanes, = (node.cells("data-lanes") for node in tree.enabled_nodes()
              if "/bridge@2c/" in node.path and "data-lanes" in node.properties)
    return 125e6 * len(lanes) / (125_000_000 * len(lanes) // asked)


def imx8mp(tree: Tree, asked: int) -> float:
    rates = tree.labelled("lvds_bridge").cells("assigned-clock-rates")
    pixel = (rates[1] if len(rates) > 1 else 1_039_500_000) / 7
    return pixel / max(round(pixel / asked), 1)


def imx6q(tree: Tree, asked: int) -> float:
    pll3_usb_otg = 172
    if tree.labelled("clks").cells("assigned-clock-parents")[1] == pll3_usb_otg:
        return 480e6 / 7
    # PLL5 is fractional, runs at 650 to 1300 MHz, and divides by up to 16.
    return min(max(7 * asked, 650e6 / 16), 1300e6) / 7


def am335x(tree: Tree, asked: int) -> float:
    # The display PLL multiplies 24 MHz by M / N, and the controller halves that.
    return 24e6 * float(Fraction(2 * asked, 24_000_000).limit_denominator(128)) / 2


SOC_CLOCKS: Dict[str, Callable[[Tree, int], float]] = {
    "qemu": lambda tree, asked: asked,
    "rpi4": raspberry_pi,
    "imx8mp-evk": imx8mp,
    "imx6q-sabrelite": imx6q,
    "beaglebone-black": am335x,
}


def mode_clock(panel: Node, typical: int) -> int:
    stated = panel.cells("pixel-clock-hz") + [
        clock for child in panel.children for clock in child.cells("clock-frequency")]
    return (stated or [typical])[0] // 1000 * 1000


def clock_faults(tree: Tree, board: str) -> Iterator[str]:
    panels = [(node, PANEL_CLOCKS[compatible]) for node in tree.enabled_nodes()
              for compatible in node.strings("compatible") if compatible in PANEL_CLOCKS]
    if len(panels) != 1:
        yield f"{len(panels)} enabled panels have their clocks in clocks.py, not one"

    for panel, clocks in panels:
        asked = mode_clock(panel, clocks.typical)
        made = SOC_CLOCKS[board](tree, asked)
        if not clocks.lowest <= made <= clocks.highest:
            yield f"the SoC makes {made:.0f} Hz, outside {clocks.lowest}..{clocks.highest}"
        elif abs(made / asked - 1) > TOLERANCE:
            yield f"the SoC makes {made:.0f} Hz for a mode of {asked} Hz"
