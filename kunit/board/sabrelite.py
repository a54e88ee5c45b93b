# SPDX-License-Identifier: GPL-2.0-only
"""Boots a Debian system through its U-Boot on QEMU's Sabre Lite, and reads what observe prints."""

import re
import shutil
import subprocess
import threading
from pathlib import Path

U_BOOT = "usr/lib/u-boot/mx6qsabrelite/u-boot-dtb.imx"
IMX_HEADER = 3072
SECONDS = 1500


def make_disk(system, disk):
    """U-Boot finds no SD card in QEMU, so this is a USB disk."""
    shutil.copy(Path(__file__).with_name("observe"), system / "usr/local/sbin")
    with disk.open("wb") as stream:
        stream.truncate(2 << 30)
    subprocess.run(["sfdisk", "-q", disk], input=b"2048,,83,*\n", check=True)
    subprocess.run(["mke2fs", "-qFt", "ext4", "-E", "offset=1048576", "-d", system, disk, "2040M"],
                   check=True)


class Console:
    def __init__(self, text):
        self.text = text

    def said(self, tag):
        return re.findall(rf"@{tag} ?([^\r\n]*)", self.text)

    def edges(self):
        """The times in ms at which the supply, the backlight's pin and its PWM changed."""
        # The overlay's page: GPIO4_IO21 and IO22, and PWM4
        bank = next(int(found[1]) for line in self.said("gpio")
                    for found in [re.search(r"GPIOs (\d+)-.*20a8000", line)] if found)
        levels, edges = {}, []
        for line in self.said("trace"):
            time = 1000 * float(re.search(r" (\d+\.\d+): ", line)[1])
            pin = re.search(r"gpio_value: (\d+) set (\d)", line)
            pwm = re.search(r"pwm_apply: .*duty_cycle=(\d+) .*enabled=(\d)", line)
            if pin:
                name, level = {21: "supply", 22: "enable"}.get(int(pin[1]) - bank), int(pin[2])
            elif pwm:
                name, level = "pwm", int(pwm[1] != "0" and pwm[2] == "1")
            if (pin or pwm) and name and levels.get(name, 0) != level:
                levels[name] = level
                edges.append((time, name, level))
        return edges


def boot(system, disk, log):
    loader = disk.with_name("u-boot.bin")
    loader.write_bytes((system / U_BOOT).read_bytes()[IMX_HEADER:])
    command = [
        "qemu-system-arm", "-M", "sabrelite", "-m", "1G", "-display", "none", "-no-reboot",
        "-nic", "none", "-serial", "null", "-serial", "stdio",
        # Virtual time. The CPU is slow, as U-Boot waits by counting, and would count for minutes.
        "-icount", "shift=5,sleep=off",
        "-device", f"loader,file={loader},addr=0x17800000,cpu-num=0,force-raw=on",
        "-drive", f"if=none,id=disk,format=raw,file={disk}",
        "-device", "usb-storage,drive=disk,bus=usb-bus.1"]
    with log.open("w", buffering=1) as stream, subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            text=True, errors="replace") as qemu:
        watchdog = threading.Timer(SECONDS, qemu.kill)
        watchdog.start()
        for line in qemu.stdout:
            stream.write(line)
            if re.search("@done|Kernel panic|reboot: ", line):
                break
        watchdog.cancel()
        qemu.kill()
    return Console(log.read_text())
