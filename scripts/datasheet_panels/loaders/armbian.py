# SPDX-License-Identifier: GPL-2.0-only
"""Has Armbian's boot script apply the overlay, as the last of armbianEnv.txt's user_overlays."""

import posixpath
import re
from typing import Iterator, Optional

from .interface import Loader
from .u_boot import Environment, apply_overlay, overlay_change
from .. import marks
from ..boot import Boot, Change
from ..job import Job
from ..journal import Journal
from ..kernel import Kernel
from ..refusal import Refusal
from ..system import System

PATH = "/boot/armbianEnv.txt"
SCRIPT = "/boot/boot.scr"
TREES = "/boot/dtb"
USER_OVERLAYS = "/boot/overlay-user"
# The name is always the same, so that it can be found in a list that the user has changed.
OURS = "panel-setup"


class Armbian(Loader):
    def __init__(self, system: System) -> None:
        self.system = system
        self.env = Environment(system, PATH)

    @staticmethod
    def take_back(journal: Journal) -> None:
        if journal.system.resolve(PATH) in journal.old.edited and journal.system.exists(PATH):
            text = re.sub(rf"(?m)^([ \t]*user_overlays=)(?:{OURS}(?: |$)|(.*?) {OURS}(?=\s|$))",
                          r"\1\2", journal.system.text(PATH))
            journal.plan(PATH, text.encode("latin-1"))

    def named_tree(self) -> str:
        """The scripts for 64-bit boards look in the directory of the SoC's vendor too."""
        name = self.env.word("fdtfile")
        if not name or self.system.exists(f"{TREES}/{name}"):
            return name and f"{TREES}/{name}"
        return next(self.system.find(TREES, posixpath.basename(name)), f"{TREES}/{name}")

    def kernel(self) -> Kernel:
        images = [f"/boot/{name}" for name in ("zImage", "Image", "uImage")]
        return Kernel.in_image(self.system, next(filter(self.system.exists, images), images[0]))

    def changes(self, job: Job, tree: str) -> Iterator[Change]:
        prefix = self.env.word("overlay_prefix")
        directories = [f"{posixpath.dirname(tree)}/overlay", f"{TREES}/overlay"]
        files = [("overlays", name, [f"{directory}/{stem}.dtbo" for directory in directories
                                     for stem in (f"{prefix}-{name}", name)])
                 for name in self.env.words("overlays")]
        files += [("user_overlays", name, [f"{USER_OVERLAYS}/{name}.dtbo"])
                  for name in self.env.words("user_overlays")]
        for variable, name, paths in files:
            line = f"{self.env.variables[variable]} ({name}, in {variable})"
            path = next(filter(self.system.exists, paths), None)
            if path:
                yield overlay_change(job, line, path)
            else:
                job.journal.note(f"not judged: {line}, as {paths[0]} does not exist")

    def check(self, job: Job) -> None:
        if self.system.exists(SCRIPT) and "user_overlays" not in self.system.text(SCRIPT):
            raise Refusal(f"{SCRIPT} does not apply user_overlays",
                          "update Armbian's boot script, or use --write-tree and name that tree "
                          "with fdtfile")
        tree = job.tree(self.named_tree() or job.tree_in(TREES))
        job.fit(Boot(self.kernel(), tree, "/boot/uInitrd", list(self.changes(job, tree.name)), [],
                     self.env.options("extraargs", "extraboardargs"), apply_overlay,
                     all_or_none=True))

        # Scripts change the tree after the overlays.
        for line in self.env.variables.values():
            if line.name.startswith("param_") and line.value:
                job.journal.note(f"not judged: {line} ({line.name}), which a script applies")
        if self.system.exists("/boot/fixup.scr"):
            job.journal.note("not judged: /boot/fixup.scr, a script")

    def plan(self, job: Job) -> None:
        # The kernel's packages move the links in /boot after they have run the kernel's hooks.
        job.follows_apt = True
        try:
            self.check(job)
        except Refusal as refusal:
            job.refuse(refusal, PATH, True)
            return

        job.journal.write(f"{USER_OVERLAYS}/{OURS}.dtbo", job.overlay.blob())
        text, listed = self.system.text(PATH), self.env.line_of("user_overlays")
        if not listed or not listed.value:
            job.journal.edit(PATH, text, [f"user_overlays={OURS}"])
        elif OURS not in listed.value.split():
            lines = marks.split_lines(text)
            lines[listed.number - 1] = re.sub(".+", rf"\g<0> {OURS}", lines[listed.number - 1])
            job.journal.edit(PATH, "".join(lines))


def find(system: System) -> Optional[Armbian]:
    return Armbian(system) if system.exists(PATH) else None
