/* SPDX-License-Identifier: Apache-2.0 */

#include "afh_loop.h"

#define RANDOM_MULTIPLIER UINT64_C(0x5DEECE66D)

static const AFH_POLICY_SETTINGS_TYPE settings = AFH_POLICY_SETTINGS;

/* The generator that the Java specification fixes for java.util.Random. It is not for secrets. */
static uint32_t next_random(void *random_state) {
  uint64_t *state = random_state;
  *state = *state * RANDOM_MULTIPLIER + 11;
  return (uint32_t)(*state >> 16);
}

static int is_connected(const afh_loop *loop) { return loop->parameters.interval_us != 0; }

static void tell_parameters(afh_loop *loop, const afh_parameters *parameters) {
  loop->parameters = *parameters;
  if (AFH_POLICY.on_parameters) {
    AFH_POLICY.on_parameters(&loop->state, parameters);
  }
}

void afh_loop_init(afh_loop *loop) {
  loop->next_update_us = INT64_MIN;
  loop->parameters.interval_us = 0;
  loop->is_kept = 0;
}

static void start_afresh(afh_loop *loop, const afh_parameters *parameters, uint64_t seed) {
  afh_loop_disconnect(loop);
  loop->random_state = seed ^ RANDOM_MULTIPLIER;
  loop->link = (afh_link){
      .allowed_channels = AFH_LINK_ALLOWED_CHANNELS,
      .interval_us = parameters->interval_us,
      .min_update_spacing_us = AFH_LINK_MIN_UPDATE_SPACING_US,
      .min_channels = AFH_LINK_MIN_CHANNELS,
      .random = next_random,
      .random_state = &loop->random_state,
  };
  AFH_POLICY.start(&loop->state, &settings, &loop->link);
}

void afh_loop_start(afh_loop *loop, const afh_parameters *parameters, uint64_t seed) {
  if (!loop->is_kept) {
    start_afresh(loop, parameters, seed);
  }
  loop->is_kept = 0;
  loop->chosen = AFH_LINK_ALLOWED_CHANNELS;
  tell_parameters(loop, parameters);
}

void afh_loop_connect(afh_loop *loop, int64_t interval_us, uint64_t seed) {
  const afh_parameters parameters = {.interval_us = interval_us, .subrate_factor = 1};
  afh_loop_start(loop, &parameters, seed);
}

void afh_loop_set_parameters(afh_loop *loop, const afh_parameters *parameters) {
  const afh_parameters *last = &loop->parameters;
  if (is_connected(loop) && (parameters->interval_us != last->interval_us ||
                             parameters->peripheral_latency != last->peripheral_latency ||
                             parameters->subrate_factor != last->subrate_factor)) {
    tell_parameters(loop, parameters);
  }
}

void afh_loop_hang_up(afh_loop *loop) {
  if (is_connected(loop) && AFH_POLICY.on_hang_up && AFH_POLICY.on_hang_up(&loop->state)) {
    loop->is_kept = 1;
    loop->parameters.interval_us = 0;
  } else {
    afh_loop_disconnect(loop);
  }
}

void afh_loop_disconnect(afh_loop *loop) {
  if ((is_connected(loop) || loop->is_kept) && AFH_POLICY.on_end) {
    AFH_POLICY.on_end(&loop->state);
  }
  loop->is_kept = 0;
  loop->parameters.interval_us = 0;
}

/* Adds candidates, from the lowest index, until the map has reached the floor. */
static afh_map fill(afh_map map, afh_map candidates) {
  afh_map spare = candidates & ~map;
  for (int size = afh_map_size(map); spare != 0 && size < AFH_LINK_MIN_CHANNELS; size++) {
    afh_map rest = spare & (spare - 1);
    map |= spare ^ rest;
    spare = rest;
  }
  return map;
}

afh_map afh_loop_on_event(afh_loop *loop, const afh_event *event, afh_map sent, int can_update) {
  loop->chosen = AFH_POLICY.on_event(&loop->state, event);
  return can_update ? afh_loop_update(loop, event->time_us, sent) : 0;
}

afh_map afh_loop_update(afh_loop *loop, int64_t time_us, afh_map sent) {
  return time_us < loop->next_update_us
             ? 0
             : afh_loop_pace(loop, time_us, afh_loop_wanted(loop, sent), sent);
}

afh_map afh_loop_wanted(const afh_loop *loop, afh_map sent) {
  const afh_map allowed = AFH_LINK_ALLOWED_CHANNELS;
  afh_map wanted = loop->chosen & allowed;
  return afh_map_size(wanted) < AFH_LINK_MIN_CHANNELS ? fill(fill(wanted, sent & allowed), allowed)
                                                      : wanted;
}

afh_map afh_loop_pace(afh_loop *loop, int64_t time_us, afh_map wanted, afh_map sent) {
  if (time_us < loop->next_update_us || wanted == sent) {
    return 0;
  }
  loop->next_update_us = time_us + AFH_LINK_MIN_UPDATE_SPACING_US;
  return wanted;
}

void afh_loop_on_survey(afh_loop *loop, const afh_survey *survey) {
  if (is_connected(loop) && (afh_required(&AFH_POLICY, &settings) & AFH_ENERGY) &&
      AFH_POLICY.on_survey) {
    AFH_POLICY.on_survey(&loop->state, survey);
  }
}
