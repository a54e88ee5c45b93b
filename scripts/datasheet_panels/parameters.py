# SPDX-License-Identifier: GPL-2.0-only
"""Sets an overlay's parameters as a Raspberry Pi's firmware does, for the kinds that we use."""

import re
from typing import Iterator, Optional

from .devicetree import Tree
from .refusal import Misuse, Refusal

BOOLEANS = {**dict.fromkeys(["y", "yes", "on", "true"], 1),
            **dict.fromkeys(["n", "no", "off", "false"], 0)}

# A phandle, and what to change there. In a table of choices, a cell follows "=" and a zero byte.
TARGET = re.compile(rb"(?s)(.{4})([^\0{]*)(?:\{((?:=\0.{4}|[^\0}])*)\})?\0")
CHOICE = re.compile(rb"(?s)([^=,]+)=(?:\0(.{4})|([^,]*),?)")


def parameters_of(overlay: Tree) -> list[str]:
    return list(overlay.properties("/__overrides__"))


def number(name: str, value: str) -> int:
    if value in BOOLEANS:
        return BOOLEANS[value]
    # The firmware would read a leading zero as octal.
    if re.fullmatch(r"0|[1-9][0-9]{0,8}|0x[0-9a-fA-F]{1,8}", value):
        return int(value, 0)
    raise Misuse(f"{name} cannot be '{value}'", f"give a number, or one of {', '.join(BOOLEANS)}")


def targets(overlay: Tree, name: str, value: str) -> Iterator[tuple[int, str, str]]:
    """Each phandle that a parameter changes, the place there, and the value for it."""
    for phandle, place, table in TARGET.findall(overlay.properties("/__overrides__")[name]):
        choices = {key.decode(): str(int.from_bytes(cell, "big")) if cell else text.decode()
                   for key, cell, text in CHOICE.findall(table)}
        if choices and value not in choices:
            raise Misuse(f"{name} cannot be '{value}'", f"give one of {', '.join(choices)}")
        yield int.from_bytes(phandle, "big"), place.decode("latin-1"), choices.get(value, value)


def switch_fragment(overlay: Tree, fragment: str, on: bool) -> None:
    old, new = ("__dormant__", "__overlay__") if on else ("__overlay__", "__dormant__")
    for prefix in ("", "/__local_fixups__"):
        node = overlay.by_path.get(f"{prefix}/fragment@{fragment}/{old}")
        if node:
            node.name = new

    for table in map(overlay.properties, ["/__fixups__", "/__symbols__"]):
        for label, places in table.items():
            table[label] = places.replace(f"@{fragment}/{old}".encode(),
                                          f"@{fragment}/{new}".encode())


def with_parameter(overlay: Tree, setting: str) -> Tree:
    """A copy of the overlay with NAME=VALUE set. A bare NAME means on."""
    name, equals, given = setting.partition("=")
    if name not in parameters_of(overlay):
        raise Misuse(f"{overlay.name} has no parameter '{name}'",
                     f"its parameters are: {', '.join(parameters_of(overlay)) or 'none'}")

    overlay = Tree(overlay.blob(), overlay.name)
    for phandle, place, value in targets(overlay, name, given if equals else "on"):
        node = overlay.by_phandle.get(phandle)
        cell: Optional[re.Match[str]] = re.fullmatch(r"([^:]+):(\d+)", place)
        if not phandle:
            on = bool(number(name, value))
            for sign, fragment in re.findall(r"([-+=!])(\d+)", place):
                switch_fragment(overlay, fragment, sign in ("+=" if on else "+!"))
        elif node and cell:
            offset = int(cell[2])
            old = node.properties.get(cell[1], b"").ljust(offset + 4, b"\0")
            node.properties[cell[1]] = (old[:offset] + number(name, value).to_bytes(4, "big")
                                        + old[offset + 4:])
        elif node and place.endswith("[") and re.fullmatch(r"([0-9a-f]{2})*", value):
            node.properties[place[:-1]] = bytes.fromhex(value)
        else:
            raise Refusal(f"{name} is a kind of parameter that only a Pi's firmware can set",
                          "put the value in the overlay's source")
    return Tree(overlay.blob(), overlay.name)
