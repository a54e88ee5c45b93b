# SPDX-License-Identifier: GPL-2.0-only
"""Points each entry of extlinux.conf at a merged tree, as many a U-Boot applies no overlays.

Beside each merged tree is a file with the line that it stands in for. That serves to undo
whatever names the tree: our edit, a user's copy of it, or a menu that u-boot-menu made anew.
"""

import contextlib
import os
import posixpath
import re
from typing import Optional

from . import marks
from .extlinux_parser import LINE, Entry, Line, Menu
from .job import Job
from .journal import Journal
from .kernel import Kernel, installed_releases
from .refusal import Refusal
from .system import System

MOUNTS = ["/boot", "/boot/firmware", ""]
TREES = "panel-setup"
U_BOOT_MENU = "/etc/u-boot-menu/conf.d/zz-panel-setup.conf"
U_BOOT_MENU_TEXT = """\
# Written by panel-setup. While a kernel has no tree of ours, the menu names the distribution's.
panel_setup_ready=${{0##*/}}
for panel_setup_kernel in /boot/vmlinu[xz]-*; do
    [ -e "{on_disk}/${{panel_setup_kernel#*-}}/{name}" ] || panel_setup_ready=
done
if [ "$panel_setup_ready" = u-boot-update ]; then
    U_BOOT_FDT_DIR={in_menu}/
    U_BOOT_FDT={name}
fi
"""


def find_menu(system: System) -> Optional[Menu]:
    for mount in MOUNTS:
        path = f"{mount}/extlinux/extlinux.conf"
        if not system.exists(path):
            continue
        # Its paths start at its partition, which an unpacked image shows only by what is where.
        separate = (os.path.ismount(system.on_disk(mount))
                    or re.search(rf"(?m)^\s*[^#\s]+\s+{mount}/?\s", system.text("/etc/fstab")))
        likelier, other = (mount, "") if separate else ("", mount)
        for partition in (likelier, other):
            with contextlib.suppress(Refusal, KeyError):
                menu = Menu(system, path, partition)
                if system.exists(menu.locate(menu.default.lines["kernel"].value)):
                    return menu
        return Menu(system, path, likelier)
    return None


def names_a_tree(menu: Menu) -> bool:
    return bool({"fdt", "fdtdir"} & menu.default.lines.keys())


def take_back(journal: Journal) -> None:
    """Plan each line that names a tree of ours as it was. No parser: the file may be broken."""
    system = journal.system

    def original(line: re.Match[str]) -> str:
        for mount in MOUNTS:
            origin = system.stored(f"{mount}/{TREES}/{line[4]}.origin")
            if origin:
                keyword, value = origin.decode("latin-1").rstrip("\n").split(" ", 1)
                suffix = keyword[-3:] if keyword.lower().endswith("dir") else ""
                return f"{line[1]}{line[2]}{suffix}{line[3]}{value}"
        return line[0]

    files = {system.resolve(f"{mount}/extlinux/extlinux.conf") for mount in MOUNTS}
    for path in filter(system.exists, {*files, *journal.old.edited}):
        text = re.sub(rf"(?im)^([ \t]*)(fdt|devicetree)([ \t]+)\S*/{TREES}/(\S+)", original,
                      system.text(path))
        if text != system.text(path):
            journal.old.edited.setdefault(path, [])
            journal.plan(path, text.encode("latin-1"))


