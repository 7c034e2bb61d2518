/* SPDX-License-Identifier: Apache-2.0 */

/* The paper's Algorithm 1, run after each connection event. The caller applies the map. */
#include "eafh.h"

/* Some 36,000 years, which can still be doubled, or added to a time. */
#define NEVER_US (INT64_C(1) << 60)

static int32_t long_losses(const eafh_state *state, int channel) {
  return afh_window_losses(state->long_windows[channel]);
}

static int is_excluded(const eafh_state *state, int channel) {
  return afh_map_contains(state->allowed & ~state->map, channel);
}

static void add(eafh_fraction *sum, eafh_fraction term, int32_t denominator) {
  sum->whole += term.whole;
  sum->remainder += term.remainder;
  if (sum->remainder >= denominator) {
    sum->remainder -= denominator;
    sum->whole++;
  }
}

/*
 * unit * count * 2^doublings, or NEVER_US if that is less. Doubling and adding keeps it exact with
 * neither a 128-bit product nor a 64-bit division, which a small processor lacks.
 */
static eafh_fraction multiply(eafh_fraction unit, int64_t count, int32_t doublings,
                              int32_t denominator) {
  eafh_fraction product = {0, 0};
  for (; count > 0; count >>= 1) {
    if (count & 1) {
      add(&product, unit, denominator);
    }
    add(&unit, unit, denominator);
  }
  for (; doublings > 0 && product.whole < NEVER_US; doublings--) {
    add(&product, product, denominator);
  }
  return product.whole < NEVER_US ? product : (eafh_fraction){NEVER_US, 0};
}

/*
 * The time that an excluded channel c takes to become uncertain enough. The paper has
 *
 *   U_stale(c) = (t - t_exclusion(c)) / (D * 2^losses(c))           (1)
 *   U_near(c)  = -(1 - (PDR(c-1) + PDR(c+1)) / 2)                   (2)
 *   U(c)       = U_stale(c) + alpha * U_near(c)                     (3)
 *
 * With long windows of W packets, -U_near(c) is (losses(c-1) + losses(c+1)) / 2W. So U(c) has
 * reached the threshold once
 *
 *   t - t_exclusion(c) >= (threshold * 2W + alpha * (losses(c-1) + losses(c+1))) / 2W
 *                         * D * 2^losses(c)
 */
static int64_t uncertain_after_us(const eafh_state *state, int channel) {
  /* Channels 0 and 36 have one neighbour. */
  int below = channel == 0 ? channel + 1 : channel - 1;
  int above = channel == AFH_CHANNEL_COUNT - 1 ? channel - 1 : channel + 1;
  int64_t steps = (int64_t)state->inclusion_threshold * 2 * state->settings->long_window +
                  (int64_t)state->alpha * (long_losses(state, below) + long_losses(state, above));
  eafh_fraction wait =
      multiply(state->step_us, steps, long_losses(state, channel), state->denominator);
  return wait.whole + (wait.remainder > 0);
}

static void await_inclusion(eafh_state *state, int channel) {
  if (state->due_at_us[channel] < state->next_inclusion_us) {
    state->next_inclusion_us = state->due_at_us[channel];
  }
}

static void schedule_inclusion(eafh_state *state, int channel) {
  int64_t wait_us = NEVER_US;
  if (state->settings->inclusion == EAFH_INCLUSION_UNCERTAINTY) {
    wait_us = uncertain_after_us(state, channel);
  } else if (state->settings->inclusion == EAFH_INCLUSION_TIMEOUT) {
    wait_us = state->settings->timeout;
  }
  state->due_at_us[channel] = state->excluded_at_us[channel] + wait_us;
  await_inclusion(state, channel);
}

