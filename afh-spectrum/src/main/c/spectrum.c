/* SPDX-License-Identifier: Apache-2.0 */

/* Feeds events to the model, and turns its forecast into a map. */
#include "spectrum.h"
#include "spectrum_parameters.h"

#include <string.h>

/* The blackout filter holds back a run of silent events. A blackout never reaches the model. */

#define SHORTEST_BLACKOUT 5
#define NARROWEST_BLACKOUT 12 /* Further apart than one Wi-Fi signal can strike. */
#define LONGEST_BLACKOUT 64   /* After that, it is likelier that the whole map is jammed. */
#define CALM 6                /* Runs within this many deliveries of the last are interference. */

static void hold(spectrum_blackouts *filter, int channel, int sent) {
  filter->channels[filter->held] = (uint8_t)channel;
  filter->packets[filter->held++] = (uint8_t)sent;
  int lowest = channel;
  int highest = channel;
  for (int event = 0; event < filter->held; event++) {
    lowest = filter->channels[event] < lowest ? filter->channels[event] : lowest;
    highest = filter->channels[event] > highest ? filter->channels[event] : highest;
  }
  if (filter->held >= SHORTEST_BLACKOUT && highest - lowest >= NARROWEST_BLACKOUT) {
    filter->length = filter->held;
    filter->held = 0;
  }
}

static void filter_event(spectrum_state *state, int channel, int sent, int lost) {
  spectrum_blackouts *filter = &state->blackouts;
  int is_silent = lost == sent;
  if (filter->length > 0) {
    if (is_silent && ++filter->length < LONGEST_BLACKOUT) {
      return;
    }
    filter->length = 0;
    filter->calm_needed = CALM;
  }
  if (is_silent && filter->calm_needed == 0 && filter->held < SPECTRUM_HELD) {
    hold(filter, channel, sent);
    return;
  }
  for (int event = 0; event < filter->held; event++) {
    int packets = filter->packets[event];
    spectrum_model_update(&state->model, filter->channels[event], packets, packets);
  }
  filter->held = 0;
  spectrum_model_update(&state->model, channel, sent, lost);
  if (!is_silent && filter->calm_needed > 0) {
    filter->calm_needed--;
  }
}

/* A probe tries an excluded channel once the regret of its exclusion outweighs the price. */

#define LOSS_PRICE 1.3F        /* What a failed probe loses, in packets, beside its updates. */
#define RECENT 20000           /* The events for which a channel's own loss is recent. */
#define DELIVERY (RECENT / 16) /* An event that gets through on it counts as this many. */
#define JITTER 0.2F            /* The share of chance in the choice of a band's probe. */

static void learn(spectrum_probes *probes, float outcome) {
  probes->success += SPECTRUM_LEARNING * (outcome - probes->success);
}

static void age_loss(spectrum_probes *probes, int channel, int32_t events) {
  int32_t left = probes->recent_loss[channel] - events;
  probes->recent_loss[channel] = (int16_t)(left > 0 ? left : 0);
}

static void probes_on_loss(spectrum_state *state, int channel) {
  if (afh_map_contains(state->probes.running, channel)) {
    learn(&state->probes, SPECTRUM_LEAST_SUCCESS);
  }
  state->probes.running &= ~AFH_CHANNEL(channel);
  state->probes.recent_loss[channel] = RECENT;
  state->probes.regret[channel] = 0;
  for (int index = 0; index < SPECTRUM_BANDS; index++) {
    if (spectrum_band_cover(&state->model.bands[index], channel) > 0.5F) {
      state->model.bands[index].regret = 0;
    }
  }
}

/* The regret goes to a band if that may have gone, and otherwise to the channel. */
static int add_regret(spectrum_state *state, int channel, float threshold, float scale) {
  const spectrum_channel *own = &state->model.channels[channel];
  /* The expected improvement in each visit, if no band is there. */
  float gain = spectrum_max(threshold - own->baseline, 0);
  float clear = own->uncovered;
  int is_due = 0;
  spectrum_band *band = own->strongest;
  if (band && spectrum_band_loss(band, channel) > own->baseline) {
    float cover = spectrum_band_cover(band, channel);
    float gone = cover * (1 - band->presence);
    /* Of the two ways for the channel to be clear of this band, one is that it has gone. */
    float by_leaving = gone > 0 ? clear * gone / (1 - cover + gone) : 0;
    band->regret += scale * gain * by_leaving * state->probes.success;
    clear -= by_leaving;
    is_due = band->regret > SPECTRUM_BAND_DUE;
  }
  float hope = state->probes.recent_loss[channel] > 0 ? 0 : SPECTRUM_GAP;
  /* Squared, since a probe that is likely to succeed is also cheaper. */
  state->probes.regret[channel] += scale * (gain * clear * clear + threshold * hope);
  return is_due || state->probes.regret[channel] > SPECTRUM_CHANNEL_DUE;
}

