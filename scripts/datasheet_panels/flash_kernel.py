# SPDX-License-Identifier: GPL-2.0-only
"""Gives flash-kernel a merged tree in the place where it prefers one, and in its copies."""

import posixpath
import re
from typing import Optional

from .boards import Board
from .job import Job
from .journal import Journal, digest
from .kernel import Kernel, installed_releases
from .refusal import Refusal
from .system import System

OWN_TREES = "/etc/flash-kernel/dtbs"
DATABASES = "/usr/share/flash-kernel/db"
# With one of these, flash-kernel builds images or writes to flash, and a copy will not do.
FLASHING = re.compile(r"Mtd-|DTB-Append|Android-|Boot-(Device|Kernel|Initrd|DTB|Multi)")

Machine = dict[str, str]


def find_machine(system: System, model: list[str], board: Board) -> Optional[Machine]:
    """The board's entry in flash-kernel's database, if flash-kernel gives it a tree."""
    if not system.exists("/usr/sbin/flash-kernel") and not system.names("/etc/flash-kernel"):
        return None
    name = system.text("/etc/flash-kernel/machine").strip() or "".join(model)
    files = ["/etc/flash-kernel/db", *system.find(DATABASES, "*.db")]
    fields: Machine = {}
    for entry in (entry for file in files for entry in re.split(r"\n\s*\n", system.text(file))):
        lines = re.findall(r"(?m)^[ \t]*([\w-]+):[ \t]+(.*?)\s*$", entry)
        tree = posixpath.basename(dict(lines).get("DTB-Id", ""))
        if ("Machine", name) in lines if name else tree in board.trees[:1]:
            fields = {**dict(lines), **fields}
    return fields if fields.get("DTB-Id") else None


def needs_flashing(machine: Machine) -> bool:
    return any(FLASHING.match(field) and value != "no" for field, value in machine.items())


def source_of(system: System, name: str, release: str) -> str:
    """The tree that flash-kernel would take."""
    for directory in (OWN_TREES, f"/usr/lib/linux-image-{release}",
                      f"/lib/modules/{release}/dtb"):
        for path in system.find(directory, name):
            return path
    return f"/usr/lib/linux-image-{release}/{name}"


def take_back(journal: Journal) -> None:
    """flash-kernel may have copied our tree for kernels that came since."""
    system = journal.system
    for path, digests in journal.old.written.items():
        if not path.startswith(system.resolve(OWN_TREES)):
            continue
        name = posixpath.basename(path)
        for release in system.names("/boot/dtbs"):
            original = system.read(source_of(system, name, release))
            for copy in system.find(f"/boot/dtbs/{release}", name):
                if original and digest(system.read(copy) or b"") in digests:
                    journal.plan(copy, original)


def plan(job: Job, machine: Machine) -> None:
    system, journal = job.system, job.journal
    if machine["DTB-Id"][0] in "!/":
        raise Refusal(f"flash-kernel takes its tree from {machine['DTB-Id']}, not from {OWN_TREES}",
                      "give the machine a plain DTB-Id in /etc/flash-kernel/db")
    name = posixpath.basename(machine["DTB-Id"])
    releases = [release for release in installed_releases(system)
                if system.exists(f"/boot/vmlinuz-{release}")]
    if not releases:
        raise Refusal("/boot has no kernel for flash-kernel", "mount /boot, or install a kernel")

    # The newest comes last, so that the others do not start from its merged tree.
    for release in releases:
        source = source_of(system, name, release)
        try:
            blob = job.fit(Kernel(system, release), job.tree(source),
                           f"/boot/initrd.img-{release}").tree.blob()
        except Refusal as refusal:
            job.refuse(refusal, f"Linux {release}", release == releases[-1])
            continue
        copies = list(system.find(f"/boot/dtbs/{release}", name))
        for copy in copies:
            journal.write(copy, blob)
        if release == releases[-1]:
            own = source.startswith(system.resolve(OWN_TREES))
            journal.write(source if own else f"{OWN_TREES}/{name}", blob)
            job.must_flash = needs_flashing(machine) or not copies