/* "Update PDR_short and PDR_long with m". */
static void measure(eafh_state *state, const afh_event *event) {
  int channel = event->channel;
  /* A dropped channel is hopped on until the instant. Those events feed the long window only. */
  if (afh_map_contains(state->map, channel)) {
    afh_window_add(state->short_windows[channel], state->settings->short_window, event);
  }
  int32_t losses_before = long_losses(state, channel);
  afh_window_add(state->long_windows[channel], state->settings->long_window, event);
  if (long_losses(state, channel) == losses_before) {
    return;
  }
  for (int affected = channel - 1; affected <= channel + 1; affected++) {
    if (affected >= 0 && affected < AFH_CHANNEL_COUNT && is_excluded(state, affected)) {
      schedule_inclusion(state, affected);
    }
  }
}

/* "1. Exclusion". Only the event's channel can have fallen below the threshold. */
static void exclude(eafh_state *state, int channel, int64_t now_us) {
  uint16_t *window = state->short_windows[channel];
  if (afh_window_is_below(window, state->settings->short_window, state->exclusion_threshold)) {
    state->map &= ~AFH_CHANNEL(channel);
    afh_window_reset(window, state->settings->short_window);
    state->excluded_at_us[channel] = now_us;
    schedule_inclusion(state, channel);
  }
}

/* "2. Exploration": includes each channel whose uncertainty has reached the threshold. */
static void include(eafh_state *state, int64_t now_us) {
  if (now_us < state->next_inclusion_us) {
    return;
  }
  state->next_inclusion_us = INT64_MAX;
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    if (!is_excluded(state, channel)) {
      continue;
    }
    if (now_us >= state->due_at_us[channel]) {
      state->map |= AFH_CHANNEL(channel);
    } else {
      await_inclusion(state, channel);
    }
  }
}

/* "3. Ensure C_min channels": by the highest PDR_long, then the lowest index. */
static void keep_floor(eafh_state *state) {
  while (afh_map_size(state->map) < state->floor) {
    int best = 0;
    int32_t fewest_losses = INT32_MAX;
    for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
      if (is_excluded(state, channel) && long_losses(state, channel) < fewest_losses) {
        best = channel;
        fewest_losses = long_losses(state, channel);
      }
    }
    state->map |= AFH_CHANNEL(best);
  }
}

static afh_map on_event(void *memory, const afh_event *event) {
  eafh_state *state = memory;
  int has_loss = event->acknowledged < event->transmitted;
  measure(state, event);
  if (has_loss) {
    exclude(state, event->channel, event->time_us);
  }
  include(state, event->time_us);
  if (has_loss) {
    keep_floor(state);
  }
  return state->map;
}

static void start(void *memory, const void *chosen, const afh_link *link) {
  eafh_state *state = memory;
  const eafh_settings *settings = chosen;
  state->settings = settings;
  state->allowed = link->allowed_channels;
  state->map = link->allowed_channels;
  state->floor = afh_floor(link, settings->min_channels);
  state->exclusion_threshold =
      afh_scaled(settings->exclusion_threshold, EAFH_SCALE_EXCLUSION_THRESHOLD);
  /* These two are added, so they have the same scale. */
  state->alpha = afh_scaled(settings->alpha, EAFH_SCALE_ALPHA);
  state->inclusion_threshold =
      afh_scaled(settings->inclusion_threshold, EAFH_SCALE_INCLUSION_THRESHOLD);
  state->denominator = 2 * settings->long_window * EAFH_SCALE_ALPHA;
  state->step_us = multiply((eafh_fraction){0, 1}, settings->base_exclusion, 0, state->denominator);
  state->next_inclusion_us = INT64_MAX;
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    afh_window_reset(state->short_windows[channel], settings->short_window);
    afh_window_reset(state->long_windows[channel], settings->long_window);
  }
}

/* What afh needs to offer the settings, when this is a plugin. */
#ifndef AFH_FIXED_SETTINGS
#define VERSION(short_window, long_window, exclusion_threshold, base_seconds, alpha, floor)        \
  {                                                                                                \
    short_window, long_window, exclusion_threshold, AFH_SECONDS(base_seconds), alpha, 1, floor,    \
        EAFH_INCLUSION_UNCERTAINTY, AFH_SECONDS(30)                                                \
  }