/* The channel that is most surely in the band and lost to it alone, as a map. */
static afh_map probe_of(const spectrum_state *state, const spectrum_band *band,
                        afh_map candidates) {
  afh_map best = 0;
  float best_claim = 0;
  for (int channel = spectrum_band_first(band); channel <= spectrum_band_last(band); channel++) {
    if (afh_map_contains(candidates, channel)) {
      float claim = spectrum_band_cover(band, channel) * spectrum_band_loss(band, channel) /
                    state->model.channels[channel].loss;
      claim *= 1 + JITTER * afh_random_float(state->link);
      if (claim > best_claim) {
        best_claim = claim;
        best = AFH_CHANNEL(channel);
      }
    }
  }
  return best;
}

static void start_probes(spectrum_state *state, afh_map excluded) {
  spectrum_probes *probes = &state->probes;
  for (int index = 0; index < SPECTRUM_BANDS; index++) {
    spectrum_band *band = &state->model.bands[index];
    if (band->regret > SPECTRUM_EARLY * SPECTRUM_BAND_DUE) {
      band->regret = 0;
      probes->running |= probe_of(state, band, excluded & ~probes->running);
    }
  }
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    if (afh_map_contains(excluded, channel) &&
        probes->regret[channel] > SPECTRUM_EARLY * SPECTRUM_CHANNEL_DUE) {
      probes->regret[channel] = 0;
      probes->running |= AFH_CHANNEL(channel);
    }
  }
}

/* Adds regret, starts the probes that are due, and returns whether there were any. */
static int advance_probes(spectrum_state *state, afh_map excluded, float threshold, int32_t events,
                          int size) {
  for (afh_map rest = state->probes.running & ~excluded; rest != 0; rest &= rest - 1) {
    learn(&state->probes, 1);
  }
  state->probes.running &= excluded;
  float scale = (float)events / (float)size / state->probes.price;
  int is_due = 0;
  afh_map rest = excluded & ~state->probes.running;
  for (int channel = 0; rest != 0; channel++, rest >>= 1) {
    if (rest & 1) {
      age_loss(&state->probes, channel, events);
      is_due |= add_regret(state, channel, threshold, scale);
    }
  }
  if (is_due) {
    start_probes(state, excluded);
  }
  return is_due;
}

/* The planner values a map of n channels at tolerance * (1 + 1/2 + ... + 1/n) - mean loss. */

static float loss_at(const spectrum_state *state, int place) {
  return state->model.channels[state->order[place]].loss;
}

/* An insertion sort, since the order seldom changes much. */
static void sort(spectrum_state *state) {
  for (int next = 1; next < state->allowed_count; next++) {
    uint8_t channel = state->order[next];
    int place = next;
    for (; place > 0 && loss_at(state, place - 1) > state->model.channels[channel].loss; place--) {
      state->order[place] = state->order[place - 1];
    }
    state->order[place] = channel;
  }
}

static int best_size(const spectrum_state *state) {
  int best = state->link->min_channels;
  float best_worth = -1;
  float sum = 0;
  for (int size = 1; size <= state->allowed_count; size++) {
    sum += loss_at(state, size - 1);
    float worth = state->worth_of_size[size] - sum / (float)size;
    if (size >= state->link->min_channels && worth > best_worth) {
      best_worth = worth;
      best = size;
    }
  }
  return best;
}

static float worth_of(const spectrum_state *state, afh_map map) {
  float sum = 0;
  int size = 0;
  for (int channel = 0; map != 0; channel++, map >>= 1) {
    if (map & 1) {
      sum += state->model.channels[channel].loss;
      size++;
    }
  }
  return state->worth_of_size[size] - sum / (float)size;
}

/* The map changes once the regret of keeping it exceeds the cost of an update. */
static void plan(spectrum_state *state, int32_t events) {
  sort(state);
  int size = best_size(state);
  afh_map best = 0;
  float sum = 0;
  for (int place = 0; place < size; place++) {
    best |= AFH_CHANNEL(state->order[place]);
    sum += loss_at(state, place);
  }
  /* A channel that loses less than this would join the map, or replace its worst at the floor. */
  float threshold =
      spectrum_max(sum / (float)size + state->settings->tolerance, loss_at(state, size - 1));
  int is_probe_due =
      advance_probes(state, state->link->allowed_channels & ~best, threshold, events, size);
  afh_map next = best | state->probes.running;
  float gain = worth_of(state, next) - worth_of(state, state->wanted);
  state->regret = gain > 0 ? state->regret + gain * (float)events : 0;
  if (is_probe_due || state->regret + gain * SPECTRUM_HORIZON > state->settings->update_cost) {
    state->wanted = next;
    state->regret = 0;
  }
}

