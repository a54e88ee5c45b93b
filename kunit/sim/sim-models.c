// SPDX-License-Identifier: GPL-2.0-only
/* Finds the panels of panels/. */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "sim-panel.h"

static const struct datasheet * const sim_sheets[] = { SIM_SHEET_ADDRESSES };

/**
 * sim_next_sheet() - go through the panels, and each way of wiring them
 * @sheet: the last one, or NULL to begin
 *
 * Return: the next, or NULL.
 */
const struct datasheet *sim_next_sheet(const struct datasheet *sheet)
{
	int i;

	if (!sheet || sheet->variant)
		return sheet ? sheet->variant : sim_sheets[0];

	for (i = 0; i + 1 < ARRAY_SIZE(sim_sheets); i++)
		if (sim_sheets[i]->model == sheet->model)
			return sim_sheets[i + 1];

	return NULL;
}
EXPORT_SYMBOL_GPL(sim_next_sheet);

/**
 * sim_sheet() - look a panel up
 * @name: its name
 *
 * Return: what is expected of it, or NULL.
 */
const struct datasheet *sim_sheet(const char *name)
{
	const struct datasheet *sheet = NULL;

	while ((sheet = sim_next_sheet(sheet)) && strcmp(sheet->name, name))
		;

	return sheet;
}
EXPORT_SYMBOL_GPL(sim_sheet);
