/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef DATASHEET_VIDEO_SOURCE_H
#define DATASHEET_VIDEO_SOURCE_H

struct device;
struct device_node;

struct device_node *ds_get_video_source(struct device *dev);

#endif
