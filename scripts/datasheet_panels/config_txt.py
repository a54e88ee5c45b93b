# SPDX-License-Identifier: GPL-2.0-only
"""Has a Raspberry Pi's firmware apply the overlay, to the tree that it amends at each boot."""

import contextlib
import re
from typing import Iterator, Optional

from . import marks
from .config_txt_parser import MAX_LINE, Config, Line, on_fat
from .devicetree import Tree
from .job import Job
from .kernel import Kernel, installed_releases
from .overlay import merge, with_symbols
from .parameters import parameters_of, with_parameter
from .refusal import Refusal
from .system import System

KMS = "vc4-kms-v3d"
# Debian makes config.txt anew at each update, and appends this file.
DEBIAN_ADDITIONS = "/etc/default/raspi-firmware-custom"


def find_config(system: System, compatible: list[str]) -> Optional[Config]:
    for directory in ("/boot/firmware", "/boot"):
        path = on_fat(system, directory, "config.txt")
        # Where the partition is /boot/firmware, /boot has a file that only says so.
        if system.exists(path) and "has moved to /boot/firmware" not in system.text(path):
            return Config(system, directory, compatible)
    return None


def starts_u_boot(config: Config) -> bool:
    return bool(re.search("u-?boot", config.get("kernel"), re.IGNORECASE))


def overlay_of(line: Line) -> list[str]:
    """Its name, and then its parameters"""
    name, *parameters = re.split("[,:]", line.value)
    return [name.lower().removesuffix(".dtbo").removesuffix("-overlay"), *parameters]


class ConfigTxt:
    def __init__(self, job: Job, config: Config) -> None:
        self.job = job
        self.config = config
        self.system = job.system
        wide = config.get("arm_64bit", "1") != "0"
        self.kernel_name = config.get("kernel", "kernel8.img" if wide else "kernel7l.img")
        # The firmware ignores a prefix under which it finds no kernel.
        self.prefix = config.get("os_prefix", "upstream/" * (config.get("upstream_kernel") == "1"))
        if not self.system.exists(self.locate(self.kernel_name)):
            self.prefix = ""
        self.overlays = config.get("overlay_prefix", "overlays/")
        if not self.system.exists(self.locate(f"{self.overlays}README")):
            self.overlays = f"/{self.overlays}"

    def locate(self, name: str) -> str:
        return on_fat(self.system, self.config.directory,
                      name if name.startswith("/") else self.prefix + name)

    def kernel(self) -> Kernel:
        releases = installed_releases(self.system)
        if starts_u_boot(self.config) and releases:
            return Kernel(self.system, releases[-1])
        return Kernel.in_image(self.system, self.locate(self.kernel_name))

    def initramfs(self) -> str:
        named = re.split(r"[\s,]", self.config.get("initramfs"))[0]
        if not named and self.config.get("auto_initramfs") == "1":
            named = self.kernel_name.replace("kernel", "initramfs").removesuffix(".img")
        return self.locate(named) if named else ""

    def base_tree(self) -> Tree:
        named = self.config.get("device_tree")
        if named:
            return self.job.tree(self.locate(named))
        names = [*self.job.board.trees]
        if "raspberrypi,4-compute-module" in self.config.compatible:
            names.append(names.pop(0))
        if "raspberrypi,400" in self.config.compatible:
            names.insert(0, "bcm2711-rpi-400.dtb")
        paths = [self.locate(name) for name in names]
        return self.job.tree(next(filter(self.system.exists, paths), paths[0]))

    def with_overlay(self, tree: Tree, name: str, *parameters: str) -> Tree:
        """The tree with another's overlay, as far as we can follow what the firmware does."""
        name += "-pi4" * (name == KMS and self.system.exists(self.overlay_file(f"{KMS}-pi4")))
        with contextlib.suppress(Refusal):
            overlay = self.job.tree(self.overlay_file(name))
            for parameter in parameters:
                with contextlib.suppress(Refusal):
                    overlay = with_parameter(overlay, parameter)
            tree = merge(tree, overlay, self.job.board)
        return tree

    def overlay_file(self, name: str) -> str:
        return self.locate(f"{self.overlays}{name}.dtbo")

    def earlier_panel_lines(self) -> Iterator[Line]:
        ours = False
        for line in self.config.lines:
            if line.key == "dtoverlay":
                ours = self.job.is_our_overlay(overlay_of(line)[0])
            named = {setting.partition("=")[0] for setting in line.value.split(",")}
            if ours and (line.key == "dtoverlay" or line.key == "dtparam"
                         and named <= {*parameters_of(self.job.overlay)}):
                # Turning a line off is right however it is spelt, but not if it is for another
                # board or another monitor.
                yield line.certain() if line.doubt.startswith("it is under") else line

    def selection(self) -> list[str]:
        request = self.job.request
        line = ",".join([f"dtoverlay={request.overlay}", *request.parameters])
        if len(line) <= MAX_LINE:
            return [line]
        return [f"dtoverlay={request.overlay}", *(f"dtparam={each}" for each in request.parameters)]

    def plan_lines(self, replaced: list[Line]) -> list[str]:
        """Check the boot that the firmware would make, and return the lines to add for it."""
        job, added = self.job, []
        tree = base = self.base_tree()
        others = [line for line in self.config.lines
                  if line.key == "dtoverlay" and line not in replaced]
        for line in others:
            if overlay_of(line)[0].startswith("vc4-fkms"):
                raise Refusal(f"{line.certain().file}:{line.number} leaves the displays to the "
                              "firmware, which cannot drive the panel", f"change it to {KMS}")
        drivers = [line for line in others if overlay_of(line)[0].startswith(KMS)]
        if all(line.doubt for line in drivers) and self.system.exists(self.overlay_file(KMS)):
            for line in drivers:
                line.certain()
            added.append(f"dtoverlay={KMS}")
            tree = self.with_overlay(tree, KMS)
        for line in others:
            tree = tree if line.doubt else self.with_overlay(tree, *overlay_of(line))

        job.fit(self.kernel(), tree, self.initramfs())
        if job.overlay.properties("/__fixups__").keys() - base.properties("/__symbols__").keys():
            job.journal.write(self.locate("panel-setup.dtb"),
                              with_symbols(base, job.overlay, job.board).blob())
            added.insert(0, "device_tree=panel-setup.dtb")
        job.journal.write(self.overlay_file(job.request.overlay), job.file)
        return added + self.selection()

    def plan(self) -> None:
        journal, config = self.job.journal, self.config
        replaced = list(self.earlier_panel_lines())
        try:
            added = self.plan_lines(replaced)
        except Refusal as refusal:
            self.job.refuse(refusal, config.path, True)
            added = []

        for file in {line.file for line in replaced}:
            lines = marks.split_lines(self.system.text(file))
            for line in replaced:
                if line.file == file:
                    lines[line.number - 1] = marks.disable(lines[line.number - 1])
            journal.edit(file, "".join(lines))
        if not added:
            return

        if (replaced and "lanes" in parameters_of(self.job.overlay) and not self.job.refresh
                and not any("lanes=" in line for line in added)):
            journal.note("the bridge now gets two DSI lanes; if you wired four, add lanes=4")
        # What the user appends later stays in the section that their file ended in.
        block = ["[all]", "[pi4]", *added, "[all]",
                 *(f"[{name}]" for name in config.filters.values() if "," not in name)]
        journal.edit(config.path, self.system.text(config.path), block)
        if self.system.exists("/etc/default/raspi-firmware"):
            journal.edit(DEBIAN_ADDITIONS, self.system.text(DEBIAN_ADDITIONS), block)
