# SPDX-License-Identifier: GPL-2.0-only
"""Finds out how a system boots, and hands the job to the module for that."""

import contextlib
import shlex
from typing import Iterator

from . import config_txt, extlinux, flash_kernel
from .boards import Board, board_with
from .checks import Fit
from .devicetree import Tree
from .job import Job
from .journal import Journal, Request
from .kernel import Kernel, installed_releases
from .refusal import Refusal
from .system import System

TREE_DIRECTORIES = ["/usr/lib/linux-image-{}", "/lib/modules/{}/dtb", "/boot/dtbs/{}",
                    "/boot/dtb-{}", "/boot"]
BY_HAND = """\
the checks passed, so have the loader pass a tree that has the panel in it:
  {command}
in a U-Boot script, in place of the line that loads the tree:
  load ${{devtype}} ${{devnum}}:${{distro_bootpart}} ${{fdt_addr_r}} ${{prefix}}panel.dtb
in a GRUB entry, or without /boot if that is a partition:
  devicetree /boot/panel.dtb
and write the tree again after each kernel update"""


def open_journal(system: System) -> Journal:
    """A journal whose plan is to take back all of the last run."""
    journal = Journal(system)
    flash_kernel.take_back(journal)
    extlinux.take_back(journal)
    return journal


def trees_named(system: System) -> Iterator[str]:
    menu = extlinux.find_menu(system)
    if menu and "fdt" in menu.default.lines:
        yield menu.locate(menu.default.lines["fdt"].value)
    machine = flash_kernel.find_machine(system, [], Board())
    for release in installed_releases(system)[-1:]:
        if machine:
            yield flash_kernel.source_of(system, machine["DTB-Id"].rpartition("/")[2], release)


def board_of(system: System, compatible: list[str]) -> Board:
    """The running board, or the one whose tree an image boots with."""
    if not compatible:
        for path in filter(system.exists, trees_named(system)):
            return board_with(Tree(system.read(path) or b"", path).root.strings("compatible"))
    return board_with(compatible)


def fit_newest(job: Job) -> Fit:
    """For a loader that we do not know: the newest kernel, with its own tree."""
    releases = installed_releases(job.system)
    if not releases:
        raise Refusal("no kernel is installed in /lib/modules", "install one, or correct --root")
    *likely, last = (directory.format(releases[-1]) for directory in TREE_DIRECTORIES)
    found = next(filter(job.system.names, likely), last)
    return job.fit(Kernel(job.system, releases[-1]), job.tree(job.tree_in(found)))


def unknown_loader(job: Job, arguments: list[str]) -> Refusal:
    fit_newest(job)
    command = shlex.join(["panel-setup", "--write-tree", "/boot/panel.dtb", *arguments])
    return Refusal("found no extlinux.conf, no Pi 4's config.txt and no flash-kernel with a tree",
                   BY_HAND.format(command=command))


def must_flash(system: System, request: Request, board: Board) -> bool:
    with contextlib.suppress(Refusal):
        machine = flash_kernel.find_machine(system, request.model, board)
        return bool(machine and flash_kernel.needs_flashing(machine))
    return False


def plan_boot(job: Job, arguments: list[str]) -> None:
    system, request = job.system, job.request
    config = None
    if job.board.name == "rpi4":
        config = config_txt.find_config(system, request.compatible)
    if config and not config_txt.starts_u_boot(config):
        config_txt.ConfigTxt(job, config).plan()
        return

    menu = extlinux.find_menu(system)
    machine = flash_kernel.find_machine(system, request.model, job.board)
    # Without a tree of its own, U-Boot on a Pi passes the firmware's on.
    if config and not (extlinux.names_a_tree(menu) if menu else machine):
        config_txt.ConfigTxt(job, config).plan()
    elif not menu and not machine:
        raise unknown_loader(job, arguments)
    else:
        # U-Boot tries extlinux.conf first, but older ones know only flash-kernel's script.
        if menu:
            extlinux.Extlinux(job, menu).plan()
        if machine:
            flash_kernel.plan(job, machine)
