# SPDX-License-Identifier: GPL-2.0-only
"""What a rule reports."""

from typing import NamedTuple


class Finding(NamedTuple):
    text: str
    # A warning is for what can give a picture, and may be all that the board allows.
    is_fault: bool = True
    # The fault usually stops a probe, so a board whose panel is lit has got away with it.
    is_survivable: bool = False


def warning(text: str) -> Finding:
    return Finding(text, is_fault=False)