/* The policy. */

#define PLAN_EVERY 24    /* Beliefs mostly move slowly. */
#define SURPRISING 0.05F /* A rise of the forecast that calls for a plan at once. */
#define MAX_PACKETS 4    /* The packets of one event share their luck. */

static afh_map on_event(void *memory, const afh_event *event) {
  spectrum_state *state = memory;
  if (event->transmitted == 0) {
    return state->wanted;
  }
  int packets = event->transmitted < MAX_PACKETS ? event->transmitted : MAX_PACKETS;
  int losses = 0;
  /* Rounds up, since a loss tends to end its event, and so costs more than its share. */
  while ((int64_t)losses * event->transmitted <
         (int64_t)packets * (event->transmitted - event->acknowledged)) {
    losses++;
  }
  filter_event(state, event->channel, packets, losses);
  if (losses > 0) {
    probes_on_loss(state, event->channel);
  } else {
    age_loss(&state->probes, event->channel, DELIVERY);
  }
  state->events_since_plan++;
  int is_urgent =
      state->probes.running != state->planned_probes || state->model.surprise > SURPRISING;
  if ((is_urgent || state->events_since_plan >= PLAN_EVERY) && state->blackouts.held == 0) {
    spectrum_model_advance(&state->model, (float)state->events_since_plan);
    plan(state, state->events_since_plan);
    state->events_since_plan = 0;
    state->planned_probes = state->probes.running;
  }
  return state->wanted;
}

/* A microcontroller converts no more than 32 bits without a library. */
static float micros(int64_t duration_us) {
  return (float)(int32_t)(duration_us < INT32_MAX ? duration_us : INT32_MAX);
}

/* A failed probe stays in the map for as many events as the spacing of updates takes. */
static void price_probes(spectrum_state *state, int64_t interval_us) {
  float spacing = micros(state->link->min_update_spacing_us) / micros(interval_us);
  state->probes.price =
      LOSS_PRICE + state->settings->update_cost + SPECTRUM_WAITING_PRICE * spacing;
}

static void on_parameters(void *memory, const afh_parameters *parameters) {
  price_probes(memory, afh_subrated_interval_us(parameters));
}

/* Its beliefs are about the room, which the next peer most likely shares. */
static int on_hang_up(void *memory) {
  (void)memory;
  return 1;
}

static void start(void *memory, const void *settings, const afh_link *link) {
  spectrum_state *state = memory;
  memset(state, 0, sizeof *state);
  state->settings = settings;
  state->link = link;
  state->wanted = link->allowed_channels;
  state->probes.success = SPECTRUM_FIRST_SUCCESS;
  price_probes(state, link->interval_us);
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    int size = channel + 1;
    state->worth_of_size[size] =
        state->worth_of_size[size - 1] + state->settings->tolerance / (float)size;
    if (afh_map_contains(link->allowed_channels, channel)) {
      state->order[state->allowed_count++] = (uint8_t)channel;
    }
  }
  spectrum_model_advance(&state->model, 0);
}

/* What afh needs to offer the settings, when this is a plugin. */
#ifndef AFH_FIXED_SETTINGS
static const spectrum_settings defaults = {0.03F, 1};
static const afh_setting rows[] = {
    AFH_FLOAT(spectrum_settings, tolerance, 0.005F, 0.5F,
              "how much more than the map's average a channel may lose and stay"),
    AFH_FLOAT(spectrum_settings, update_cost, 0, 100,
              "the lost packets that a map update must save"),
    AFH_END};
static const afh_range ranges[] = {AFH_RANGE(tolerance, 0.005, 0.3, AFH_LOGARITHMIC),
                                   AFH_RANGE(update_cost, 0.1, 30, AFH_LOGARITHMIC), AFH_END};
#endif

const afh_policy spectrum_policy = {
    .version = AFH_VERSION,
    .id = "spectrum",
    .description = "The spectrum policy, in C",
    .state_size = sizeof(spectrum_state),
    .settings_size = sizeof(spectrum_settings),
#ifndef AFH_FIXED_SETTINGS
    .defaults = &defaults,
    .settings = rows,
    .ranges = ranges,
#endif
    .start = start,
    .on_event = on_event,
    .on_parameters = on_parameters,
    .on_hang_up = on_hang_up,
};

AFH_EXPORT(spectrum_policy);
