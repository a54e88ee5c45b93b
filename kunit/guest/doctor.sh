# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154
# panel-doctor on one broken board after another.

diagnosis() {
	panel-doctor >/tmp/doctor && fail "it found nothing wrong"
	contains "$(grep '^WRONG' /tmp/doctor)" "$1"
	contains "$(grep '^mend' /tmp/doctor)" "$2"
}

board() {
	[ -z "$applied" ] || sim remove-overlay
	applied=1
	dmesg -c >/dev/null
	apply "$1"
}

no_overlay() {
	diagnosis "the device tree has none of" "select the overlay"
}

module_not_loaded() {
	board healthy
	rmmod panel-hannstar-hsd050jdw2
	diagnosis "panel-hannstar-hsd050jdw2 is not loaded" modprobe
}

module_not_installed() {
	mv /lib/modules /lib/away
	diagnosis "is not installed for Linux" "make install"
	mv /lib/away /lib/modules
}

node_disabled() {
	board disabled
	diagnosis "/spi/panel@0 is disabled" okay
}

bus_without_a_driver() {
	board no-bus
	diagnosis "/spi (test,no-driver) has no driver" "correct its compatible"
}

supplier_missing() {
	board no-backlight
	diagnosis "/backlight (test,no-driver) has no driver" "correct its compatible"
}

clock_out_of_range() {
	board fast-clock
	diagnosis "pixel-clock-hz: the clock is 74250000, outside 25030000..54000000" "delete pixel-clock-hz"
}

host_missing() {
	board no-host
	diagnosis "/host, which feeds the panel, is disabled" okay
}

bridge_without_a_driver() {
	board no-bridge
	diagnosis "/lvds-encoder (acme,lvds9) has no driver" "its driver"
}

bridge_that_the_kernel_lacks() {
	board unbuilt-bridge
	diagnosis "/lvds-encoder (toshiba,tc358775)" CONFIG_DRM_TOSHIBA_TC358775
}

host_module_not_loaded() {
	board healthy
	rmmod panel-test-host
	diagnosis "/host (test,panel-host) has no driver" "modprobe panel_test_host"
}

supplier_disabled() {
	board disabled-supply
	diagnosis "power-supply leads to /vdd, which is disabled" okay
}

link_one_way() {
	board one-way
	diagnosis "does not point back" remote-endpoint
}

timing_left_over() {
	board old-timing
	diagnosis "panel-timing: hactive is 1024" "delete panel-timing, which gives the datasheet's"
}

another_driver() {
	board generic
	diagnosis "panel-lvds has bound the panel" "only compatible"
}

no_modeset() {
	board healthy
	diagnosis "nothing has set a mode" panel-picture
}

blanked() {
	kms_start
	show
	kms off
	diagnosis blanked unblank
	kms on
}

brightness_zero() {
	echo 0 >/sys/class/backlight/panel-sim/brightness
	diagnosis "brightness is 0" max_brightness
	echo 1 >/sys/class/backlight/panel-sim/brightness
}

supply_fails() {
	kms off
	sleep 1
	sim excuse-overlap 1
	sim fail 1 0 100
	kms on
	sim fail 0 0 0
	diagnosis "cannot enable supply power" wiring
	kms off
	kms on
}

lvds_lock_lost() {
	sim flags 1 1
	sleep 8
	diagnosis "the panel reports: lvds_lock" "LVDS clock"
	sim flags 0 0
}

healthy_again() {
	sleep 2
	panel-doctor >/tmp/doctor || fail "$(cat /tmp/doctor)"
	contains "$(cat /tmp/doctor)" "ok       health: ok"
}

the_report_has_no_addresses() {
	echo "panel: peer 192.0.2.7 02:00:5e:00:53:01 2001:db8::7" >/dev/kmsg
	echo "panel: serial number 4711" >/dev/kmsg
	panel-doctor --report >/tmp/doctor || fail "its status changed"
	for part in "Linux $(uname -r)" "compatible = hannstar,hsd050jdw2" "supply-rise" "panel: peer"; do
		contains "$(cat /tmp/doctor)" "$part"
	done
	same "$(grep -e 192.0.2 -e 5e:00 -e db8 -e 4711 /tmp/doctor)" "" "what it should leave out"
	panel-doctor --verbose >/dev/null
	same $? 2 "the status of misuse"
}

# It has a disabled panel too, and is of the polarities that an inverter would need.
oddities_are_notes() {
	kms_stop
	board odd
	kms_start
	show
	panel-doctor >/tmp/doctor || fail "$(cat /tmp/doctor)"
	for note in "reset-gpios is active high" spi-cs-high "/spare-panel is disabled"; do
		contains "$(grep ^note /tmp/doctor)" "$note"
	done
	same "$(grep -c "within its limits" /tmp/doctor)" 0 "claims after one power-on"
	contains "$(grep ^unjudged /tmp/doctor)" "standby-to-reset: it has not run yet"
	sim forget
}

for case in no_overlay module_not_loaded module_not_installed node_disabled bus_without_a_driver \
	supplier_missing clock_out_of_range host_missing bridge_without_a_driver \
	bridge_that_the_kernel_lacks host_module_not_loaded supplier_disabled link_one_way \
	timing_left_over another_driver no_modeset blanked brightness_zero supply_fails \
	lvds_lock_lost healthy_again the_report_has_no_addresses oddities_are_notes; do
	check $case
done
