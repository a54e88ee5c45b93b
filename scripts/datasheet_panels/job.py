# SPDX-License-Identifier: GPL-2.0-only
"""One request, as the boot loaders' modules see it."""

from typing import Collection, Optional

from .boards import BOARDS, Board, board_with
from .checks import Fit, fit_panel
from .devicetree import Tree
from .initramfs import plan_initramfs
from .journal import Journal, Request
from .kernel import Kernel
from .refusal import Refusal


class Job:
    def __init__(self, journal: Journal, request: Request, file: bytes, overlay: Tree,
                 panels: Collection[str], dry_run: bool, refresh: bool) -> None:
        self.journal = journal
        self.system = journal.system
        self.request = request
        self.board = BOARDS.get(request.board, Board())
        # The overlay as it is stored, and with its parameters set
        self.file = file
        self.overlay = overlay
        self.panels = panels
        self.dry_run = dry_run
        self.refresh = refresh
        # Why the kernel that boots has no panel, after an update
        self.failure: Optional[Refusal] = None
        self.releases: list[str] = []
        self.early_modules: set[str] = set()
        self.must_flash = False

    def is_our_overlay(self, file: str) -> bool:
        name = file.rpartition("/")[2].lower().removesuffix(".dtbo")
        board, _, panel = name.rpartition("-")
        return (board in BOARDS and panel in self.panels) or name == self.request.overlay.lower()

    def tree(self, path: str) -> Tree:
        blob = self.system.read(path)
        if blob is None:
            raise Refusal(f"the device tree {path} does not exist",
                          "correct the boot loader's configuration")
        return Tree(blob, path)

    def tree_in(self, directory: str) -> str:
        """The one of a kernel's trees that this board boots with."""
        request = self.request
        if request.compatible:
            wanted = "\0".join([*request.compatible, ""]).encode("latin-1")
            roots = {path: self.tree(path).root for path in self.system.find(directory, "*.dtb")
                     if wanted in (self.system.read(path) or b"")}
            found = [path for path, root in roots.items()
                     if root.strings("compatible") == request.compatible]
            if len(found) > 1:
                found = [path for path in found if roots[path].strings("model") == request.model]
            if len(found) == 1:
                return found[0]
        for name in self.board.trees:
            for path in self.system.find(directory, name):
                return path
        found = list(self.system.find(directory, "*.dtb"))
        if len(found) == 1:
            return found[0]
        raise Refusal(f"cannot tell which of the {len(found)} trees in {directory} is the board's",
                      "name the tree in the boot loader's configuration, or give --board")

    def fit(self, kernel: Kernel, base: Tree, initramfs: str = "") -> Fit:
        """Check a kernel and its tree, and plan its initramfs."""
        board = self.board if self.board.name else board_with(base.root.strings("compatible"))
        fit = fit_panel(kernel, base, self.overlay, board, self.panels)
        for warning in fit.warnings:
            self.journal.note(warning)
        if initramfs and self.system.exists(initramfs):
            self.early_modules.update(
                plan_initramfs(self.journal, initramfs, kernel, fit, self.dry_run))
        if kernel.release not in self.releases:
            self.releases.append(kernel.release)
        return fit

    def refuse(self, refusal: Refusal, what: str, boots_next: bool) -> None:
        """A kernel cannot take the panel. That stops only a new request for the one that boots."""
        if not boots_next:
            self.journal.note(f"{what} boots without the panel: "
                              + "; ".join(refusal.cause.splitlines()))
        elif self.refresh:
            self.failure = refusal
        else:
            raise refusal
