# SPDX-License-Identifier: GPL-2.0-only
"""These tests boot Debian's own U-Boot, kernel, device tree and hooks on QEMU's Sabre Lite."""

import re

import sabrelite
from emulation import make_disk
from images import INSTALLED, LOGS, SABRE, TOP, ImageTest, inside, install, releases, run, snapshot

UNTIL_LIT = ("timeout 200 sh -c 'until grep -qs lit /sys/kernel/debug/panel-datasheet/*/sequence\n"
             "do sleep 1; done'\n")


class Booting(ImageTest):
    takes_minutes = True

    def boot(self, name, fresh_disk=True):
        disk = self.root.with_name("disk")
        if fresh_disk:
            make_disk(self.root, disk)
        console = sabrelite.boot(self.root, disk, LOGS / f"{name}.log")
        self.assertEqual(console.said("done"), [""], f"see {LOGS}/{name}.log")
        self.assertNotRegex(console.text, "Oops|BUG: ")
        self.assertEqual(console.said("release"), releases(self.root)[-1:])
        return console

    def assert_lit(self, console, times=1, from_initramfs=True):
        self.assertEqual(console.said("bound"), ["panel-kadi-kd150bxna", "imx-drm"])
        self.assertEqual(console.said("connector"), ["enabled 1024x768"])
        self.assertRegex(console.text, "ok +backlight: ")
        # Sleeps overshoot on this machine, and it has no IPU, so the host's commits time out.
        # The doctor is right to report both.
        self.assertNotRegex(console.text, "WRONG {4}(?!supply-to-video (is broken|took up to)"
                                          "|video-to-supply|.* logged: .*timed out)")
        self.assertIn("state: lit", console.said("sequence"))
        self.assertEqual("panel_kadi_kd150bxna" in console.said("early")[0].split(), from_initramfs)

        # KD150BXNA 5.6. The trace cannot show video, which lies between supply and backlight.
        last, cycles = {}, 0
        for time, name, level in console.edges(sabrelite.LINES):
            last[name, level] = time
            if name != "supply" and level:
                self.assertGreater(last["supply", 1], last.get(("supply", 0), 0))
                self.assertGreaterEqual(time - last["supply", 1], 500)
            elif name == "supply" and level:
                self.assertGreaterEqual(time - last.get(("supply", 0), 0), 1000)
            elif name == "supply":
                for light in ("enable", "pwm"):
                    self.assertLess(last["supply", 1], last[light, 1])
                    self.assertLess(last[light, 1], last[light, 0])
                    self.assertGreaterEqual(time - last[light, 0], 500)
                cycles += 1
        self.assertGreaterEqual(cycles, times)

    def assert_no_panel(self, console):
        self.assertEqual(console.said("node"), [])
        self.assertNotIn("panel-kadi-kd150bxna", console.said("bound"))

    def test_a_kernel_update_keeps_the_panel_and_undo_removes_it(self):
        self.whole_copy(INSTALLED)
        self.setup(*SABRE, "kd150bxna")
        self.assertIn("is set up for Linux", install(self.root, "update"))
        self.assertEqual(len(releases(self.root)), 2)

        menu = self.read("/boot/extlinux/extlinux.conf")
        self.assertEqual(len(re.findall("fdt /boot/panel-setup/", menu)), 4)
        inside(self.root, "u-boot-update")
        self.assertEqual(self.read("/boot/extlinux/extlinux.conf"), menu)
        self.assert_lit(self.boot("updated"))

        self.setup("--undo")
        menu = self.read("/boot/extlinux/extlinux.conf")
        inside(self.root, "u-boot-update")
        self.assertEqual(self.read("/boot/extlinux/extlinux.conf"), menu)
        self.assertNotIn("panel-setup", menu)
        self.assertFalse(self.path("/boot/panel-setup").exists())

    def test_after_undo_one_command_on_the_board_and_a_reboot_light_the_panel(self):
        self.whole_copy(INSTALLED)
        self.setup(*SABRE, "kd150bxna")
        self.setup("--undo")
        self.write("/job", "panel-setup kd150bxna\n")
        undone = self.boot("undone")
        self.assert_no_panel(undone)
        self.assertEqual(undone.said("job"), ["0"])
        self.assert_lit(self.boot("set-up", fresh_disk=False))

    def test_a_stored_overlay_of_the_first_release_lights_and_outlasts_rmmod(self):
        self.whole_copy(INSTALLED)
        overlay = self.root.with_name("stored.dtbo")
        run("dtc", "-q", "-o", overlay, TOP / "kunit/releases/1/imx6q-sabrelite-kd150bxna.dts")
        self.setup(*SABRE, "--overlay", overlay)
        # Under imx-drm, whose own unbind is broken
        self.write("/job", "set -e; card=$(stat -c %i /sys/class/drm/card0/)\n"
                   "rmmod panel-kadi-kd150bxna\n"
                   "insmod /lib/modules/*/updates/dkms/panel-kadi-kd150bxna.ko*\n"
                   f"{UNTIL_LIT}[ $(stat -c %i /sys/class/drm/card0/) = $card ]\n")
        console = self.boot("release-1")
        self.assertEqual(console.said("job"), ["0"])
        self.assert_lit(console, 2)

    def test_the_readmes_insmod_lines_light_the_panel(self):
        self.whole_copy(INSTALLED)
        # Debian's device tree has no symbols for fdtoverlay, so borrow panel-setup's merge.
        self.setup(*SABRE, "kd150bxna")
        merged = self.read(re.search(r"fdt (/boot/panel-setup/\S+)",
                                     self.read("/boot/extlinux/extlinux.conf"))[1])
        self.setup("--undo")
        self.write(f"/usr/lib/linux-image-{self.release}/imx6q-sabrelite.dtb", merged)

        # Put the modules where make leaves them, which is not where modprobe looks.
        self.path("/checkout").mkdir()
        self.path(f"/usr/lib/modules/{self.release}/updates/dkms").rename(
            self.path("/checkout/drivers"))
        run("xz", "-d", *self.root.glob("checkout/drivers/*.xz"))
        run("depmod", "-b", self.root, self.release)

        lines = re.findall(r"(?m)^ +sudo ((?:modprobe|insmod) .*)", (TOP / "README.md").read_text())
        # The root file system runs no udev, which would load the backlight's drivers.
        self.write("/job", "\n".join(["set -e; modprobe -a pwm-imx27 pwm_bl; cd /checkout", *lines,
                                      UNTIL_LIT]))
        console = self.boot("insmod")
        self.assertEqual(console.said("job"), ["0"])
        self.assert_lit(console, from_initramfs=False)

    def test_removing_the_package_gives_the_boot_back(self):
        self.whole_copy(INSTALLED)
        before = snapshot(self.path("/boot"))
        self.setup(*SABRE, "kd150bxna")
        inside(self.root, "dpkg --remove datasheet-panels-dkms")
        self.assertTrue(snapshot(self.path("/boot")) == before)
        self.assertEqual([*self.root.glob("etc/**/*panel-setup*")], [])
