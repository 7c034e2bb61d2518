/* SPDX-License-Identifier: Apache-2.0 */

/* Excludes a channel whose PDR falls below the threshold; below the floor, includes all again. */
#include "pdr_exclusion.h"

static void clear_windows(pdr_exclusion_state *state, afh_map channels) {
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    if (afh_map_contains(channels, channel)) {
      afh_window_reset(state->windows[channel], state->settings->window);
    }
  }
}

static void start(void *memory, const void *settings, const afh_link *link) {
  pdr_exclusion_state *state = memory;
  state->settings = settings;
  state->allowed = link->allowed_channels;
  state->map = link->allowed_channels;
  state->resets = 0;
  state->threshold = afh_scaled(state->settings->threshold, PDR_EXCLUSION_SCALE_THRESHOLD);
  state->floor = afh_floor(link, state->settings->min_channels);
  clear_windows(state, AFH_ALL_CHANNELS);
}

static void reset(pdr_exclusion_state *state) {
  int clears_all = state->settings->reset == PDR_EXCLUSION_RESET_ALL;
  clear_windows(state, clears_all ? state->allowed : state->allowed & ~state->map);
  state->map = state->allowed;
  state->resets++;
}

static afh_map on_event(void *memory, const afh_event *event) {
  pdr_exclusion_state *state = memory;
  uint16_t *window = state->windows[event->channel];
  afh_window_add(window, state->settings->window, event);
  if (afh_window_is_below(window, state->settings->window, state->threshold)) {
    state->map &= ~AFH_CHANNEL(event->channel);
    if (afh_map_size(state->map) < state->floor) {
      reset(state);
    }
  }
  return state->map;
}

static const char *const counter_names[] = {"resets", 0};

static int64_t counter(const void *memory, int index) {
  const pdr_exclusion_state *state = memory;
  (void)index;
  return state->resets;
}

/* What afh needs to offer the settings, when this is a plugin. */
#ifndef AFH_FIXED_SETTINGS
static const pdr_exclusion_settings paper = {30, 0.95F, 2, PDR_EXCLUSION_RESET_RETURNING};
static const pdr_exclusion_settings dcoss = {20, 0.95F, 2, PDR_EXCLUSION_RESET_ALL};
static const afh_preset presets[] = {{"paper", &paper}, {"dcoss", &dcoss}, AFH_END};

static const char *const resets[] = {"returning", "all", 0};
static const afh_setting rows[] = {
    AFH_INTEGER(pdr_exclusion_settings, window, 1, AFH_WINDOW_MAX_SIZE,
                "packets over which a channel is judged"),
    AFH_FLOAT(pdr_exclusion_settings, threshold, 0, 1, "a channel is excluded below this PDR"),
    AFH_INTEGER(pdr_exclusion_settings, min_channels, AFH_MIN_CHANNELS, AFH_CHANNEL_COUNT,
                "the policy's own floor; the link's holds if higher"),
    AFH_CHOICE(pdr_exclusion_settings, reset, resets, "whose statistics a reset clears"), AFH_END};
static const afh_range ranges[] = {AFH_RANGE(window, 2, 100, AFH_LOGARITHMIC),
                                   AFH_RANGE(threshold, 0.5, 0.99, 0),
                                   AFH_RANGE(min_channels, 2, 20, 0), AFH_END};

static const char *check(const void *chosen) {
  const pdr_exclusion_settings *settings = chosen;
  return afh_fits_scale(settings->threshold, PDR_EXCLUSION_SCALE_THRESHOLD)
             ? 0
             : "threshold may have six decimals at most";
}
#endif

const afh_policy pdr_exclusion_policy = {
    .version = AFH_VERSION,
    .id = "pdr-exclusion",
    .description = "PDR-Exclusion, in C",
    .state_size = sizeof(pdr_exclusion_state),
    .settings_size = sizeof(pdr_exclusion_settings),
#ifndef AFH_FIXED_SETTINGS
    .defaults = &paper,
    .settings = rows,
    .ranges = ranges,
    .presets = presets,
    .check = check,
#endif
    .start = start,
    .on_event = on_event,
    .counter_names = counter_names,
    .counter = counter,
};

AFH_EXPORT(pdr_exclusion_policy);
