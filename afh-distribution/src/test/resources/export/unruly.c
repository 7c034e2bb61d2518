/*
 * A policy whose map depends on all that it is told, and that heeds neither the mask nor the floor.
 * Any difference between afh and an export changes every map that follows.
 */
#include "afh.h"

typedef struct {
  const char *unlisted;
  uint8_t is_sparse;
  uint16_t kind;
  int32_t salt;
  float share;
  int64_t delay;
} unruly_settings;

typedef struct {
  const unruly_settings *settings;
  const afh_link *link;
  uint64_t digest;
} unruly_state;

static void mix(unruly_state *state, uint64_t value) {
  state->digest = (state->digest ^ value) * UINT64_C(0x9E3779B97F4A7C15);
  state->digest ^= state->digest >> 29;
}

static void start(void *memory, const void *chosen, const afh_link *link) {
  unruly_state *state = memory;
  const unruly_settings *settings = chosen;
  *state = (unruly_state){settings, link, (uint64_t)settings->unlisted[0]};
  mix(state, settings->kind);
  mix(state, (uint64_t)settings->salt);
  mix(state, (uint64_t)settings->delay);
  mix(state, link->allowed_channels);
  mix(state, (uint64_t)link->interval_us);
  mix(state, (uint64_t)link->min_update_spacing_us);
  mix(state, (uint64_t)link->min_channels);
}

static afh_map on_event(void *memory, const afh_event *event) {
  unruly_state *state = memory;
  const int32_t fields[] = {event->channel,    event->transmitted, event->acknowledged,
                            event->crc_errors, event->rx_timeout,  event->rssi_dbm};
  for (unsigned i = 0; i < sizeof fields / sizeof fields[0]; i++) {
    mix(state, (uint64_t)fields[i]);
  }
  mix(state, event->measured);
  mix(state, (uint64_t)event->time_us);
  mix(state, event->active_map);
  mix(state, (uint64_t)afh_random_below(state->link, 1000));
  afh_map map = state->digest & AFH_ALL_CHANNELS;
  if (state->settings->is_sparse && afh_random_float(state->link) < state->settings->share) {
    map &= (state->digest >> 13) & (state->digest >> 27);
  }
  return map;
}

static void on_survey(void *memory, const afh_survey *survey) {
  mix(memory, (uint64_t)survey->time_us);
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    mix(memory, (uint64_t)survey->energy_dbm[channel]);
  }
}

static void on_parameters(void *memory, const afh_parameters *parameters) {
  mix(memory, (uint64_t)parameters->interval_us);
  mix(memory, (uint64_t)parameters->peripheral_latency);
  mix(memory, (uint64_t)parameters->subrate_factor);
}

static uint32_t required_for(const void *settings) {
  return ((const unruly_settings *)settings)->is_sparse ? AFH_ENERGY : 0;
}

static const unruly_settings defaults = {.unlisted = "x"};
static const char *const kinds[] = {"first", "second", "third", 0};
static const afh_setting rows[] = {AFH_BOOLEAN(unruly_settings, is_sparse, "a boolean"),
                                   AFH_CHOICE(unruly_settings, kind, kinds, "a choice"),
                                   AFH_INTEGER(unruly_settings, salt, -100, 100, "an integer"),
                                   AFH_FLOAT(unruly_settings, share, 0, 1, "a float"),
                                   AFH_DURATION(unruly_settings, delay, 0, INT64_MAX, "a duration"),
                                   AFH_END};

static const afh_range ranges[] = {AFH_RANGE(salt, -10, 10, AFH_INTERNAL), AFH_END};

const afh_policy unruly = {
    .version = AFH_VERSION,
    .id = "unruly",
    .description = "a test",
    .state_size = sizeof(unruly_state),
    .settings_size = sizeof(unruly_settings),
    .defaults = &defaults,
    .settings = rows,
    .start = start,
    .on_event = on_event,
    .on_survey = on_survey,
    .on_parameters = on_parameters,
    .required_for = required_for,
    .ranges = ranges,
};

AFH_EXPORT(unruly);
