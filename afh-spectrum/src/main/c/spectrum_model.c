/* SPDX-License-Identifier: Apache-2.0 */

/* A noisy-OR of a baseline and some bands: a packet must survive each. */
#include "spectrum_model.h"
#include "spectrum_parameters.h"

#define REACH SPECTRUM_REACH

/* Bands: Bayes filters over presence, level and edges. */

static const float levels[SPECTRUM_LEVELS] = {0.055F, 0.14F, 0.34F, 0.85F};

#define UNLIKELY 1e-4F   /* No level is ruled out for good, and such a band is forgotten. */
#define MAX_AGE 50000.0F /* Bounds the time between probes. */

static int sign(int value) { return (value > 0) - (value < 0); }

static void band_start(spectrum_band *band, int channel, float probability) {
  band->anchor = channel;
  band->presence = probability;
  band->age = SPECTRUM_INITIAL_AGE;
  band->regret = 0;
  band->level = 0;
  for (int index = 0; index < SPECTRUM_LEVELS; index++) {
    band->belief[index] = 1.0F / SPECTRUM_LEVELS;
    band->level += band->belief[index] * levels[index];
  }
  float reach = 1;
  for (int distance = 0; distance <= REACH; distance++) {
    band->cover[REACH - distance] = reach;
    band->cover[REACH + distance] = reach;
    reach *= distance == 0 ? SPECTRUM_SECOND_CHANNEL : SPECTRUM_FURTHER_CHANNEL;
  }
}

float spectrum_band_cover(const spectrum_band *band, int channel) {
  int place = channel - band->anchor + REACH;
  return place >= 0 && place <= 2 * REACH && band->presence > 0 ? band->cover[place] : 0;
}

float spectrum_band_loss(const spectrum_band *band, int channel) {
  return band->presence * band->level * spectrum_band_cover(band, channel);
}

/* Applies Bayes' rule to an event on a channel where all else loses other_loss. */
static void band_update(spectrum_band *band, int channel, int packets, int losses,
                        float other_loss) {
  float inside = band->cover[channel - band->anchor + REACH];
  float other_odds = (1 - other_loss) / other_loss;
  /* Likelihoods are relative to that of no band: if it covers the channel, and if it is present. */
  float if_covered = 0;
  float if_present = 0;
  for (int index = 0; index < SPECTRUM_LEVELS; index++) {
    float likelihood = 1;
    for (int packet = 0; packet < packets; packet++) {
      likelihood *= packet < losses ? 1 + levels[index] * other_odds : 1 - levels[index];
    }
    if_covered += band->belief[index] * likelihood;
    band->belief[index] *= 1 - inside + inside * likelihood;
    if_present += band->belief[index];
  }
  band->presence = band->presence * if_present / (1 - band->presence + band->presence * if_present);
  float scale = 1 / if_present;
  band->level = 0;
  for (int index = 0; index < SPECTRUM_LEVELS; index++) {
    band->belief[index] = spectrum_max(band->belief[index] * scale, UNLIKELY);
    band->level += band->belief[index] * levels[index];
  }
  int step = sign(channel - band->anchor);
  for (int distance = 1; step != 0 && distance <= REACH; distance++) {
    float *cover = &band->cover[REACH + step * distance];
    /* Of two channels on one side, the band covers both if it covers the further one. */
    float both = spectrum_min(*cover, inside);
    float posterior = (*cover - both + both * if_covered) * scale;
    /* An edge may move, so it drifts towards the prior. */
    float prior = SPECTRUM_SECOND_CHANNEL * cover[-step];
    *cover = spectrum_min(posterior + SPECTRUM_EDGE_DRIFT * (prior - posterior), 1);
  }
}

/* The longer a band has lasted, the longer it is expected to stay. */
static void band_advance(spectrum_band *band, float events) {
  band->presence *= band->age / (band->age + SPECTRUM_DEPARTURE * events);
  band->presence = band->presence < UNLIKELY ? 0 : band->presence;
  band->age = spectrum_min(band->age + events, MAX_AGE);
}

/* The baseline: each channel's ratio is shrunk towards its neighbours', and theirs towards all. */

#define MAX_LOSS 0.95F
#define PRIOR_PACKETS 15.0F /* Keeps the first few packets from deciding the mean of all. */
#define FEW_LOSSES 0.03F    /* Keeps the chi-square of a channel with few packets finite. */
#define TINY 1e-9F          /* Keeps fading counts from becoming subnormal. */

/* Counts what is left of an event once the bands have taken their expected share. */
static void baseline_add(spectrum_channel *own, float packets, float losses, float band_loss) {
  float weight = own->baseline / (own->baseline + SPECTRUM_MASKING * band_loss);
  float taken = packets * band_loss;
  own->sent += weight * (packets - taken);
  own->lost = spectrum_max(0, own->lost + weight * (losses - taken));
}

/* The prior is higher and weaker beside a band's edge, and gives way to an outlier. */
static void baseline_estimate(spectrum_channel *own, float neighbours) {
  float prior = neighbours + SPECTRUM_SKIRT * own->edge;
  float expected = own->sent * prior;
  float excess = own->lost - expected;
  float distance = excess * excess / ((expected + FEW_LOSSES) * SPECTRUM_OUTLIER);
  own->trust = 1 / (1 + distance * distance);
  float prior_sent =
      (SPECTRUM_CHANNEL_PRIOR + SPECTRUM_PRECISION * neighbours * neighbours * neighbours) *
      own->trust / (neighbours + own->edge);
  own->baseline =
      spectrum_min((own->lost + prior_sent * prior) / (own->sent + prior_sent), MAX_LOSS);
}

