/* SPDX-License-Identifier: Apache-2.0 */

/* PDR-Exclusion (Spoerk et al., EWSN 2020), the twin of PdrExclusionSelector.java. */
#ifndef PDR_EXCLUSION_H
#define PDR_EXCLUSION_H

#include "afh_pdr_window.h"

#define PDR_EXCLUSION_SCALE_THRESHOLD 1000000

#ifdef AFH_FIXED_SETTINGS
#define PDR_EXCLUSION_CAPACITY AFH_SETTING_WINDOW
#else
#define PDR_EXCLUSION_CAPACITY AFH_WINDOW_MAX_SIZE
#endif

enum { PDR_EXCLUSION_RESET_RETURNING, PDR_EXCLUSION_RESET_ALL };

typedef struct pdr_exclusion_settings {
  int32_t window;
  float threshold;
  int32_t min_channels;
  int32_t reset;
} pdr_exclusion_settings;

typedef struct pdr_exclusion_state {
  afh_map allowed;
  afh_map map;
  int64_t resets;
  const pdr_exclusion_settings *settings;
  int32_t threshold;
  int32_t floor;
  uint16_t windows[AFH_CHANNEL_COUNT][AFH_WINDOW_WORDS(PDR_EXCLUSION_CAPACITY)];
} pdr_exclusion_state;

extern const afh_policy pdr_exclusion_policy;

#endif
