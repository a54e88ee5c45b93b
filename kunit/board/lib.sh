# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A Debian armhf system in a directory, whose programs run under qemu-user. Source it, as root.

# shellcheck source=scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib.sh"

PATH=$PATH:/sbin:/usr/sbin

# Where the machine has no handler for ARM programs, this one goes with our mount namespace.
run_arm_programs() {
	local handlers=/proc/sys/fs/binfmt_misc

	[ -e $handlers/register ] || mount -t binfmt_misc none $handlers
	[ -e $handlers/qemu-arm ] || cat /usr/lib/binfmt.d/qemu-arm.conf >$handlers/register
}

# Run a command in the system at $1.
inside() {
	# shellcheck disable=SC2016
	unshare --mount sh -ec 'mount -t proc none "$1/proc"; exec chroot "$@"' - "$1" \
		env -i PATH=/usr/sbin:/usr/bin HOME=/root DEBIAN_FRONTEND=noninteractive "${@:2}"
}

# Print the path of a cached Debian 13 with its kernel, headers, U-Boot and DKMS.
debian_system() {
	local system=$cache/debian-armhf packages=(linux-image-armmp linux-headers-armmp dkms
		initramfs-tools u-boot-imx u-boot-menu python3 device-tree-compiler zstd busybox)

	if [ ! -d "$system" ]; then
		say "Installing Debian for armhf in $system (once)"
		rm -rf "$system.part"
		# shellcheck disable=SC2016
		logged "$system.log" mmdebstrap --mode=root --arch=armhf --variant=apt \
			--keyring="$debian_keyring" --include="${packages[*]}" \
			--dpkgopt=force-unsafe-io --dpkgopt='path-exclude=/usr/share/locale/*' \
			--setup-hook="copy-in $top/kunit/board/etc /" \
			--customize-hook='rm "$1/etc/dpkg/dpkg.cfg.d/99mmdebstrap"' \
			trixie "$system.part" "deb $(debian_mirror) trixie main"
		mv "$system.part" "$system"
	fi
	echo "$system"
}
