/* SPDX-License-Identifier: Apache-2.0 */

/*
 * The spectrum policy, the twin of SpectrumSelector.java. Both do the same single-precision
 * operations in the same order, so compile this with -ffp-contract=off and without -ffast-math.
 */
#ifndef SPECTRUM_H
#define SPECTRUM_H

#include "spectrum_model.h"

/* The events that the blackout filter can hold back. */
#define SPECTRUM_HELD 7

typedef struct spectrum_settings {
  float tolerance;
  float update_cost;
} spectrum_settings;

typedef struct spectrum_blackouts {
  uint8_t channels[SPECTRUM_HELD];
  uint8_t packets[SPECTRUM_HELD];
  int32_t held;
  int32_t length;
  int32_t calm_needed;
} spectrum_blackouts;

typedef struct spectrum_probes {
  afh_map running;
  float price;
  float success; /* The share of recent probes that succeeded. */
  float regret[AFH_CHANNEL_COUNT];
  int16_t recent_loss[AFH_CHANNEL_COUNT];
} spectrum_probes;

typedef struct spectrum_state {
  afh_map wanted;
  afh_map planned_probes;
  spectrum_probes probes;
  const spectrum_settings *settings;
  const afh_link *link;
  spectrum_model model;
  spectrum_blackouts blackouts;
  float regret;
  float worth_of_size[AFH_CHANNEL_COUNT + 1];
  int32_t events_since_plan;
  int32_t allowed_count;
  uint8_t order[AFH_CHANNEL_COUNT]; /* The allowed channels, best first. */
} spectrum_state;

extern const afh_policy spectrum_policy;

#endif
