# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154
# What users have of the first release: a stored overlay, and with $old_driver a driver's source.

it_lights() {
	if [ -n "$old_driver" ]; then
		rm /lib/modules/*/updates/panel-*"$panel".ko
		modprobe -a panel-datasheet panel-regtable
		insmod /panel-release-1.ko || fail insmod
		# It knows of no time for the rail to rise.
		sim excuse-rise
	fi
	coldplug
	kms_start
	show
	kms off
	expect_off
	kms on
	expect_lit
	picture stored
}

check it_lights
