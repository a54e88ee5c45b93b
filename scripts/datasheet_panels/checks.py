# SPDX-License-Identifier: GPL-2.0-only
"""Decides whether a kernel and a device tree can show a picture on the panel."""

import re
from dataclasses import dataclass, field
from typing import Collection

from .boards import Board
from .devicetree import Node, Tree
from .kernel import KNOWN_DRIVERS, Kernel, module_name, version_key
from .overlay import merge
from .rules.pipeline import graph_faults, panels_in, video_path, with_suppliers
from .refusal import Refusal
from .rules.wiring import added_faults

OLDEST_KERNEL = "6.1"
RECIPE = "'A missing driver' in the manual's panel-setup.md"


@dataclass
class Fit:
    """A tree with the panel in it, and what that needs of a kernel."""

    tree: Tree
    modules: list[str] = field(default_factory=list)
    # Those of the bridges and hosts; "" stands for a built-in driver.
    video_modules: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def describe(node: Node) -> str:
    return f"{node.path} ({''.join(node.strings('compatible')[:1])})"


def check_release(kernel: Kernel) -> None:
    if version_key(kernel.release) < version_key(OLDEST_KERNEL):
        raise Refusal(f"Linux {kernel.release} is too old", f"install {OLDEST_KERNEL} or later")
    if not kernel.system.exists(f"{kernel.directory}/modules.dep"):
        raise Refusal(f"{kernel.directory} has no index of modules",
                      f"install the kernel's modules, and run depmod {kernel.release}")


def check_pi_dsi(kernel: Kernel, board: Board, path: list[Node], fit: Fit) -> None:
    """The Pi's own kernel, whose tree has parameters, was mended before mainline."""
    if ("/__overrides__" in fit.tree.by_path or len(path) < 2
            or "brcm,bcm2711-dsi1" not in path[1].strings("compatible")):
        return
    if version_key(kernel.release)[:2] == [6, 1]:
        raise Refusal(f"in mainline Linux {kernel.release}, the Pi's DSI gives a bridge no video",
                      f"use Linux {board.since} or later, or the Raspberry Pi kernel")
    if version_key(kernel.release) < version_key(board.since):
        fit.warnings.append(f"the Pi's DSI was not checked before mainline Linux {board.since}")


def no_driver(kernel: Kernel, node: Node, ours: bool) -> Refusal:
    if ours:
        module = "panel-" + node.strings("compatible")[0].replace(",", "-")
        return Refusal(f"{module} is not installed for Linux {kernel.release}",
                       f"install that kernel's headers and run dkms autoinstall -k "
                       f"{kernel.release}, or make install KVER={kernel.release}")
    known = next(filter(None, map(KNOWN_DRIVERS.get, node.strings("compatible"))), None)
    symbol = f": it lacks {known.symbol}" if known else ""
    return Refusal(f"Linux {kernel.release} has no driver for {describe(node)}{symbol}",
                   f"use a kernel that has it, or build {known.module if known else 'it'} "
                   f"for this one: see {RECIPE}")


def check_module(kernel: Kernel, module: str) -> None:
    system = kernel.system
    if module not in kernel.files or not all(map(system.exists, kernel.files[module])):
        raise Refusal(f"the module {module}, or one that it needs, is gone from {kernel.directory}",
                      f"install it again, and run depmod {kernel.release}")
    for name in system.names("/etc/modprobe.d"):
        banned = re.findall(r"(?m)^\s*blacklist\s+(\S+)", system.text(f"/etc/modprobe.d/{name}"))
        if name.endswith(".conf") and module in map(module_name, banned):
            raise Refusal(f"/etc/modprobe.d/{name} blacklists {module}", "remove that line")


def check_drivers(kernel: Kernel, panels: list[Node], path: list[Node], fit: Fit) -> None:
    missing = []
    listed = {node: kernel.module_for(node) for node in with_suppliers(fit.tree, panels + path)}
    # A card's module lists its main device alone, and holds the drivers of its other parts.
    holders = [*({listed[node] or "" for node in path} & kernel.files.keys()), ""]
    for node, module in listed.items():
        if not node.enabled:
            raise Refusal(f"the picture needs {describe(node)}, which is disabled",
                          'give it status = "okay"')
        if module is None:
            module = next((each for each in holders if kernel.matches_in(each, node)), None)
        if module:
            check_module(kernel, module)
            if node in panels and kernel.built_for(module) != kernel.release:
                raise Refusal(f"{module} was built for Linux {kernel.built_for(module)}, not "
                              f"{kernel.release}", no_driver(kernel, node, True).mend)
            fit.modules.append(module)
        if module is not None:
            fit.video_modules += [module] * (node in path)
        elif node in panels or KNOWN_DRIVERS.keys() & node.strings("compatible"):
            missing.append(no_driver(kernel, node, node in panels))
        # A driver may make devices of its node's children, and match them by name.
        elif kernel.code and (node in path or node.cells("reg") or node.parent is fit.tree.root):
            missing.append(no_driver(kernel, node, False))
        else:
            fit.warnings.append(f"not judged: whether Linux {kernel.release} has a driver built "
                                f"in for {describe(node)}")
    if missing:
        raise Refusal("\n".join(dict.fromkeys(refusal.cause for refusal in missing)),
                      "\n".join(dict.fromkeys(refusal.mend for refusal in missing)))


def fit_panel(kernel: Kernel, base: Tree, overlay: Tree, board: Board,
              panel_names: Collection[str]) -> Fit:
    """Merge the overlay, or refuse with what the picture lacks."""
    check_release(kernel)
    if board.name and board.compatible not in base.root.strings("compatible"):
        raise Refusal(f"{base.name} is not a tree of the {board.name}",
                      "correct --board, or the tree that the boot loader names")
    fit = Fit(merge(base, overlay, board))
    panels = panels_in(fit.tree, panel_names)
    if not panels:
        raise Refusal(f"{overlay.name} enables none of {', '.join(sorted(panel_names))}",
                      "correct the compatible and the status of its panel node")

    path = []
    for panel in panels:
        path += video_path(fit.tree, panel)
        for fault in graph_faults(fit.tree, panel):
            if not path:
                raise Refusal(fault, "join it to the display's output, both ways")
            fit.warnings.append(fault)
    check_pi_dsi(kernel, board, path, fit)
    path += [node for node in fit.tree.root.walk() if {*board.also} & {*node.strings("compatible")}]
    check_drivers(kernel, panels, path, fit)
    fit.warnings += added_faults(base, fit.tree)
    return fit