static void baseline_advance(spectrum_channel *channels, float events) {
  float kept = SPECTRUM_MEMORY / (SPECTRUM_MEMORY + events);
  float all_lost = SPECTRUM_PRIOR_LOSSES;
  float all_sent = PRIOR_PACKETS;
  float near_lost = 0;
  float near_sent = 0;
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    spectrum_channel *own = &channels[channel];
    own->lost = own->lost * kept + TINY;
    own->sent = own->sent * kept + TINY;
    all_lost += own->trust * own->lost;
    all_sent += own->trust * own->sent;
    own->lost_below = near_lost;
    own->sent_below = near_sent;
    near_lost = (near_lost + own->trust * own->lost) * SPECTRUM_SHARING;
    near_sent = (near_sent + own->trust * own->sent) * SPECTRUM_SHARING;
  }
  float prior_sent = SPECTRUM_NEIGHBOUR_PRIOR / (all_lost / all_sent + SPECTRUM_LEAST_LOSS);
  near_lost = 0;
  near_sent = 0;
  for (int channel = AFH_CHANNEL_COUNT - 1; channel >= 0; channel--) {
    spectrum_channel *own = &channels[channel];
    baseline_estimate(own, (own->lost_below + near_lost + SPECTRUM_NEIGHBOUR_PRIOR) /
                               (own->sent_below + near_sent + prior_sent));
    near_lost = (near_lost + own->trust * own->lost) * SPECTRUM_SHARING;
    near_sent = (near_sent + own->trust * own->sent) * SPECTRUM_SHARING;
  }
}

/* The whole. Each part is updated against what the others expect. */

#define SENIORITY 2.0F /* A band gives way only to one that is this much likelier. */

/* Starts a band at this loss if it is worth a place, and returns its loss on the channel. */
static float suspect_band(spectrum_model *model, int channel, int packets, int losses,
                          float expected_loss) {
  spectrum_band *weakest = &model->bands[0];
  for (int index = 1; index < SPECTRUM_BANDS; index++) {
    weakest = model->bands[index].presence < weakest->presence ? &model->bands[index] : weakest;
  }
  float probability = SPECTRUM_ARRIVAL_RATE / (SPECTRUM_ARRIVAL_RATE + expected_loss);
  if (probability <= SENIORITY * weakest->presence) {
    return 0;
  }
  band_start(weakest, channel, probability);
  band_update(weakest, channel, packets - 1, losses - 1, expected_loss);
  return spectrum_band_loss(weakest, channel);
}

void spectrum_model_update(spectrum_model *model, int channel, int packets, int losses) {
  /* The chance that a packet survives the bands, before and after they have seen this event. */
  float before = 1;
  float after = 1;
  spectrum_band *covering[SPECTRUM_BANDS];
  int count = 0;
  for (spectrum_band *band = model->bands; band < model->bands + SPECTRUM_BANDS; band++) {
    float cover = spectrum_band_cover(band, channel);
    if (cover > 0) {
      covering[count++] = band;
      before *= 1 - band->presence * band->level * cover;
    }
  }
  spectrum_channel *own = &model->channels[channel];
  float delivery = (1 - own->baseline) * before;
  for (int index = 0; index < count; index++) {
    spectrum_band *band = covering[index];
    const float *cover = &band->cover[channel - band->anchor + REACH];
    float other_loss = 1 - delivery / (1 - band->presence * band->level * *cover);
    band_update(band, channel, packets, losses, spectrum_max(other_loss, own->baseline));
    after *= 1 - band->presence * band->level * *cover;
  }
  if (losses > 0) {
    float expected_loss = spectrum_max(1 - delivery, own->baseline);
    after *= 1 - suspect_band(model, channel, packets, losses, expected_loss);
    model->surprise += before - after;
  }
  baseline_add(own, (float)packets, (float)losses, 1 - after);
}

static void add_to_forecast(spectrum_model *model, spectrum_band *band) {
  float if_covered = band->presence * band->level;
  int last = spectrum_band_last(band);
  for (int channel = spectrum_band_first(band); channel <= last; channel++) {
    spectrum_channel *own = &model->channels[channel];
    const float *cover = &band->cover[channel - band->anchor + REACH];
    float loss = if_covered * *cover;
    if (loss > own->loss) {
      own->strongest = band;
    }
    own->loss += (1 - own->loss) * loss;
    own->uncovered *= 1 - band->presence * *cover;
    own->edge += spectrum_max(0, if_covered * cover[sign(band->anchor - channel)] - loss);
  }
}

void spectrum_model_advance(spectrum_model *model, float events) {
  model->surprise = 0;
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    spectrum_channel *own = &model->channels[channel];
    own->loss = 0;
    own->uncovered = 1;
    own->edge = 0;
    own->strongest = 0;
  }
  for (int index = 0; index < SPECTRUM_BANDS; index++) {
    if (model->bands[index].presence > 0) {
      band_advance(&model->bands[index], events);
      add_to_forecast(model, &model->bands[index]);
    }
  }
  baseline_advance(model->channels, events);
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    spectrum_channel *own = &model->channels[channel];
    own->loss += (1 - own->loss) * own->baseline;
  }
}
