# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154
# With no host, nothing holds the shared module.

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

check the_shared_module_unloads
check a_host_that_has_not_asked_is_safe
