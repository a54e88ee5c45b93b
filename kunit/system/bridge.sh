# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154
# The kernel's ti-sn65dsi83 before the panel. The model of the bridge judges its registers.

it_lights_and_cycles_within_its_limits() {
	coldplug
	modprobe panel-test-host
	echo "${start_sleeps:-0}" >/sys/module/panel_test_host/parameters/start_sleeps
	echo "${stop_sleeps:-0}" >/sys/module/panel_test_host/parameters/stop_sleeps
	sleep 1
	find_panel
	kms_start
	show
	kms cycle 3
	expect_lit
	send report <"$report"
	same "$(verdicts | grep -v ' held$')" "" "limits that the driver does not find held"
}

check it_lights_and_cycles_within_its_limits

# Under the sanitizers, the first power-on after a new probe can overrun what the bridge leaves.
if has_sanitizers; then
	too_slow=1
	sim excuse-overlap 1
fi
# shellcheck source=kunit/system/lib/unbinding.sh
[ -n "$measuring" ] || . /guest/unbinding.sh
