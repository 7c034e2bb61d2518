/* SPDX-License-Identifier: Apache-2.0 */

/*
 * eAFH, from Valentin Poirot and Olaf Landsiedel, "eAFH: Informed Exploration for Adaptive
 * Frequency Hopping in Bluetooth Low Energy". It is the twin of EafhSelector.java, and uses only
 * integers once it has started.
 */
#ifndef EAFH_H
#define EAFH_H

#include "afh_pdr_window.h"

#define EAFH_SCALE_EXCLUSION_THRESHOLD 1000000
#define EAFH_SCALE_ALPHA 1000
#define EAFH_SCALE_INCLUSION_THRESHOLD 1000

#ifdef AFH_FIXED_SETTINGS
#define EAFH_SHORT_CAPACITY AFH_SETTING_SHORT_WINDOW
#define EAFH_LONG_CAPACITY AFH_SETTING_LONG_WINDOW
#else
#define EAFH_SHORT_CAPACITY AFH_WINDOW_MAX_SIZE
#define EAFH_LONG_CAPACITY AFH_WINDOW_MAX_SIZE
#endif

enum { EAFH_INCLUSION_UNCERTAINTY, EAFH_INCLUSION_TIMEOUT, EAFH_INCLUSION_NEVER };

typedef struct eafh_settings {
  int32_t short_window;
  int32_t long_window;
  float exclusion_threshold;
  int64_t base_exclusion;
  float alpha;
  float inclusion_threshold;
  int32_t min_channels;
  int32_t inclusion;
  int64_t timeout;
} eafh_settings;

/* An exact time: whole + remainder / eafh_state.denominator microseconds. */
typedef struct eafh_fraction {
  int64_t whole;
  int32_t remainder;
} eafh_fraction;

typedef struct eafh_state {
  afh_map allowed;
  afh_map map;
  const eafh_settings *settings;
  int32_t floor;

  /* The settings, each as a count of its scale. */
  int32_t exclusion_threshold;
  int32_t alpha;
  int32_t inclusion_threshold;

  /* Uncertainty counts in steps of 1 / denominator, and a step takes D / denominator. */
  int32_t denominator;
  eafh_fraction step_us;

  int64_t excluded_at_us[AFH_CHANNEL_COUNT];
  int64_t due_at_us[AFH_CHANNEL_COUNT];
  int64_t next_inclusion_us; /* No excluded channel returns before this time. */

  uint16_t short_windows[AFH_CHANNEL_COUNT][AFH_WINDOW_WORDS(EAFH_SHORT_CAPACITY)];
  uint16_t long_windows[AFH_CHANNEL_COUNT][AFH_WINDOW_WORDS(EAFH_LONG_CAPACITY)];
} eafh_state;

extern const afh_policy eafh_policy;

#endif
