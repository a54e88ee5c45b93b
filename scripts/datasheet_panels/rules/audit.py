# SPDX-License-Identifier: GPL-2.0-only
"""make check-dtb: what is wrong with the panel in a compiled tree, and with what it hangs on."""

import argparse
import re
import subprocess
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

from ..datasheet import Datasheet, load_datasheets
from ..devicetree import Node, Tree
from .pipeline import graph_faults, panels_in, video_path, with_suppliers
from ..refusal import Refusal
from .wiring import pin_faults, supplier_faults

TIMING_FIELDS = ["clock-frequency", *(axis + name for axis in "hv" for name in
                                      ("active", "front-porch", "sync-len", "back-porch"))]


class Finding(NamedTuple):
    text: str
    # A warning is for what gives a picture, and may be all that the board allows.
    is_fault: bool = True


def binding_findings(blob: Path, schema: Optional[Path], panel: Node) -> Iterator[Finding]:
    if not schema:
        yield Finding(f"{panel.path}: the binding is not judged, for want of dt-schema", False)
        return
    result = subprocess.run(["dt-validate", "-s", schema, "-l", "display/panel", blob], text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode:
        yield Finding(f"{panel.path}: the binding is not judged, as dt-validate failed", False)
    for text in re.findall(rf"(?m)^\S.*?: {re.escape(panel.name)}(?: \(\S+\))?: (.*)",
                           result.stdout):
        # supply_findings() knows whether the panel can do without.
        if not re.fullmatch(r"'[\w-]+-supply' is a required property", text):
            yield Finding(f"{panel.path}: {re.sub(r'{.*}', '{...}', text)}")


def switch_of(tree: Tree, rail: Node) -> Optional[Node]:
    """The regulator that switches a rail, unless it is always on"""
    for _ in range(len(tree.by_phandle)):
        if "regulator-always-on" in rail.properties:
            break
        if "regulator-fixed" not in rail.strings("compatible") or {"gpio", "gpios"} & {
                *rail.properties}:
            return rail
        parent = tree.target(rail, "vin-supply")
        if not parent:
            break
        rail = parent
    return None


def supply_findings(tree: Tree, panel: Node, sheet: Datasheet) -> Iterator[Finding]:
    switched = "enable-gpios" in panel.properties
    for name in panel.properties:
        if name.endswith("-supply") and name not in sheet.supplies:
            yield Finding(f"{panel.path}: {name} is never switched; the panel takes "
                          + " and ".join(sheet.supplies))

    for name, wanted in sheet.supplies.items():
        rail = tree.target(panel, name)
        if not rail:
            if not switched:
                yield Finding(f"{panel.path}: without {name}, no power limit can be held", False)
            continue

        low, high = (rail.cells(f"regulator-{end}-microvolt") for end in ("min", "max"))
        if low and high and wanted.high and (high[0] < wanted.low or low[0] > wanted.high):
            yield Finding(f"{rail.path}: regulator-min-microvolt and -max- give {low[0]}.."
                          f"{high[0]}, and the panel's {name} takes {wanted.low}..{wanted.high}")

        switch = switch_of(tree, rail)
        sharers = [node.path for node in tree.enabled_nodes() if node is not panel
                   for other in node.properties
                   if other.endswith("-supply") and tree.target(node, other) is rail]
        limit = sheet.limit_us("DS_SUPPLY_TO_VIDEO_MAX")
        if switched:
            continue
        if not switch:
            yield Finding(f"{rail.path} is always on, so the panel's power limits cannot be held",
                          False)
            continue
        if sharers:
            yield Finding(f"{rail.path} also feeds {sharers[0]}, which may keep it on", False)
        for delay in ("startup-delay-us", "regulator-enable-ramp-delay"):
            if limit and switch.cells(delay) > [limit]:
                yield Finding(f"{switch.path}: {delay} is {switch.cells(delay)[0]}, and video "
                              f"has to follow the supply within {limit} us")


def timing_findings(tree: Tree, panel: Node, sheet: Datasheet) -> Iterator[Finding]:
    for node in panel.children:
        binding = node.name == "panel-timing"
        if node.name == "display-timings" and node.children:
            node = tree.target(node, "native-mode") or node.children[0]
        elif not binding:
            continue
        missing = [name for name in TIMING_FIELDS if len(node.cells(name)) not in (1, 3)]
        faults = ([f"{name} is missing or malformed" for name in missing] or sheet.timing_faults(
            {name: node.cells(name)[len(node.cells(name)) // 2] for name in TIMING_FIELDS}))
        for fault in faults:
            borrowed = ".timing.borrowed" in sheet.values and not re.search("active|missing", fault)
            yield Finding(f"{node.path}: {fault}"
                          + "; the driver will use the datasheet's mode" * (not binding),
                          binding and not borrowed)


def wiring_findings(tree: Tree, panel: Node) -> Iterator[Finding]:
    """Only what bears on the panel: most trees have some fault elsewhere."""
    yield from map(Finding, graph_faults(tree, panel))
    path = video_path(tree, panel)
    devices = with_suppliers(tree, [panel, *path])
    yield from (Finding(f"{node.path}: status is not okay, and the picture needs it")
                for node in path if not node.enabled)
    yield from map(Finding, supplier_faults(tree, devices))
    for fault in pin_faults(tree):
        if {node.path for node in devices} & {*re.findall(r"/[^\s,:]+", fault.split(" is ")[-1])}:
            # A pad may be a GPIO out of reset.
            yield Finding(fault, "no pin group" not in fault)


def audit(blob: Path, schema: Optional[Path]) -> Iterator[Finding]:
    tree, sheets = Tree(blob.read_bytes(), str(blob)), load_datasheets()
    if any(node.name in ("__fixups__", "__overlay__") for node in tree.root.walk()):
        raise Refusal(f"{blob} is an overlay", "merge it into the board's tree with fdtoverlay")
    panels = panels_in(tree, [compatible.partition(",")[2] for compatible in sheets])
    if not panels:
        idle = [node.path for node in tree.root.walk()
                if sheets.keys() & node.strings("compatible")]
        raise Refusal(f"{idle[0]}: its status, or its bus's, is not okay" if idle else
                      f"{blob} has none of our panels",
                      f"enable one of {', '.join(sorted(sheets))}")
    for panel in panels:
        sheet = next(filter(None, map(sheets.get, panel.strings("compatible"))), None)
        if not sheet:
            yield Finding(f"{panel.path}: compatible has the wrong vendor")
            continue
        yield from binding_findings(blob, schema, panel)
        yield from wiring_findings(tree, panel)
        yield from supply_findings(tree, panel, sheet)
        yield from timing_findings(tree, panel, sheet)


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="panel-check dtb", description=__doc__)
    parser.add_argument("--schema", type=Path, help="the bindings, from dt-mk-schema")
    parser.add_argument("blob", type=Path)
    options = parser.parse_args(argv)
    try:
        findings = list(dict.fromkeys(audit(options.blob, options.schema)))
    except Refusal as refusal:
        findings = [Finding(f"{refusal.cause}: {refusal.mend}")]
    except OSError as error:
        findings = [Finding(f"{error.filename}: {error.strerror}")]

    for finding in findings:
        print("error:" if finding.is_fault else "warning:", finding.text)
    faults = sum(finding.is_fault for finding in findings)
    print(f"{options.blob}: {faults} errors, {len(findings) - faults} warnings")
    return int(bool(faults))
