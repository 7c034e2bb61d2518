/* A policy as release 0.2.0 had users write one. strikes.wasm is this, built with that afh.h. */
#include "afh.h"

#include <string.h>

typedef struct {
  int32_t strikes;
  float mercy;
  int64_t rest_time;
  uint8_t is_quiet;
  int32_t on_delivery;
} strikes_settings;

typedef struct {
  const strikes_settings *settings;
  const afh_link *link;
  afh_map map;
  int64_t rests;
  int32_t strikes[AFH_CHANNEL_COUNT];
  int64_t rests_until_us[AFH_CHANNEL_COUNT];
} strikes_state;

static const strikes_settings defaults = {3, 0.25F, AFH_SECONDS(10), 1, 0};
static const strikes_settings strict = {1, 0, AFH_SECONDS(20), 1, 1};
static const char *const deliveries[] = {"forgive", "remember", 0};
static const char *const counter_names[] = {"rests", 0};
static const afh_preset presets[] = {{"strict", &strict}, AFH_END};
static const afh_setting rows[] = {
    AFH_INTEGER(strikes_settings, strikes, 1, 10, "losses after which a channel rests"),
    AFH_FLOAT(strikes_settings, mercy, 0, 1, "the chance that a loss is overlooked"),
    AFH_DURATION(strikes_settings, rest_time, AFH_SECONDS(1), AFH_SECONDS(60), "how long it rests"),
    AFH_BOOLEAN(strikes_settings, is_quiet, "whether it logs nothing"),
    AFH_CHOICE(strikes_settings, on_delivery, deliveries, "what a delivery does to the losses"),
    AFH_END};

static const char *check(const void *chosen) {
  return ((const strikes_settings *)chosen)->mercy < 1 ? 0 : "with that mercy, no channel rests";
}

static void start(void *memory, const void *settings, const afh_link *link) {
  strikes_state *state = memory;
  memset(state, 0, sizeof *state);
  state->settings = settings;
  state->link = link;
  state->map = link->allowed_channels;
}

static afh_map on_event(void *memory, const afh_event *event) {
  strikes_state *state = memory;
  int32_t *strikes = &state->strikes[event->channel];
  if (event->acknowledged < event->transmitted) {
    *strikes += afh_random_float(state->link) >= state->settings->mercy;
  } else if (state->settings->on_delivery == 0) {
    *strikes = 0;
  }
  if (*strikes >= state->settings->strikes && afh_map_size(state->map) > afh_floor(state->link, 8)) {
    *strikes = 0;
    state->rests++;
    state->map &= ~AFH_CHANNEL(event->channel);
    state->rests_until_us[event->channel] = event->time_us + state->settings->rest_time;
    if (!state->settings->is_quiet) {
      AFH_LOG(state->link, "channel %d rests", (int)event->channel);
    }
  }
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    if (event->time_us >= state->rests_until_us[channel]) {
      state->map |= AFH_CHANNEL(channel) & state->link->allowed_channels;
    }
  }
  return state->map;
}

static int64_t counter(const void *memory, int index) {
  (void)index;
  return ((const strikes_state *)memory)->rests;
}

const afh_policy strikes_policy = {
    .version = AFH_VERSION,
    .id = "strikes",
    .description = "Rests a channel after a few losses",
    .state_size = sizeof(strikes_state),
    .settings_size = sizeof(strikes_settings),
    .defaults = &defaults,
    .settings = rows,
    .presets = presets,
    .check = check,
    .start = start,
    .on_event = on_event,
    .counter_names = counter_names,
    .counter = counter,
};

AFH_EXPORT(strikes_policy);
