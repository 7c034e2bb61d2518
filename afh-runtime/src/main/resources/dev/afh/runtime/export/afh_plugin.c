/* SPDX-License-Identifier: Apache-2.0 */

/* Starts a plugin as afh does: on a copy of its defaults, changed through its table of settings. */
#include "afh_plugin.h"

#include <string.h>

#define FLOAT_ROW 2

extern const afh_policy AFH_PLUGIN;

typedef struct value {
  int64_t whole;
  float real;
} value;

static void store(unsigned char *settings, const afh_setting *row, value chosen) {
  union {
    float real;
    uint8_t bits_8;
    uint16_t bits_16;
    uint32_t bits_32;
    int64_t bits_64;
  } member = {.bits_64 = chosen.whole};
  if (row->type == FLOAT_ROW) {
    member.real = chosen.real;
  } else if (row->size == 1) {
    member.bits_8 = (uint8_t)chosen.whole;
  } else if (row->size == 2) {
    member.bits_16 = (uint16_t)chosen.whole;
  } else if (row->size == 4) {
    member.bits_32 = (uint32_t)chosen.whole;
  }
  memcpy(settings + row->offset, &member, row->size);
}

static void start(void *memory, const void *settings, const afh_link *link) {
  afh_plugin_state *state = memory;
  const afh_plugin_settings *chosen = settings;
  const value values[] = {AFH_PLUGIN_VALUES(chosen){0, 0}};
  const value *end = values + sizeof values / sizeof values[0] - 1;
  (void)chosen;

  memset(state, 0, sizeof *state);
  if (AFH_PLUGIN.defaults) {
    memcpy(state->settings, AFH_PLUGIN.defaults, AFH_PLUGIN.settings_size);
  }
  for (const value *next = values; next != end; next++) {
    store((unsigned char *)state->settings, &AFH_PLUGIN.settings[next - values], *next);
  }
  AFH_PLUGIN.start(state->own, state->settings, link);
}

static afh_map on_event(void *memory, const afh_event *event) {
  return AFH_PLUGIN.on_event(((afh_plugin_state *)memory)->own, event);
}

static void on_survey(void *memory, const afh_survey *survey) {
  AFH_PLUGIN.on_survey(((afh_plugin_state *)memory)->own, survey);
}

static void on_parameters(void *memory, const afh_parameters *parameters) {
  if (AFH_PLUGIN.on_parameters) {
    AFH_PLUGIN.on_parameters(((afh_plugin_state *)memory)->own, parameters);
  }
}

static void on_end(void *memory) {
  if (AFH_PLUGIN.on_end) {
    AFH_PLUGIN.on_end(((afh_plugin_state *)memory)->own);
  }
}

static int on_hang_up(void *memory) {
  return AFH_PLUGIN.on_hang_up && AFH_PLUGIN.on_hang_up(((afh_plugin_state *)memory)->own);
}

const afh_policy afh_plugin_policy = {
    .version = AFH_VERSION,
    .id = AFH_PLUGIN_ID,
    .description = "A plugin in C, with its settings",
    .required = AFH_PLUGIN_REQUIRED,
    .state_size = sizeof(afh_plugin_state),
    .settings_size = sizeof(afh_plugin_settings),
    .start = start,
    .on_event = on_event,
    .on_survey = on_survey,
    .on_parameters = on_parameters,
    .on_end = on_end,
    .on_hang_up = on_hang_up,
};
