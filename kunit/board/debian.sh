#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: debian.sh FUNCTION ARGUMENT...
#
# Make and change a Debian armhf system in a directory. Its programs run under qemu-user.
# It needs root, and a mount namespace of its own.

# shellcheck source=scripts/make/lib.sh
. "$(dirname "$0")/../../scripts/make/lib.sh"

# Where the machine has no handler for ARM programs, this one goes with our mount namespace.
run_arm_programs() {
	local handlers=/proc/sys/fs/binfmt_misc

	[ -e $handlers/register ] || mount -t binfmt_misc none $handlers
	cat /usr/lib/binfmt.d/qemu-arm.conf 2>/dev/null >$handlers/register || [ -e $handlers/qemu-arm ]
}

# Run a command in the system at $1.
inside() {
	# shellcheck disable=SC2016
	unshare --mount sh -ec 'mount -t proc none "$1/proc"; exec chroot "$@"' - "$1" \
		env -i PATH=/usr/sbin:/usr/bin HOME=/root DEBIAN_FRONTEND=noninteractive "${@:2}"
}

# Usage: install_debs SYSTEM DEB...
install_debs() {
	local tree

	mkdir "$1/debs"
	cp "${@:2}" "$1/debs"
	inside "$1" dpkg --unpack --recursive /debs
	rm -r "$1/debs"
	# QEMU has no HDMI controller, and imx-drm would wait for it.
	for tree in "$1"/usr/lib/linux-image-*/imx6q-sabrelite.dtb; do
		[ "$(fdtget "$tree" /soc/hdmi@120000 status)" = disabled ] ||
			fdtput -ts "$tree" /soc/hdmi@120000 status disabled
	done
	inside "$1" dpkg --configure --pending
}

# The compiler proper is most of DKMS's time, and many times slower under emulation.
# So the system at $1 gets the same GCC's cc1 as built for this machine, with its libraries.
compile_natively() {
	local cc1=("$1"/usr/libexec/gcc/arm-linux-gnueabihf/*/cc1) cross=$1/cross version

	[ "$(dpkg --print-architecture)" = amd64 ] || return 0
	version=$(basename "${cc1[0]%/*}")
	"$top/scripts/make/debian-fetch.sh" --native "$cross" "cpp-$version-arm-linux-gnueabihf/trixie"
	mv "$cross"/usr/libexec/gcc-cross/*/*/cc1 "${cc1[0]}"
	mv "$cross/usr/lib/x86_64-linux-gnu" "$1/usr/lib"
	mv "$cross/usr/lib64" "$1/lib64"
	rm -r "$cross"
}

# Make in $1 a Debian 13 with U-Boot, DKMS and a kernel that has an update, in $1/system,
# and beside that the packages that the tests install later.
make_debian() {
	local system=$1/system packages=(dkms gcc initramfs-tools u-boot-imx u-boot-menu python3
		libfdt1 zstd busybox)
	local fetch=("$top/scripts/make/debian-fetch.sh" --debs-for "$system")

	mkdir "$1"
	mmdebstrap --mode=root --arch=armhf --variant=apt --keyring="$debian_keyring" \
		--include="${packages[*]}" --dpkgopt="$top/kunit/board/dpkg.cfg" \
		--setup-hook="copy-in $top/kunit/board/etc /" \
		trixie "$system" "deb $(debian_mirror) trixie main"
	compile_natively "$system"
	"${fetch[@]}" "$1/kernel" earlier-armmp-kernel
	install_debs "$system" "$1"/kernel/*.deb
	"${fetch[@]}" "$1/update" linux-{image,headers}-armmp/trixie
	compgen -G "$1/update/linux-image-[0-9]*" || die "Debian 13 offers only one kernel"
	"${fetch[@]}" "$1/flash-kernel" flash-kernel u-boot-tools
	"${fetch[@]}" "$1/raspi-firmware" raspi-firmware
}

run_arm_programs
"$@"
