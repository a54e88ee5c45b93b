/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the panel-datasheet module call in each other. */
#ifndef DATASHEET_PRIVATE_H
#define DATASHEET_PRIVATE_H

#include <linux/container_of.h>

#include "../panel-datasheet.h"

struct seq_file;

static inline struct ds_panel *to_ds_panel(struct drm_panel *base)
{
	return container_of(base, struct ds_panel, base);
}

/* Each file calls only those above it here. */

/* datasheet-solver.c */
void ds_mode_fill(const struct ds_timing *t, struct videomode *vm, u32 clock, u32 htotal,
		  u32 vtotal);
bool ds_solve(const struct ds_timing *t, u32 clock, struct videomode *vm);
void ds_clock_span(const struct ds_timing *t, u32 *low, u32 *high);
void ds_cut_pulse(const struct ds_axis *axis, u32 *front, u32 *sync, u32 *back);

/* datasheet-ranges.c */
struct ds_faults {
	char text[DS_REASON_SIZE];
	unsigned int len, count;
};

__printf(2, 3) void ds_add_fault(struct ds_faults *faults, const char *fmt, ...);
void ds_check_range(struct ds_faults *faults, const char *axis, const char *field, u64 value,
		    u32 min, u32 max);
bool ds_mode_is_sane(struct ds_faults *faults, const struct videomode *vm);
bool ds_size_matches(struct ds_faults *faults, const struct ds_timing *t,
		     const struct videomode *vm);
bool ds_mode_in_range(struct ds_faults *faults, const struct ds_timing *t,
		      const struct videomode *vm);
bool ds_mode_is_legal(struct ds_faults *faults, const struct ds_timing *t,
		      const struct videomode *mode);
bool ds_triples_in_range(struct ds_faults *faults, const struct ds_timing *t,
			 const struct display_timing *dt, bool against_datasheet);

/* datasheet-timing.c */
int ds_timing_parse(struct ds_panel *panel);

/* datasheet-interval.c */
const char *ds_interval_name(enum ds_interval which);
u32 ds_interval_limit_us(struct ds_panel *panel, enum ds_interval which);
void ds_interval_begin_at(struct ds_panel *panel, enum ds_interval which, ktime_t at);
void ds_interval_rule(struct ds_panel *panel, enum ds_interval which, enum ds_verdict verdict,
		      const char *reason);
void ds_interval_judge_max(struct ds_panel *panel, enum ds_interval which, s64 least_us,
			   s64 most_us, const char *cause);
void ds_interval_show_lengths(struct ds_panel *panel, struct seq_file *s);
void ds_interval_show_verdicts(struct ds_panel *panel, struct seq_file *s);
void ds_show_verdict(struct seq_file *s, const char *name, enum ds_verdict verdict,
		     const char *reason);

/* datasheet-rails.c */
const char *ds_rail_name(struct ds_panel *panel, int index);
int ds_rails_get(struct ds_panel *panel);
void ds_rails_examine(struct ds_panel *panel);
void ds_rails_set_voltages(struct ds_panel *panel);
__printf(3, 4) void ds_rails_complain(struct ds_panel *panel, const char *mend,
				      const char *fmt, ...);

/* datasheet-supply.c */
int ds_check(struct ds_panel *panel, int ret, const char *action, const char *what);
int ds_supply_get(struct ds_panel *panel);
int ds_supply_claim(struct ds_panel *panel);
bool ds_supply_is_on(struct ds_panel *panel);
void ds_supply_wait_off_time(struct ds_panel *panel);
int ds_supply_on(struct ds_panel *panel, struct ds_span *since);
ktime_t ds_supply_off(struct ds_panel *panel);
ktime_t ds_supply_off_at(struct ds_panel *panel);

/* datasheet-host.c */
bool ds_host_may_hold(struct device *dev);
enum ds_gate ds_host_gate(struct device *dev);
void ds_host_mode(struct drm_connector *connector, struct videomode *vm);
void ds_host_probe(struct drm_connector *connector);
int ds_host_switch(struct drm_connector *connector, bool on);

/* datasheet-cooling.c */
int ds_cooling_register(struct device *dev, struct backlight_device *backlight);

/* datasheet-power.c */
int ds_select_pins(struct ds_panel *panel, struct pinctrl_state *state);
int ds_backlight_off(struct ds_panel *panel);
void ds_rest(struct ds_panel *panel, bool resting);
void ds_power_retire(struct ds_panel *panel, bool wait_off_time);
void ds_power_judge_lingering(struct ds_panel *panel);
int ds_power_prepare(struct drm_panel *base);
int ds_power_enable(struct drm_panel *base);
int ds_power_disable(struct drm_panel *base);
int ds_power_unprepare(struct drm_panel *base);

/* datasheet-claim.c */
int ds_claim_get(struct ds_panel *panel);
int ds_claim_take(struct ds_panel *panel);

/* datasheet-socket.c */
struct ds_socket *ds_socket_get(struct device *dev, int connector_type, bool *had_host);
void ds_socket_plug(struct ds_socket *socket, struct drm_panel *panel);
void ds_socket_mode(struct ds_socket *socket, struct videomode *vm);
void ds_socket_show_connector(struct ds_socket *socket, struct seq_file *s);
void ds_socket_stop_host(struct ds_socket *socket);
void ds_socket_unplug(struct ds_socket *socket);

#endif
