# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154
# The driver and its host come and go in each order, and at once.

the_shared_module_unloads() {
	coldplug
	find_panel
	echo host >/sys/bus/platform/drivers/panel-test-host/unbind
	echo lvds-encoder >/sys/bus/platform/drivers/lvds-codec/unbind
	rmmod "$module" panel-datasheet || fail rmmod
}

# The driver has not heard of this host, which has yet to ask for modes.
a_host_that_has_not_asked_is_safe() {
	modprobe "$module"
	echo lvds-encoder 2>/dev/null >/sys/bus/platform/drivers/lvds-codec/bind
	echo host 2>/dev/null >/sys/bus/platform/drivers/panel-test-host/bind
	rmmod "$module"
	rmmod panel-datasheet 2>/dev/null && fail "the shared module left its host"
	echo detect >/sys/class/drm/card0-LVDS-1/status
	modprobe "$module"
	kms_start
	kms info
	contains "$reply" "$(sheet connector)"
	show
	expect_lit
}

# The signal comes while rmmod waits for the client's modeset.
a_signal_does_not_cut_the_power_down_short() {
	kms off
	echo on >&7
	sleep 0.2
	rmmod "$module" &
	sleep 0.2
	kill -9 $! || fail "rmmod did not wait"
	wait $! 2>/dev/null
	read -r reply <&8
	[ ! -e "$driver" ] || fail "the driver is still there"
	expect_off
}

# Such a host may free its connector at any moment.
a_host_that_is_leaving_is_not_started() {
	before=$(signal power rises)
	kms_stop
	echo 4000 >/sys/module/panel_test_host/parameters/unbind_ms
	echo host >/sys/bus/platform/drivers/panel-test-host/unbind &
	sleep 0.2
	modprobe "$module"
	wait $!
	sleep 1
	[ -e "$driver/$device" ] || fail "the driver has not bound"
	same "$(signal power rises)" "$before" power-ons
}

check the_shared_module_unloads
check a_host_that_has_not_asked_is_safe
check a_signal_does_not_cut_the_power_down_short
check a_host_that_is_leaving_is_not_started
