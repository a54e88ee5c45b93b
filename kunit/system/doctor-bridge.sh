# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154
# panel-doctor where the backlight is on and the fault is in the chain, under the kernel's
# ti-sn65dsi83. $start_sleeps are those of a slow DSI host.

power_cycle() {
	kms off
	kms on
}

a_sound_chain_passes() {
	coldplug
	modprobe panel-test-host
	sleep 1
	kms_start
	show
	# The sanitizers add about 5 ms to the first power-on, which can overrun its maximum time.
	! has_sanitizers || power_cycle
	panel-doctor >/tmp/doctor || fail "$(cat /tmp/doctor)"
	same "$(grep -c chain-error /tmp/doctor)" 0 "errors shown"
}

a_pll_that_does_not_lock_is_named() {
	echo 0 >/sys/module/panel_sim/parameters/bridge_locks
	power_cycle
	same "$(levels backlight picture)" 10 "backlight and picture"
	panel-doctor >/tmp/doctor && fail "it found nothing wrong"
	for part in "/i2c/bridge@2c (ti,sn65dsi83)" "failed to lock PLL" "[chain-error]"; do
		contains "$(grep ^WRONG /tmp/doctor)" "$part"
	done
	kms off
	sim forget
}

an_error_of_an_earlier_cycle_is_a_note() {
	echo 1 >/sys/module/panel_sim/parameters/bridge_locks
	kms on
	expect_lit
	panel-doctor >/tmp/doctor || fail "$(cat /tmp/doctor)"
	contains "$(grep ^note /tmp/doctor)" "failed to lock PLL"
}

a_maximum_that_was_exceeded_does_not_pass() {
	echo "$start_sleeps" >/sys/module/panel_test_host/parameters/start_sleeps
	power_cycle
	find_panel
	contains "$(cat "$debugfs/panel-datasheet/$device/reasons")" \
		"supply-to-video unjudged video-edge-unseen"
	panel-doctor >/tmp/doctor && fail "it found nothing wrong"
	contains "$(grep ^WRONG /tmp/doctor)" "supply-to-video took up to"
	contains "$(grep ^mend /tmp/doctor)" "supply-rise-us"
	contains "$(head -n 1 "$report")" "supply-to-video"
	sim forget
}

check a_sound_chain_passes
check a_pll_that_does_not_lock_is_named
check an_error_of_an_earlier_cycle_is_a_note
check a_maximum_that_was_exceeded_does_not_pass
