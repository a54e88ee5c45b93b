# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154
# The real pixel clock, on a host that rounds it. The KD150BXNA's typical mode is
# 1344 x 806 clocks at 65 MHz, and it takes 52 to 71 MHz and 48 to 63 Hz.

host=/sys/module/panel_test_host/parameters

# Light the panel again, with a clock that is divided from $1 Hz.
clock_from() {
	kms off
	echo "$1" >$host/parent_hz
	kms on
}

centiseconds() {
	tr -d . </proc/uptime | cut -d' ' -f1 | sed 's/^0*//'
}

# Fail unless the text $2 in file $1 is followed by the number $3, to within 0.05 %. The host's
# vertical blanks come from a thread, so each can be a little late. A decimal point is ignored.
is_near() {
	found=$(sed -n "s/.*$2\([0-9.]*\).*/\1/p" "$1" | tr -d . | head -n 1)
	[ $(((${found:-0} - $3) * 2000 / $3)) = 0 ] || fail "no '$2' near $3 in: $(cat "$1")"
}

# Fail unless --measure ends with status $1, and finds the clock of $2 Hz.
measures() {
	panel-picture --measure >/tmp/measured 2>&1
	same $? "$1" "the status after $(cat /tmp/measured)"
	is_near /tmp/measured "pixel clock: " "$2"
}

# Fail unless --measure gives up within a second, with message $1.
gives_up() {
	start=$(centiseconds)
	panel-picture --measure >/tmp/measured 2>&1
	same $? 1 "the status"
	[ $(($(centiseconds) - start)) -lt 100 ] || fail "it took over a second"
	contains "$(cat /tmp/measured)" "$1"
}

without_vertical_blanks_the_clock_tree_tells() {
	coldplug
	kms_start
	show
	gives_up "the host does not report vertical blanks"
	clock_from 74250000
	panel-doctor >/tmp/doctor && fail "it found nothing wrong"
	contains "$(grep ^WRONG /tmp/doctor)" "pixel clock is 7425000"
	contains "$(grep ^WRONG /tmp/doctor)" "outside 52000000..71000000"
	kms_stop
}

# The client holds the card, as a compositor would.
the_measurement_changes_nothing() {
	rmmod panel-test-host
	modprobe panel-test-host vblanks=1
	kms_start
	show
	rises=$(rises vdd)
	measures 0 65000000
	is_near /tmp/measured "refresh rate: " 6000
	contains "$(cat /tmp/measured)" " Hz, within 48..63"
	same "$(rises vdd)" "$rises" "power-ons"
	picture measured
}

a_rounded_clock_is_measured() {
	clock_from 480000000
	measures 1 68571428
	is_near /tmp/measured "refresh rate: " 6330
	contains "$(cat /tmp/measured)" " Hz, outside 48..63"
	contains "$(cat /tmp/measured)" " Hz, within 52000000..71000000"
}

lost_blanks_do_not_change_the_result() {
	echo 3 >$host/lose_every
	measures 1 68571428
	echo 0 >$host/lose_every
}

# A measurement may begin at any blank, so it is repeated to meet late ones at its ends.
late_blanks_do_not_change_the_result() {
	echo 3 >$host/delay_every
	for _ in 1 2 3; do
		measures 1 68571428
	done
	echo 0 >$host/delay_every
}

the_panel_is_known_without_debugfs() {
	umount "$debugfs"
	measures 1 68571428
	contains "$(cat /tmp/measured)" "panel: kadi,kd150bxna"
	panel-doctor >/tmp/doctor && fail "it found nothing wrong"
	contains "$(grep ^WRONG /tmp/doctor)" " Hz, outside 48..63 (measured"
	is_near /tmp/doctor "pixel-clock-hz = <" 68571428
	mount -t debugfs debugfs "$debugfs"
}

blanks_that_stop_are_reported() {
	echo 0 >$host/vblanks
	gives_up "no vertical blank came"
	echo 1 >$host/vblanks
}

a_blanked_display_stays_blank() {
	kms off
	gives_up "the display is off"
	expect_off
}

for case in without_vertical_blanks_the_clock_tree_tells the_measurement_changes_nothing \
	a_rounded_clock_is_measured lost_blanks_do_not_change_the_result \
	late_blanks_do_not_change_the_result the_panel_is_known_without_debugfs \
	blanks_that_stop_are_reported a_blanked_display_stays_blank; do
	check $case
done