static const eafh_settings paper = VERSION(15, 20, 0.90F, 2, 2, 2);
static const eafh_settings dcoss = VERSION(15, 20, 0.95F, 2, 1, 2);
static const eafh_settings firmware = VERSION(20, 25, 0.95F, 8, 2, 10);
static const afh_preset presets[] = {
    {"paper", &paper}, {"dcoss", &dcoss}, {"firmware", &firmware}, AFH_END};

#define DAY_US AFH_SECONDS(86400)
static const char *const inclusions[] = {"uncertainty", "timeout", "never", 0};
static const afh_setting rows[] = {
    AFH_INTEGER(eafh_settings, short_window, 1, AFH_WINDOW_MAX_SIZE,
                "packets in PDR_short, which excludes a channel"),
    AFH_INTEGER(eafh_settings, long_window, 1, AFH_WINDOW_MAX_SIZE,
                "packets in PDR_long, which delays its return"),
    AFH_FLOAT(eafh_settings, exclusion_threshold, 0, 1,
              "a channel is excluded below this PDR_short"),
    AFH_DURATION(eafh_settings, base_exclusion, AFH_MILLISECONDS(1), DAY_US,
                 "D: the exclusion time, doubled by each loss in the long window"),
    AFH_FLOAT(eafh_settings, alpha, 0, 1000,
              "weight of the neighbours' losses; 0 leaves U_stale alone"),
    AFH_FLOAT(eafh_settings, inclusion_threshold, 0.001F, 1000,
              "a channel returns at this uncertainty"),
    AFH_INTEGER(eafh_settings, min_channels, AFH_MIN_CHANNELS, AFH_CHANNEL_COUNT,
                "the policy's own floor; the link's holds if higher"),
    AFH_CHOICE(eafh_settings, inclusion, inclusions, "what brings a channel back"),
    AFH_DURATION(eafh_settings, timeout, AFH_MILLISECONDS(1), DAY_US,
                 "the exclusion time with inclusion=timeout"),
    AFH_END};
static const afh_range ranges[] = {
    AFH_RANGE(short_window, 2, 100, AFH_LOGARITHMIC),
    AFH_RANGE(long_window, 2, 200, AFH_LOGARITHMIC),
    AFH_RANGE(exclusion_threshold, 0.5, 0.99, 0),
    AFH_RANGE(base_exclusion, AFH_MILLISECONDS(100), AFH_SECONDS(60), AFH_LOGARITHMIC),
    AFH_RANGE(alpha, 0, 10, 0),
    AFH_RANGE(inclusion_threshold, 0.1, 10, AFH_LOGARITHMIC),
    AFH_RANGE(min_channels, 2, 20, 0),
    AFH_RANGE(timeout, AFH_SECONDS(1), AFH_SECONDS(300), AFH_LOGARITHMIC),
    AFH_END};

static const char *check(const void *chosen) {
  const eafh_settings *settings = chosen;
  if (!afh_fits_scale(settings->exclusion_threshold, EAFH_SCALE_EXCLUSION_THRESHOLD)) {
    return "exclusion_threshold may have six decimals at most";
  }
  return afh_fits_scale(settings->alpha, EAFH_SCALE_ALPHA) &&
                 afh_fits_scale(settings->inclusion_threshold, EAFH_SCALE_INCLUSION_THRESHOLD)
             ? 0
             : "alpha and inclusion_threshold may have three decimals at most";
}
#endif

const afh_policy eafh_policy = {
    .version = AFH_VERSION,
    .id = "eafh",
    .description = "eAFH, in C",
    .state_size = sizeof(eafh_state),
    .settings_size = sizeof(eafh_settings),
#ifndef AFH_FIXED_SETTINGS
    .defaults = &paper,
    .settings = rows,
    .ranges = ranges,
    .presets = presets,
    .check = check,
#endif
    .start = start,
    .on_event = on_event,
};

AFH_EXPORT(eafh_policy);
