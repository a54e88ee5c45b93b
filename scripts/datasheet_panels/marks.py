# SPDX-License-Identifier: GPL-2.0-only
"""Marked edits to a user's text file, which can be taken back whatever else has changed."""

import re
from typing import Collection

BOM = "\xef\xbb\xbf"
DISABLED = "#panel-setup: "
BEGIN = "# panel-setup begins; run it to change these lines"
# The file had no last line end, and gets it back that way.
BEGIN_UNENDED = BEGIN + "."
END = "# panel-setup ends"
REPLACED = "# panel-setup wrote the next line in place of the last"


def split_lines(text: str) -> list[str]:
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def disable(line: str) -> str:
    return BOM + DISABLED + line[len(BOM):] if line.startswith(BOM) else DISABLED + line


def replace(line: str, new: str) -> str:
    """Both lines end alike, or the last has no end."""
    return f"{DISABLED}{line.rstrip(chr(10))}\n{REPLACED}\n{new}"


def append(text: str, lines: list[str]) -> str:
    end = "\r\n" if "\r\n" in text else "\n"
    start = [BEGIN] if text[-1:] in ("", "\n") else ["", BEGIN_UNENDED]
    return text + end.join([*start, *lines, END, ""])


def restore(text: str, appended: Collection[str]) -> str:
    """Take the edits back. Of an appended block, the lines that a user added stay."""
    ours = {line.split(",")[0] for line in appended}

    def without_block(block: re.Match[str]) -> str:
        kept = "".join(line for line in split_lines(block[3])
                       if line.strip().split(",")[0] not in ours)
        unended = block[2] and not kept and block.end() == len(block.string)
        return "" if unended else block[1] + kept

    text = re.sub(rf"(?s)(\r?\n|){BEGIN}(\.?)\r?\n(.*?){END}\r?\n?", without_block, text)
    text = re.sub(rf"\n{REPLACED}\n[^\n]*", "", text)
    return re.sub(rf"(?m)^({BOM})?{DISABLED}", r"\1", text)
