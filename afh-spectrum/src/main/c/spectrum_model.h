/* SPDX-License-Identifier: Apache-2.0 */

/* Forecasts each channel's loss, as LossModel.java, Baseline.java and Band.java do. */
#ifndef SPECTRUM_MODEL_H
#define SPECTRUM_MODEL_H

#include "afh.h"

#define SPECTRUM_BANDS 12
#define SPECTRUM_LEVELS 4
#define SPECTRUM_REACH 9 /* The channels to either side of a band's anchor. */

/* The hypothesis of one level of loss on adjacent channels around the anchor. */
typedef struct spectrum_band {
  float presence; /* The probability that it is there, or 0 once it is forgotten. */
  float level;
  float age;
  float regret; /* The gain that was missed if it has gone. */
  int32_t anchor;
  float belief[SPECTRUM_LEVELS];
  float cover[2 * SPECTRUM_REACH + 1]; /* The probability that it reaches each channel. */
} spectrum_band;

typedef struct spectrum_channel {
  /* The baseline: fading counts, and the loss that they show beside that of the bands. */
  float lost;
  float sent;
  float baseline;
  float trust; /* The weight of its counts for the others, which is low for an outlier. */
  float lost_below;
  float sent_below;

  /* The forecast of the last spectrum_model_advance. */
  float loss;
  float uncovered; /* The probability that no band is on the channel. */
  float edge;      /* By how much the bands' loss falls from the channel further in. */
  spectrum_band *strongest;
} spectrum_channel;

typedef struct spectrum_model {
  spectrum_channel channels[AFH_CHANNEL_COUNT];
  spectrum_band bands[SPECTRUM_BANDS];
  float surprise; /* How far losses have raised the bands' forecast since the last advance. */
} spectrum_model;

static inline float spectrum_min(float one, float other) { return one < other ? one : other; }

static inline float spectrum_max(float one, float other) { return one > other ? one : other; }

static inline int spectrum_band_first(const spectrum_band *band) {
  return band->anchor > SPECTRUM_REACH ? band->anchor - SPECTRUM_REACH : 0;
}

static inline int spectrum_band_last(const spectrum_band *band) {
  int last = band->anchor + SPECTRUM_REACH;
  return last < AFH_CHANNEL_COUNT ? last : AFH_CHANNEL_COUNT - 1;
}

float spectrum_band_cover(const spectrum_band *band, int channel);

float spectrum_band_loss(const spectrum_band *band, int channel);

/* Takes an event of up to four packets. The model must have been zeroed, and then advanced. */
void spectrum_model_update(spectrum_model *model, int channel, int packets, int losses);

/* Lets time pass, and forecasts every channel. */
void spectrum_model_advance(spectrum_model *model, float events);

#endif
