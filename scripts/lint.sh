#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Usage: lint.sh [CHECK...]
#
# Run the checks below, or those named. Any output from one is a finding.

# The bindings and boards are those of one kernel, whatever the tests run on.
[ -n "${KERNEL_TREE:-}" ] || export KERNEL=6.12
unset SANITIZE
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$top"

work=$top/build/lint
tree=$cache/lint-$kernel
schema=$tree/out/Documentation/devicetree/bindings/processed-schema.json
mapfile -t c_files < <(find drivers kunit -name '*.[ch]' ! -name '*.mod.c')

# The kernel's checks look for bindings in its own tree. Only the subsystems that
# an overlay touches are kept: dt-schema crashes on a clash between two others.
prepare_tree() {
	local kept='clock|display|gpio|i2c|leds|media|pinctrl|pwm|regulator|sound|spi'

	lock lint
	[ -d "$tree" ] || link_tree "$("$top/scripts/kernel-source.sh")" "$tree"
	find "$tree/Documentation/devicetree/bindings" -mindepth 1 -maxdepth 1 -type d \
		-regextype egrep ! -regex ".*/($kept)" -exec rm -r {} +
	logged "$work/export.log" scripts/export-to-kernel.sh "$tree"
}

# Debian 12's dt-schema is too old for the kernel's bindings. The newer one
# runs from the cache, on the Python and the C library that it was built for.
prepare_dt_schema() {
	local root=$cache/dt-schema tool loader

	if [ ! -d "$root/tools" ]; then
		rm -rf "$root"
		scripts/debian-fetch.sh --native "$root" dt-schema/trixie-backports
		loader=$(find "$root/usr/lib" -type f -name 'ld-linux*')
		mkdir "$root/tools.part"
		for tool in "$root"/usr/bin/dt-*; do
			printf '#!/bin/sh\nPYTHONHOME="%s" exec "%s" --library-path "%s" "%s" "%s" "$@"\n' \
				"$root/usr" "$loader" "${loader%/*}" "$root/usr/bin/python3" "$tool" |
				install /dev/stdin "$root/tools.part/${tool##*/}"
		done
		mv "$root/tools.part" "$root/tools"
	fi
	PATH=$root/tools:$PATH
}

check_style() {
	local client=kunit/guest/kms-client.c
	local checkpatch=("$tree/scripts/checkpatch.pl" --root="$tree" --strict --terse --no-summary
		--show-types --file)

	# Its licence check needs Debian's Python.
	PATH=${system_python%/*}:$PATH
	printf '%s\n' "${c_files[@]}" Kconfig | grep -vx $client |
		xargs -P"$jobs" -n8 "${checkpatch[@]}"
	# libdrm chose those names.
	"${checkpatch[@]}" --ignore CAMELCASE $client
}

check_kerneldoc() {
	"$tree/scripts/kernel-doc" -Wall -none "${c_files[@]}"
}

check_sparse() {
	rm -rf "$work/modules"
	build_modules "$work/modules" "$kdir" -s ARCH=arm CROSS_COMPILE="$arm_cross" W=1 C=1 \
		CONFIG_DRM_PANEL_DATASHEET_KUNIT_TEST=m modules
}

check_shell() {
	shellcheck -x scripts/*.sh scripts/panel-doctor kunit/guest/{init,*.sh} .ci/run \
		kunit/board/{*.sh,observe,etc/initramfs-tools/hooks/*} debian/*.{postinst,prerm}
}

check_python() {
	flake8 scripts scripts/panel-setup kunit
	mypy --no-error-summary --cache-dir="$work/mypy"
}

check_bindings() {
	local ours

	ours=$(cd Documentation/devicetree/bindings && printf '%s:' display/panel/*.yaml)
	# The stamps would hide the findings of an earlier run.
	[ ! -d "$tree/out" ] || find "$tree/out" \( -name '*.checked' -o -name '*.dtb' \) -delete
	# Other bindings take some of their types from the subsystems that were left out.
	make -s -C "$tree" O=out -j"$jobs" DT_SCHEMA_FILES="${ours}vendor-prefixes.yaml" \
		dt_binding_check 2>&1 | awk '!/missing type definition/ || /display.panel/'
}

check_overlays() {
	export PYTHONPATH=scripts
	LINT_KERNEL=$tree LINT_SCHEMA=$schema logged "$work/test_checks.log" \
		python3 kunit/overlays/test_checks.py
	logged "$work/overlays.log" python3 kunit/overlays/check.py --schema "$schema" "$tree" \
		build/overlays/*.dtbo
	for source in "${other_kernels[@]}"; do
		logged "$work/overlays.log" python3 kunit/overlays/check.py "$source" \
			build/overlays/*.dtbo
	done
}

[ $# != 0 ] || set -- style kerneldoc sparse shell python bindings overlays
mkdir -p "$work"
[[ $* != *sparse* ]] || kdir=$(scripts/build-kernel.sh)
other_kernels=()
if [[ $* = *overlays* && -z ${KERNEL_TREE:-} ]]; then
	for version in 6.1 newest; do
		other_kernels+=("$(KERNEL=$version scripts/kernel-source.sh)")
	done
fi
prepare_tree
prepare_dt_schema

for check; do
	verdict "$check" silently "check_$check"
done
close_tally
