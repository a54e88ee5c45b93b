#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Print the path of the kernel source that KERNEL or KERNEL_TREE selects,
# fetching it into the cache first if need be.

# shellcheck source=scripts/make/lib.sh
. "$(dirname "$0")/lib.sh"

if [ -n "${KERNEL_TREE:-}" ]; then
	[ -f "$KERNEL_TREE/drivers/gpu/drm/drm_panel.c" ] ||
		die "KERNEL_TREE=$KERNEL_TREE is not a full kernel source tree"
	realpath "$KERNEL_TREE"
	exit
fi

tree=$cache/linux-$kernel
lock "source-$kernel"
if [ ! -d "$tree" ]; then
	command -v apt-get >/dev/null ||
		die "no apt to fetch Linux $kernel with; set KERNEL_TREE to a kernel source tree"
	rm -rf "$tree.part"
	"$top/scripts/make/debian-fetch.sh" "$tree.part/deb" "linux-source-$kernel"
	say "Unpacking Linux $kernel"
	mkdir "$tree.part/src"
	tar -xf "$tree.part"/deb/usr/src/linux-source-*.tar.xz \
		-C "$tree.part/src" --strip-components=1
	mv "$tree.part/src" "$tree"
	rm -rf "$tree.part"
fi
echo "$tree"
