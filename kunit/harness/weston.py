#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""make test-weston: Debian's Weston on each panel."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from guest import CROSS_COMPILE, TOP, Boot, Overlay, build_guest, chosen_panels, run_all
from tally import Tally

LIBRARIES = "usr/lib/arm-linux-gnueabihf"
PROGRAMS = ["usr/bin/weston", "usr/bin/wayland-info", f"{LIBRARIES}/weston-*",
            f"{LIBRARIES}/libweston-*/drm-backend.so", f"{LIBRARIES}/weston/desktop-shell.so"]
DATA = ["usr/share/X11/xkb", "usr/share/libinput", "usr/share/weston"]


def gather(programs: Path) -> None:
    """Weston and the libraries that it loads, without the 200 MB of Mesa that its package needs"""
    packages = programs.with_name("weston-packages")
    subprocess.run([TOP / "scripts/make/debian-fetch.sh", "--armhf", packages, "weston/bookworm",
                    "wayland-utils/bookworm"], check=True)
    libraries = {path.name: path for path in packages.rglob("*.so*")}
    files = {path.relative_to(packages): path
             for pattern in PROGRAMS for path in packages.glob(pattern)}
    pending = list(files.values())
    while pending:
        dynamic = subprocess.check_output([f"{CROSS_COMPILE}readelf", "-d", pending.pop()],
                                          text=True)
        for name in re.findall(r"NEEDED.*\[(.*)\]", dynamic):
            if Path("lib", name) not in files:
                target = libraries[name].readlink() if libraries[name].is_symlink() else Path(name)
                files[Path("lib", name)] = libraries[target.name]
                pending.append(libraries[target.name])

    for name, source in files.items():
        (programs / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, programs / name)
    for directory in DATA:
        shutil.copytree(packages / directory, programs / directory)
    shutil.rmtree(packages)


def main() -> int:
    guest = build_guest()
    programs = TOP / "build/weston"
    if not (programs / DATA[-1]).exists():
        shutil.rmtree(programs, ignore_errors=True)
        gather(programs)

    tally = Tally()
    for outcome in run_all(guest, [
            Boot(f"weston-{panel}", "weston", {"panel": panel}, programs=programs, megabytes=512,
                 merged=Overlay(panel, ["PANEL_PROPERTIES=rotation = <180>;"]))
            for panel in chosen_panels()]):
        tally.add_boot(outcome, [])
    return tally.close()


if __name__ == "__main__":
    sys.exit(main())
