# SPDX-License-Identifier: GPL-2.0-only
"""Finds wrong cell counts, disabled suppliers and pins that are claimed twice."""

import re
from collections import defaultdict
from typing import Iterator, Optional

from ..devicetree import Node, Tree

GPIO_PROPERTY = r"(?!nr-)(.*-)?gpios?"
# The properties that name a supplier, and the supplier's property that counts their cells
SUPPLIER_PROPERTIES = {
    GPIO_PROPERTY: "#gpio-cells",
    r"pwms": "#pwm-cells",
    r"clocks|assigned-clocks|assigned-clock-parents": "#clock-cells",
    r".*-supply|backlight|ddc-i2c-bus|remote-endpoint|pinctrl-\d+": "",
}

# A pin controller's path, and the number of a pad on it
Pad = tuple[str, int]


def supplier_faults(tree: Tree, nodes: Optional[list[Node]] = None) -> Iterator[str]:
    for node in tree.enabled_nodes() if nodes is None else nodes:
        for name in node.properties:
            for pattern, count in SUPPLIER_PROPERTIES.items():
                if not re.fullmatch(pattern, name) or "gpio-hog" in node.properties:
                    continue
                try:
                    targets = [target for target, _ in tree.references(node, name, count)]
                except ValueError as fault:
                    yield str(fault)
                    continue
                for target in targets:
                    # An i.MX6's IPU is joined to every output, in use or not.
                    if not target.enabled and "/ipu@" not in node.path:
                        yield f"{node.path}: {name} leads to {target.path}, which is disabled"
                    elif name == "remote-endpoint" and target.cells(name) != node.cells("phandle"):
                        yield f"{node.path}: {target.path} does not point back"


def muxed_pads(group: Node) -> Iterator[tuple[int, bool]]:
    """Each pad of a pin group, and whether the group makes it a GPIO."""
    for pad in group.cells("brcm,pins"):
        yield pad, group.cells("brcm,function")[:1] in ([], [0], [1])
    for pin in group.strings("pins"):
        if re.fullmatch(r"gpio\d+", pin):
            yield int(pin[4:]), group.properties.get("function", b"gpio").startswith(b"gpio")
    imx = group.cells("fsl,pins")
    for register, mode in zip(imx[::6], imx[3::6]):
        yield register // 4, mode & 7 == 5
    # The kernel takes the cell count from the group's parent, or else from the node above that.
    counts = [cell for node in list(group.lineage())[1:3] for cell in node.cells("#pinctrl-cells")]
    single, width = group.cells("pinctrl-single,pins"), 1 + (counts or [2])[0]
    for register, mode in zip(single[::width], single[width - 1::width]):
        yield register // 4, mode & 7 == 7


def pad_of(tree: Tree, bank: Node, line: int) -> Optional[Pad]:
    ranges = bank.cells("gpio-ranges")
    for phandle, first_line, first_pad, count in zip(*[iter(ranges)] * 4):
        if first_line <= line < first_line + count and phandle in tree.by_phandle:
            return tree.by_phandle[phandle].path, first_pad + line - first_line
    return None


def gpio_line(cells: list[int]) -> int:
    """Allwinner's controller has a cell for the port, before the pin's."""
    return cells[0] * 32 + cells[1] if len(cells) == 3 else next(iter(cells), 0)


def gpio_claims(tree: Tree, node: Node) -> Iterator[tuple[str, Node, int]]:
    for name in node.properties:
        if ("gpio" in name and re.fullmatch(GPIO_PROPERTY, name)
                and "gpio-hog" not in node.properties):
            try:
                for bank, cells in tree.references(node, name, "#gpio-cells"):
                    yield f"{node.path} {name}", bank, gpio_line(cells)
            except ValueError:
                continue  # supplier_faults() reports it


def pin_faults(tree: Tree) -> Iterator[str]:
    muxers: dict[Pad, set[str]] = defaultdict(set)
    peripherals: dict[Pad, str] = {}
    users: dict[tuple[Node, int], list[str]] = defaultdict(list)

    for node in tree.enabled_nodes():
        for state in filter(None, map(tree.by_phandle.get, node.cells("pinctrl-0"))):
            for group in state.walk():
                for number, is_gpio in muxed_pads(group):
                    pad = group.device.path, number
                    muxers[pad].add(node.path)
                    if not is_gpio:
                        peripherals[pad] = node.path
        for user, bank, line in gpio_claims(tree, node):
            users[bank, line].append(user)

    for (_, number), owners in muxers.items():
        if len(owners) > 1:
            yield f"pad {number} is claimed twice: {', '.join(sorted(owners))}"

    for (bank, line), names in users.items():
        behind = pad_of(tree, bank, line)
        claims = names + [peripherals[behind]] if behind in peripherals else names
        if len(claims) > 1:
            yield f"GPIO {line} of {bank.path} is claimed twice: {', '.join(sorted(claims))}"
        # A bank that is its own pin controller muxes a pad when it is requested.
        elif behind and behind[0] != bank.path and behind not in muxers:
            yield f"{names[0]}: no pin group makes that pad a GPIO"


def hog_faults(tree: Tree, nodes: list[Node]) -> Iterator[str]:
    """A hog is a child of a GPIO controller that holds some of its lines from boot."""
    for node in nodes:
        for user, bank, line in gpio_claims(tree, node):
            width = max(bank.cells("#gpio-cells")[0], 1)
            for hog in bank.children:
                cells = hog.cells("gpios") if hog.enabled and "gpio-hog" in hog.properties else []
                if line in (gpio_line(cells[at:at + width]) for at in range(0, len(cells), width)):
                    yield f"{user}: GPIO {line} of {bank.path} is held by the hog {hog.path}"


def added_faults(before: Tree, after: Tree) -> list[str]:
    """What is wrong with the second tree, and was not with the first."""
    old, new = ({*supplier_faults(tree), *pin_faults(tree)} for tree in (before, after))
    return sorted(new - old)
