# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154
# What the guest's scripts share. A line that starts with @ is a request to the
# build machine.

debugfs=/sys/kernel/debug
report=$debugfs/panel-sim/report
control=$debugfs/panel-sim/control

# Any line of ours that is no result, request or "# " note fails the test (see tally.py). So this
# writes straight to the port: it then counts from a subshell too, and whatever is redirected.
fail() {
	echo "$*" | sed 's/^/failure: /' >/dev/ttyAMA1
	failed=1
}

# The shell calls this for a misspelt test or assertion, even if its own message is discarded.
# It must not fork, as fail does: here busybox lets the child run on through the whole script.
command_not_found_handle() {
	echo "failure: $1: no such command or function" >/dev/ttyAMA1
	failed=1
	return 127
}

same() {
	[ $# = 3 ] || fail "same takes the value, the expected one and a name, and got: $*"
	[ "$1" = "$2" ] || fail "$3: got '$1', expected '$2'"
}

contains() {
	[ -n "$2" ] || fail "any text contains an empty one: $1"
	case $1 in
	*"$2"*) ;;
	*) fail "no '$2' in: $1" ;;
	esac
}

# Run a function as a test. The simulated panel's verdict is part of each.
check() {
	failed=
	case $(type "$1" 2>&1) in
	*function*) "$@" ;;
	*) fail "there is no test named '$1'" ;;
	esac
	verdict=
	read -r _ verdict <$report
	same "$verdict" 0 violations
	[ -z "$failed" ] || sim forget
	echo "${failed:+not }ok $panel $*"
}

sim() {
	echo "$*" >$control || fail "the simulator refused: $*"
}

# Succeed on the kernel of SANITIZE=1, which is the only one with kmemleak.
has_sanitizers() {
	[ -e $debugfs/kmemleak ]
}

# Print the levels of these signals of the panel, a digit each.
levels() {
	awk -v names="$*" '$1 == "signal" { level[$2] = $3 }
		END { n = split(names, name); for (i = 1; i <= n; i++) printf "%s", level[name[i]] }' $report
}

# Print how often a signal has risen.
rises() {
	awk -v name="$1" '$1 == "signal" && $2 == name { print $4; found = 1 } END { exit !found }' $report ||
		fail "the simulator has no signal named '$1'"
}

expect_lit() {
	same "$(levels backlight picture)" 11 "backlight and picture"
}

expect_off() {
	same "$(levels backlight vdd vci)" 000 "backlight and supplies"
}

# Load modules the way udev would, and wait $1 seconds for a card.
# shellcheck disable=SC2120
coldplug() {
	# shellcheck disable=SC2046
	modprobe -qa $(sort -u /sys/bus/platform/devices/*/modalias)
	# shellcheck disable=SC2046
	modprobe -qa $(cat /sys/bus/spi/devices/*/modalias 2>/dev/null) none
	# shellcheck disable=SC2046
	modprobe -qa $(cat /sys/bus/i2c/devices/*/modalias 2>/dev/null) none
	sleep "${1:-1}"
}

# Apply an overlay to the running kernel.
apply() {
	dd if="/overlays/$1.dtbo" of=$control bs=64k 2>/dev/null || fail "cannot apply $1"
	# fw_devlink defers a device until it has found its cycle, and then nothing retries it.
	for bus in platform spi; do
		for node in "/sys/bus/$bus/devices"/*; do
			echo "${node##*/}" 2>/dev/null >/sys/bus/$bus/drivers_probe
		done
	done
	coldplug
}

suspend_for() {
	echo 0 >/sys/class/rtc/rtc0/wakealarm
	# On a slow build machine the alarm may ring first. That then aborts the suspend, which would
	# otherwise never end.
	read -r wakeups </sys/power/wakeup_count
	echo "$wakeups" >/sys/power/wakeup_count
	echo "+$1" >/sys/class/rtc/rtc0/wakealarm
	echo freeze >/sys/power/state
}

hibernate() {
	modprobe brd rd_nr=1 rd_size=131072
	mkswap /dev/ram0 >/dev/null && swapon /dev/ram0
	echo 1:0 >/sys/power/resume
	echo test_resume >/sys/power/disk
	dmesg -c >/dev/null
	echo disk 2>/dev/null >/sys/power/state
}

# Set $module, $driver and $device: the panel's name in each place.
find_panel() {
	driver=$(echo /sys/bus/spi/drivers/panel-*"$panel")
	[ -e "$driver"/spi0.0 ] || driver=$(echo /sys/bus/platform/drivers/panel-*"$panel")
	module=${driver##*/}
	device=panel
	[ ! -e "$driver"/spi0.0 ] || device=spi0.0
}

# Print one line of what the tests expect of this panel.
sheet() {
	sed -n "s/^$1 //p" $debugfs/panel-sim/sheet | grep . || fail "the sheet has no line '$1'"
}

verdicts() {
	tr -s ' ' <"$debugfs/panel-datasheet/$device/verdicts" | grep . || fail "there are no verdicts"
}

kms_start() {
	[ -p /tmp/to-kms ] || mkfifo /tmp/to-kms /tmp/from-kms
	kms-client /dev/dri/card? </tmp/to-kms >/tmp/from-kms &
	kms_pid=$!
	exec 7>/tmp/to-kms 8</tmp/from-kms
	read -r reply <&8
	[ "$reply" = ready ] ||
		fail "the KMS client said '$reply' (deferred: $(grep -v '^100' $debugfs/devices_deferred))"
}

kms_stop() {
	exec 7>&- 8<&-
	wait "$kms_pid"
}

# Give the client a command. Its answer is left in $reply.
kms() {
	(echo "$*" >&7)
	read -r reply <&8 || reply="error: no client"
	case $reply in
	error*) fail "$*: $reply" ;;
	esac
}

show() {
	kms show "${1:-0}"
	checksum=$reply
}

# Have what is scanned out saved as $1.png, and compared with what was drawn.
picture() {
	[ -z "$failed" ] || return
	echo "@picture $1 $checksum $(cat /sys/devices/platform/host/scanout 2>/dev/null)"
	read -r reply
	same "$reply" ok "the picture"
}

# Like picture, but for what panel-picture shows. $checksum is that of "kms sum".
panel_picture() {
	panel-picture </dev/null >/tmp/shown 2>&1 &
	sleep 4
	picture "$1"
	kill $!
	wait $! || fail "panel-picture: $(cat /tmp/shown)"
}

# Hand standard input to the build machine as file $1.
send() {
	echo "@file $1"
	base64
	echo "@end"
}

no_leaks() {
	# kmemleak reports an object at its second scan, and only once it is five seconds old.
	sleep 6
	echo scan >$debugfs/kmemleak
	echo scan >$debugfs/kmemleak
	same "$(head -n 40 $debugfs/kmemleak)" "" kmemleak
}

send_coverage() {
	for data in $(find $debugfs/gcov -name '*.gcda' | grep '/modules/drivers/'); do
		send "$(echo "${data##*/modules/drivers/}" | tr / :)" <"$data"
	done
}

finish() {
	! has_sanitizers || check no_leaks
	[ ! -d $debugfs/gcov ] || send_coverage
	echo "the script has finished" >/dev/kmsg
	echo @done
	# The serial core holds output back while it resumes an idle port, and a power-off or a
	# reboot would lose it. stty waits until all has been sent before it applies a setting.
	stty raw
}
