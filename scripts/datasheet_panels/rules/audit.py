# SPDX-License-Identifier: GPL-2.0-only
"""Checks how a compiled device tree describes the panel, and the devices that it depends on."""

import argparse
import re
import subprocess
from pathlib import Path
from typing import Iterator, Optional

from ..datasheet import Datasheet, load_datasheets
from ..devicetree import Node, Tree
from ..refusal import Refusal
from .finding import Finding, warning
from .formats import format_findings, mappings_of, text_of
from .pipeline import graph_faults, panels_in, video_path, with_suppliers
from .reading import read_tree
from .supplies import backlight_findings, supply_findings
from .wiring import hog_faults, pin_faults, supplier_faults

TIMING_FIELDS = ["clock-frequency", *(axis + name for axis in "hv" for name in
                                      ("active", "front-porch", "sync-len", "back-porch"))]


def binding_findings(blob: Path, schema: str, panel: Node) -> Iterator[Finding]:
    if not schema:
        yield warning(f"{panel.path}: the binding is not judged, for want of dt-schema")
        return
    result = subprocess.run(["dt-validate", "-s", schema, "-l", "display/panel", blob], text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode:
        yield warning(f"{panel.path}: the binding is not judged, as dt-validate failed")
    for text in re.findall(rf"(?m)^\S.*?: {re.escape(panel.name)}(?: \(\S+\))?: (.*)",
                           result.stdout):
        # supply_findings() knows whether the panel can do without.
        if not re.fullmatch(r"'[\w-]+-supply' is a required property", text):
            yield Finding(f"{panel.path}: {re.sub(r'{.*}', '{...}', text)}")


def value_findings(panel: Node, sheet: Datasheet) -> Iterator[Finding]:
    """In place of the binding, the values in it that come from the datasheet"""
    for clock in panel.cells("pixel-clock-hz")[:1]:
        for fault in sheet.usable_clocks.faults("pixel-clock-hz", clock):
            yield Finding(f"{panel.path}: {fault}")
        if any(node.name == "panel-timing" for node in panel.children):
            yield Finding(f"{panel.path}: pixel-clock-hz conflicts with panel-timing; keep one")
    mapping = text_of(panel, "data-mapping")
    if mapping and mapping not in mappings_of(sheet):
        yield Finding(f"{panel.path}: data-mapping is {mapping}, and the panel takes "
                      + (" or ".join(mappings_of(sheet)) or "none"))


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
    """Only what bears on the panel: most device trees have some fault elsewhere."""
    path = video_path(tree, panel)
    devices = with_suppliers(tree, [panel, *path])
    for fault in [*graph_faults(tree, panel),
                  *(f"{node.path}: status is not okay, and the picture needs it"
                    for node in path if not node.enabled),
                  *supplier_faults(tree, devices)]:
        yield Finding(fault, is_survivable=True)
    for fault in pin_faults(tree):
        if {node.path for node in devices} & {*re.findall(r"/[^\s,:]+", fault.split(" is ")[-1])}:
            # A pad may be a GPIO out of reset.
            yield Finding(fault, "no pin group" not in fault, is_survivable=True)
    # A regulator may take a line that a hog holds, and other devices may not.
    yield from map(warning, hog_faults(tree, devices))


def audit(file: Path, schema: Optional[str] = None, only: str = "") -> Iterator[Finding]:
    """`schema` is empty where the bindings were wanted and could not be built."""
    tree, sheets = read_tree(file), load_datasheets()
    panels = panels_in(tree, [compatible.partition(",")[2] for compatible in sheets])
    if not panels:
        idle = [node.path for node in tree.root.walk()
                if sheets.keys() & node.strings("compatible")]
        raise Refusal(f"{idle[0]}: its status, or its bus's, is not okay" if idle else
                      f"{file} has none of our panels",
                      f"enable one of {', '.join(sorted(sheets))}")
    chosen = [panel for panel in panels if only in ("", panel.path)]
    if not chosen:
        raise Refusal(f"{only} is none of our enabled panels",
                      f"name {' or '.join(panel.path for panel in panels)}")

    for panel in chosen:
        sheet = next(filter(None, map(sheets.get, panel.strings("compatible"))), None)
        if not sheet:
            yield Finding(f"{panel.path}: compatible has the wrong vendor")
            continue
        if schema is not None:
            yield from binding_findings(file, schema, panel)
        if not schema:
            yield from value_findings(panel, sheet)
        yield from wiring_findings(tree, panel)
        yield from format_findings(tree, panel, sheet)
        yield from supply_findings(tree, panel, sheet)
        yield from backlight_findings(tree, panel)
        yield from timing_findings(tree, panel, sheet)


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="panel-check dtb", description=__doc__)
    parser.add_argument("--panel", default="", metavar="NODE",
                        help="check only the panel at this path")
    parser.add_argument("--lit", action="store_true",
                        help="the board runs: only warn of what would have stopped a probe")
    parser.add_argument("--schema", metavar="JSON",
                        help="also check the binding, with dt-validate and this processed schema")
    parser.add_argument("file", type=Path, metavar="FILE",
                        help="a .dtb file, or /sys/firmware/devicetree/base")
    options = parser.parse_args(argv)
    try:
        findings = list(dict.fromkeys(audit(options.file, options.schema, options.panel)))
    except Refusal as refusal:
        findings = [Finding(f"{refusal.cause}: {refusal.mend}")]
    except OSError as error:
        findings = [Finding(f"{error.filename}: {error.strerror}")]

    faults = 0
    for finding in findings:
        is_fault = finding.is_fault and not (options.lit and finding.is_survivable)
        print("error:" if is_fault else "warning:", finding.text)
        faults += is_fault
    print(f"{options.file}: {faults} errors, {len(findings) - faults} warnings")
    return int(bool(faults))