class Extlinux:
    def __init__(self, job: Job, menu: Menu) -> None:
        self.job = job
        self.menu = menu
        self.system = job.system
        self.on_disk = posixpath.join(posixpath.dirname(posixpath.dirname(menu.path)), TREES)
        self.in_menu = self.on_disk.removeprefix(menu.partition)
        self.generated = "u-boot-update" in self.system.text(menu.path)[:512]
        # The name of our tree for each release and original line, and whether it has the panel
        self.trees: dict[tuple[str, str], tuple[str, Optional[Refusal]]] = {}
        self.edits: dict[Line, str] = {}

    def written(self, line: Line) -> re.Match[str]:
        parts = LINE.fullmatch(marks.split_lines(self.system.text(line.file))[line.number - 1])
        assert parts
        return parts

    def plan_tree(self, kernel: Kernel, origin: str,
                  initramfs: str) -> tuple[str, Optional[Refusal]]:
        """A kernel that cannot take the panel gets a plain copy, so that its name always boots."""
        if (kernel.release, origin) in self.trees:
            return self.trees[kernel.release, origin]
        keyword, value = origin.split(" ", 1)
        path = self.menu.locate(value)
        path = self.job.tree_in(path) if keyword.lower().endswith("dir") else path
        base = self.job.tree(path)
        try:
            blob, refusal = self.job.fit(kernel, base, initramfs).tree.blob(), None
        except Refusal as error:
            blob, refusal = self.system.read(path) or b"", error

        others = sum(release == kernel.release for release, _ in self.trees)
        name = f"{kernel.release}/board{others + 1 if others else ''}.dtb"
        self.job.journal.write(f"{self.on_disk}/{name}", blob)
        self.job.journal.write(f"{self.on_disk}/{name}.origin", f"{origin}\n".encode("latin-1"))
        self.trees[kernel.release, origin] = name, refusal
        return name, refusal

    def drop_our_overlays(self, line: Line) -> None:
        kept = [file for file in line.value.split() if not self.job.is_our_overlay(file)]
        if kept == line.value.split():
            return
        if self.generated:
            raise Refusal(f"{line} applies one of our overlays already",
                          "take it out of U_BOOT_FDT_OVERLAYS or its directory, and run "
                          "u-boot-update")
        parts = self.written(line)
        self.edits[line] = (marks.replace(parts[0], "".join([*parts.group(1, 2, 3), " ".join(kept),
                                                             parts[5]]))
                            if kept else marks.disable(parts[0]))

    def plan_entry(self, entry: Entry) -> None:
        if entry.flaw:
            raise Refusal(entry.flaw, "correct that line")
        line = entry.lines.get("fdt") or entry.lines.get("fdtdir")
        if not line or "kernel" not in entry.lines:
            raise Refusal(f"the entry '{entry.name}' of {self.menu.path} names no "
                          f"{'kernel' if line else 'device tree'}",
                          "give it the lines 'linux FILE' and 'fdt FILE'")
        kernel = Kernel.in_image(self.system, self.menu.locate(entry.lines["kernel"].value))
        appended = re.findall(r"initrd=(\S+)", entry.lines.get("append", line).value)
        initrd = [entry.lines["initrd"].value] if "initrd" in entry.lines else appended

        parts = self.written(line)
        name, refusal = self.plan_tree(kernel, f"{parts[2]} {line.value}",
                                       self.menu.locate(initrd[0]) if initrd else "")
        if refusal:
            raise refusal
        if "fdtoverlays" in entry.lines:
            self.drop_our_overlays(entry.lines["fdtoverlays"])
        keyword = parts[2][:-3] if line.keyword == "fdtdir" else parts[2]
        self.edits[line] = f"{parts[1]}{keyword}{parts[3]}{self.in_menu}/{name}{parts[5]}"

    def plan_unlisted_kernels(self) -> None:
        """A user who changes the release in an entry by hand finds its tree there."""
        listed = {release for release, _ in self.trees}
        for release, origin in list(self.trees)[:1]:
            for other in set(installed_releases(self.system)) - listed:
                with contextlib.suppress(Refusal):
                    self.plan_tree(Kernel(self.system, other), origin.replace(release, other),
                                   f"/boot/initrd.img-{other}")

    def plan(self) -> None:
        default, journal = self.menu.default, self.job.journal
        told = set()
        for entry in [default, *(entry for entry in self.menu.entries if entry is not default)]:
            try:
                self.plan_entry(entry)
            except Refusal as refusal:
                if refusal.cause not in told:
                    self.job.refuse(refusal, f"the entry '{entry.name}'", entry is default)
                told.add(refusal.cause)
        self.plan_unlisted_kernels()

        for file in {line.file for line in self.edits}:
            lines = marks.split_lines(self.system.text(file))
            for line, text in self.edits.items():
                if line.file == file:
                    lines[line.number - 1] = text
            journal.edit(file, "".join(lines))
        if self.generated:
            journal.write(U_BOOT_MENU, U_BOOT_MENU_TEXT.format(
                on_disk=self.on_disk, in_menu=self.in_menu, name="board.dtb").encode())
