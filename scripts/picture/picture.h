/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PICTURE_H
#define PICTURE_H

/* XRGB8888, with the pitch in bytes */
struct picture {
	unsigned int width, height, pitch;
	/* Of the mode, for its label */
	unsigned int khz, frame_clocks;
	void *pixels;
};

void picture_draw(const struct picture *picture);

#endif
