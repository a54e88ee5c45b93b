// SPDX-License-Identifier: GPL-2.0-only
/* The HSD050JDW2's fail flags, as sysfs files and uevents. */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/kobject.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "spi.h"

static ssize_t hsd_flag_show(struct device *dev, struct device_attribute *attr, char *buf);

#define HSD_FLAG_ATTR(name)	__ATTR(name, 0444, hsd_flag_show, NULL)

/* One file for each flag, in the order of the bits, and then one that lists the faults */
static struct device_attribute hsd_flag_attrs[HSD_NUM_FLAGS + 1] = {
	HSD_FLAG_ATTR(lvds_lock),
	HSD_FLAG_ATTR(gas),
	HSD_FLAG_ATTR(source_circuit),
	HSD_FLAG_ATTR(gate_signal),
	HSD_FLAG_ATTR(self_protection),
	HSD_FLAG_ATTR(eeprom_reload),
	HSD_FLAG_ATTR(otp_trimming),
	HSD_FLAG_ATTR(pfm),
	HSD_FLAG_ATTR(glass_crack),
	HSD_FLAG_ATTR(otp_reload),
	HSD_FLAG_ATTR(faults),
};

static struct attribute *hsd_flag_list[] = {
	&hsd_flag_attrs[0].attr, &hsd_flag_attrs[1].attr, &hsd_flag_attrs[2].attr,
	&hsd_flag_attrs[3].attr, &hsd_flag_attrs[4].attr, &hsd_flag_attrs[5].attr,
	&hsd_flag_attrs[6].attr, &hsd_flag_attrs[7].attr, &hsd_flag_attrs[8].attr,
	&hsd_flag_attrs[9].attr, &hsd_flag_attrs[10].attr, NULL
};

const struct attribute_group hsd050jdw2_flag_group = {
	.name = "fail_flags",
	.attrs = hsd_flag_list,
};

#define HSD_FAULTS_LEN	96

/* List the faults by name, or write "none", or "unknown" for HSD_FLAGS_UNKNOWN. */
static void hsd_name_faults(int flags, char names[HSD_FAULTS_LEN])
{
	int bit, len = 0;

	strscpy(names, flags < 0 ? "unknown" : "none", HSD_FAULTS_LEN);
	if (flags < 0)
		return;

	for (bit = 0; bit < HSD_NUM_FLAGS; bit++)
		if (flags & HSD_FAULTS & BIT(bit))
			len += scnprintf(names + len, HSD_FAULTS_LEN - len, "%s%s", len ? " " : "",
					 hsd_flag_attrs[bit].attr.name);
}

static ssize_t hsd_flag_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	int flags = READ_ONCE(to_diag(dev_get_drvdata(dev))->published);
	int bit = attr - hsd_flag_attrs;
	char names[HSD_FAULTS_LEN];

	if (flags >= 0 && bit < HSD_NUM_FLAGS)
		return sysfs_emit(buf, "%d\n", flags >> bit & 1);

	hsd_name_faults(flags, names);

	return sysfs_emit(buf, "%s\n", names);
}

/* Show new flags in sysfs, wake those who poll a file that has changed, and send a uevent. */
void hsd050jdw2_publish_flags(struct hsd050jdw2_diag *diag, int flags)
{
	char event[sizeof("FAULTS=") + HSD_FAULTS_LEN] = "FAULTS=";
	struct kobject *kobj = &diag->chip.spi->dev.kobj;
	char *names = event + strlen(event);
	char *env[2] = { event };
	int bit, old = diag->published;

	if (flags == old)
		return;

	WRITE_ONCE(diag->published, flags);
	for (bit = 0; bit <= HSD_NUM_FLAGS; bit++)
		if (flags < 0 || old < 0 || bit == HSD_NUM_FLAGS || (flags ^ old) & BIT(bit))
			sysfs_notify(kobj, hsd050jdw2_flag_group.name,
				     hsd_flag_attrs[bit].attr.name);

	hsd_name_faults(flags, names);
	kobject_uevent_env(kobj, KOBJ_CHANGE, env);
	if (flags > 0 && flags & HSD_FAULTS)
		panel_chip_log(&diag->chip, "fail flags: %s\n", names);
}
