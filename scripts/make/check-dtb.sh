#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: check-dtb.sh FILE
#
# make check-dtb. The bindings build on the kernel's, so they take its source and dt-schema.

# shellcheck source=scripts/make/lib.sh
. "$(dirname "$0")/lib.sh"

[ -n "${1:-}" ] || die "usage: make check-dtb DTB=FILE"
ours=$top/Documentation/devicetree/bindings/display/panel
schema=$cache/schema-$kernel-$(cat "$ours"/*.yaml | cksum | cut -d' ' -f1).json

make_schema() {
	local source bindings

	source=$("$top/scripts/make/kernel-source.sh") || return
	bindings=$(mktemp -d)
	(cd "$source/Documentation/devicetree/bindings" &&
		cp --parents -t "$bindings" display/panel/{panel-common,panel-timing,display-timings}.yaml \
			display/lvds-data-mapping.yaml ./*/*-peripheral-props.yaml) &&
		cp "$ours"/*.yaml "$bindings/display/panel" &&
		dt-mk-schema -j -o "$schema.$$" "$bindings" 2>/dev/null && mv "$schema.$$" "$schema"
	rm -rf "$bindings"
	[ -e "$schema" ]
}

# Given an empty name, panel-check warns that the binding is not judged.
if ! { [ -f "$1" ] && tools=$("$top/scripts/make/dt-schema.sh") && PATH=$tools:$PATH &&
	{ [ -e "$schema" ] || make_schema; }; }; then
	schema=
fi
exec "$top/scripts/panel-check" dtb --schema="$schema" -- "$1"
