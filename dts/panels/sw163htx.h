/* SPDX-License-Identifier: GPL-2.0-only */
/* SW163HTX. Its clocks are borrowed. */
#define PANEL_COMPATIBLE	"sw,sw163htx"
#define PANEL_MICROVOLT		5000000
#define PANEL_OFF_US		1100000
#define PANEL_WIDTH		1366
#define PANEL_CLOCK_HZ		75440000
#define PANEL_MAX_CLOCK_HZ	89000000
#define PANEL_LVDS_BITS		24
