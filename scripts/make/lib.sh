# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Paths and helpers for the Makefile's scripts. Source it.

set -euo pipefail
shopt -s inherit_errexit

# A parent make would otherwise leak its variables into the kernel's.
unset MAKEFLAGS MFLAGS MAKELEVEL KDIR KERNEL_SRC

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${PANELS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/datasheet-panels}
kernel=${KERNEL:-6.12}
arm_cross=${GUEST_CROSS_COMPILE:-arm-linux-gnueabihf-}
jobs=$(nproc)
debian_keyring=/usr/share/keyrings/debian-archive-keyring.gpg
# Debian's python3-* packages serve its own interpreter, which may not be first in PATH.
system_python=$(PATH=/usr/bin:$PATH command -v python3 || echo python3)

if [ -n "${KERNEL_TREE:-}" ]; then
	kernel=tree-$(realpath "$KERNEL_TREE" | cksum | cut -d' ' -f1)
fi

say() {
	echo "==> $*" >&2
}

die() {
	echo "error: $*" >&2
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		command -v sudo >/dev/null || die "no sudo here; run this as root: $*"
		sudo "$@"
	fi
}

debian_mirror() {
	local mirror=${DEBIAN_MIRROR:-}

	# shellcheck disable=SC2016
	[ -n "$mirror" ] || mirror=$(apt-get indextargets --format '$(REPO_URI)' \
		'Label: Debian' | sed -n 1p)
	# Ubuntu's sources name no Debian mirror, but python-apt's template does.
	[ -n "$mirror" ] || mirror=$(sed -n 's/^BaseURI: //p' \
		/usr/share/python-apt/templates/Debian.info | sed -n 1p)
	[ -n "$mirror" ] || die "found no Debian mirror; set DEBIAN_MIRROR"
	echo "$mirror"
}

# Hold lock $1 until this script ends, so that two runs can share the cache.
lock() {
	mkdir -p "$cache/locks"
	exec 9>"$cache/locks/$1"
	flock 9
}

# Run a command with its output in file $1, shown only if the command fails.
logged() {
	local log=$1
	shift
	"$@" >"$log" 2>&1 || {
		tail -n 40 "$log" >&2
		die "$1 failed; its full output is in $log"
	}
}

# Build the modules in directory $1 against the kernel in $2; the rest goes to
# make. Links to the sources keep each kernel's objects out of the checkout.
build_modules() {
	local out=$1 kdir=$2
	shift 2
	mkdir -p "$out"
	find "$out" -xtype l -delete
	(cd "$top" && find Kbuild Kconfig drivers kunit \( -name '*.[ch]' -o -name '*.mk' -o \
		-name Makefile -o -name 'K*' \) ! -name '*.mod.c' \
		-printf "$top/%p\0$out/%p\0") | link_pairs
	make -C "$kdir" M="$out" -j"$jobs" "$@"
}

link_pairs() {
	local target link

	while read -r -d '' target && read -r -d '' link; do
		[ "$link" -ef "$target" ] || { mkdir -p "${link%/*}" && ln -sf "$target" "$link"; }
	done
}

# Make $2 a copy of the kernel tree $1, with hard links where the file system allows.
link_tree() {
	rm -rf "$2.part"
	cp -al "$1" "$2.part" 2>/dev/null || { rm -rf "$2.part" && cp -a "$1" "$2.part"; }
	rm -rf "$2.part/.git"
	# checkpatch reads the licences from git.
	commit_anew "$2.part" LICENSES
	mv "$2.part" "$2"
}

# Make directory $1 a git repository, with one commit of the paths that follow.
commit_anew() {
	git -C "$1" init -q
	git -C "$1" add -f "${@:2}"
	git -C "$1" -c user.name=test -c user.email=test@test.invalid commit -qm test
}

# Run a command, and fail if it fails or prints anything.
silently() {
	local output

	output=$("$@" 2>&1) || output=${output:-"$1 failed"}
	[ -z "$output" ] || { echo "$output" && return 1; }
}

passed=0 failed=0

# Run a command as the test named $1. It stops at its first error, and the script goes on.
verdict() {
	local name=$1 started=$SECONDS status
	shift
	set +e
	(
		set -e
		"$@"
	)
	status=$?
	set -e
	if [ $status = 0 ]; then
		echo "pass  $name ($((SECONDS - started)) s)"
		passed=$((passed + 1))
	else
		echo "FAIL  $name"
		failed=$((failed + 1))
	fi
}

close_tally() {
	echo "$passed passed, $failed failed"
	[ $failed = 0 ] && [ $passed != 0 ]
}

# Copy the project to the new directory $1, without what has been built in it.
copy_sources() {
	mkdir -p "$1"
	sed 's|^/build/$|./build|; s|/$||' "$top/.gitignore" |
		tar -C "$top" --exclude=.git --exclude-from=- -c . | tar -C "$1" -x
}
