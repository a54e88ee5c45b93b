/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CONNECTOR_H
#define CONNECTOR_H

#include <stdbool.h>

#include <xf86drmMode.h>

#define CONNECTOR_NAME_SIZE	48

int fail(const char *what, const char *fix);
bool read_word(char word[CONNECTOR_NAME_SIZE], const char *format, ...)
	__attribute__((format(printf, 2, 3)));

void connector_name(char name[CONNECTOR_NAME_SIZE], const char *card,
		    const drmModeConnector *connector);
int connector_rank(const char *name, const char *wanted, bool has_modes);
void print_mode(const char *name, const drmModeModeInfo *mode);

#endif
