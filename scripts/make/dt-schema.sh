#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Print a directory that has dt-schema's tools, fetching them first if need be.
#
# Debian 12's dt-schema is too old for the kernel's bindings. The newer one
# runs from the cache, on the Python and the C library that it was built for.

# shellcheck source=scripts/make/lib.sh
. "$(dirname "$0")/lib.sh"

root=$cache/dt-schema
lock dt-schema
if [ ! -d "$root/tools" ]; then
	rm -rf "$root"
	"$top/scripts/make/debian-fetch.sh" --native "$root" dt-schema/trixie-backports
	loader=$(find "$root/usr/lib" -type f -name 'ld-linux*')
	mkdir "$root/tools.part"
	for tool in "$root"/usr/bin/dt-*; do
		printf '#!/bin/sh\nPYTHONHOME="%s" exec "%s" --library-path "%s" "%s" "%s" "$@"\n' \
			"$root/usr" "$loader" "${loader%/*}" "$root/usr/bin/python3" "$tool" |
			install /dev/stdin "$root/tools.part/${tool##*/}"
	done
	mv "$root/tools.part" "$root/tools"
fi
echo "$root/tools"
