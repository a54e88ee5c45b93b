# SPDX-License-Identifier: GPL-2.0-only
"""Keeps account of what panel-setup has changed.

Each run first plans to take the last one back, and then plans afresh on what that leaves.
Undoing, replacing a panel, repeating a run and following a kernel update are all that.
"""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from typing import Optional

from . import marks
from .refusal import Refusal
from .system import System

STATE = "/var/lib/datasheet-panels"
RECORD = f"{STATE}/setup.json"
FORMAT = 1


@dataclass
class Request:
    """What the user asked for, and what identifies their board when it is not running."""

    board: str = ""
    # Empty for a user's own overlay, which is kept in STATE
    panel: str = ""
    overlay: str = ""
    parameters: list[str] = field(default_factory=list)
    compatible: list[str] = field(default_factory=list)
    model: list[str] = field(default_factory=list)


@dataclass
class Record:
    request: Request = field(default_factory=Request)
    # Files that we wrote whole, each with the digests by which we know it as ours
    written: dict[str, list[str]] = field(default_factory=dict)
    # The user's files that we edited, each with the lines that we appended
    edited: dict[str, list[str]] = field(default_factory=dict)
    directories: list[str] = field(default_factory=list)

    def dump(self) -> bytes:
        return json.dumps({"format": FORMAT, **asdict(self)}, indent=1, sort_keys=True).encode()

    def joined(self, other: "Record") -> "Record":
        def join(ours: dict[str, list[str]], theirs: dict[str, list[str]]) -> dict[str, list[str]]:
            return {path: ours.get(path, []) + theirs.get(path, []) for path in {*ours, *theirs}}

        return Record(self.request, join(self.written, other.written),
                      join(self.edited, other.edited), self.directories + other.directories)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def saved_copy(path: str) -> str:
    return f"{STATE}/originals{path}"


def read_record(system: System) -> Optional[Record]:
    data = system.stored(RECORD)
    if data is None:
        return None
    try:
        fields = json.loads(data)
        if fields.pop("format") != FORMAT:
            raise Refusal(f"{RECORD} is of a later release", "use that release's panel-setup")
        return Record(request=Request(**fields.pop("request")), **fields)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise Refusal(f"{RECORD} is damaged", "restore it from a backup, or undo by hand as the "
                      "manual's panel-setup.md says, and delete it") from None


class Journal:
    def __init__(self, system: System) -> None:
        self.system = system
        self.old = read_record(system) or Record()
        self.new = Record()
        self.notes: list[str] = []

        for path, appended in self.old.edited.items():
            if system.exists(path):
                self.plan(path, marks.restore(system.text(path), appended).encode("latin-1"))
        for path in self.old.written:
            if self.is_ours(path):
                self.plan(path, system.stored(saved_copy(path)))
            self.plan(saved_copy(path), None)
        self.plan(RECORD, None)

    def plan(self, path: str, data: Optional[bytes]) -> None:
        self.system.planned[self.system.resolve(path)] = data

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def is_ours(self, path: str) -> bool:
        data = self.system.stored(path)
        return data is not None and digest(data) in self.old.written.get(path, [])

    def write(self, path: str, data: bytes) -> None:
        """Plan a whole file, and keep the one that it replaces."""
        path = self.system.resolve(path)
        if path not in self.new.written:
            self.plan(saved_copy(path), self.system.read(path))
        self.new.written[path] = [digest(data)]
        self.plan(path, data)

    def edit(self, path: str, text: str, appended: Optional[list[str]] = None) -> None:
        """Plan a user's text, with the edits that marks.py makes."""
        self.new.edited.setdefault(self.system.resolve(path), []).extend(appended or [])
        data = (marks.append(text, appended) if appended else text).encode("latin-1")
        (self.plan if self.system.exists(path) else self.write)(path, data)
