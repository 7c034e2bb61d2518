/* SPDX-License-Identifier: Apache-2.0 */

/*
 * The packet delivery ratio (PDR) over the last packets sent on one channel, as
 * dev.afh.api.PdrWindow keeps it.
 *
 * A window is an array of AFH_WINDOW_WORDS(size) words: its losses, the place of its oldest packet,
 * and a bit for each packet, which is set if that was lost. All zero, it is full of successes.
 */
#ifndef AFH_PDR_WINDOW_H
#define AFH_PDR_WINDOW_H

#include "afh.h"

#define AFH_WINDOW_MAX_SIZE 10000
#define AFH_WINDOW_WORDS(size) (AFH_WINDOW_BITS_ + ((size) + 15) / 16)

/* Thresholds count in millionths. */
#define AFH_PDR_SCALE 1000000

enum { AFH_WINDOW_LOSSES_, AFH_WINDOW_OLDEST_, AFH_WINDOW_BITS_ };

static inline int32_t afh_window_losses(const uint16_t *window) {
  return window[AFH_WINDOW_LOSSES_];
}

/* Refills the window with successes. */
static inline void afh_window_reset(uint16_t *window, int32_t size) {
  for (int word = 0; word < AFH_WINDOW_WORDS(size); word++) {
    window[word] = 0;
  }
}

static inline void afh_window_push_(uint16_t *window, int32_t size, int is_loss) {
  int oldest = window[AFH_WINDOW_OLDEST_];
  uint16_t *word = &window[AFH_WINDOW_BITS_ + oldest / 16];
  if (((*word >> (oldest % 16)) & 1) != is_loss) {
    *word ^= (uint16_t)(1U << (oldest % 16));
    window[AFH_WINDOW_LOSSES_] = (uint16_t)(window[AFH_WINDOW_LOSSES_] + (is_loss ? 1 : -1));
  }
  window[AFH_WINDOW_OLDEST_] = (uint16_t)(oldest + 1 == size ? 0 : oldest + 1);
}

/*
 * Adds a sample for each packet of the event. In one of up to eight packets the losses come last,
 * and in a longer one they are spread evenly.
 */
static inline void afh_window_add(uint16_t *window, int32_t size, const afh_event *event) {
  uint32_t packets = (uint32_t)event->transmitted;
  uint32_t lost = packets - (uint32_t)event->acknowledged;
  if (lost == 0 && afh_window_losses(window) == 0) {
    return;
  }
  /* Only the last packets can stay in the window. Beyond 16 bits, the product would overflow. */
  uint32_t first = packets > (uint32_t)size && packets <= UINT16_MAX ? packets - (uint32_t)size : 0;
  uint32_t share = first == 0 ? 0 : first * lost % packets;
  for (uint32_t packet = first; packet < packets; packet++) {
    share += lost;
    int is_spread_loss = share >= packets;
    share -= is_spread_loss ? packets : 0;
    afh_window_push_(window, size, packets <= 8 ? packet >= packets - lost : is_spread_loss);
  }
}

/* Whether the PDR is below a threshold. It is exact: 18 of 20 is not below 0.90. */
static inline int afh_window_is_below(const uint16_t *window, int32_t size, int32_t threshold) {
  return (int64_t)(size - afh_window_losses(window)) * AFH_PDR_SCALE < (int64_t)threshold * size;
}

/*
 * A setting of 0 or more as a count of 1 / scale. Up to a million, that is exactly the decimal that
 * the user wrote, whether or not the compiler fuses the two operations.
 */
static inline int32_t afh_scaled(float setting, int32_t scale) {
  float nearest = setting * (float)scale + 0.5F;
  return (int32_t)nearest;
}

/* Whether afh_scaled loses nothing of a setting. */
static inline int afh_fits_scale(float setting, int32_t scale) {
  float held = (float)afh_scaled(setting, scale) / (float)scale;
  return held == setting;
}

#endif
