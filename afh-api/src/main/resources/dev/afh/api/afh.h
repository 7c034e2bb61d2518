/* SPDX-License-Identifier: Apache-2.0 */

/*
 * The contract of an afh policy in C99, as dev.afh.api.AfhPolicy is in Java.
 *
 * A policy is one constant afh_policy. Built for WebAssembly with AFH_EXPORT, it is a plugin of
 * afh. In firmware, you call its functions yourself; this header defines no symbol there, so any
 * number of policies can share an image.
 *
 * Later versions only add members at the end of a struct, where zero means "absent". So initialise
 * structs by member name.
 */
#ifndef AFH_H
#define AFH_H

#include <stdint.h>

/* afh runs a plugin of its own version or an earlier one, and refuses one of a later version. */
#define AFH_VERSION 2

/* Channel maps. Bit n is set if data channel n is used. */

typedef uint64_t afh_map;

#define AFH_CHANNEL_COUNT 37
#define AFH_MIN_CHANNELS 2
#define AFH_CHANNEL(channel) ((afh_map)1 << (channel))
#define AFH_ALL_CHANNELS (AFH_CHANNEL(AFH_CHANNEL_COUNT) - 1)

static inline int afh_map_contains(afh_map map, int channel) { return (int)(map >> channel) & 1; }

static inline int afh_map_size(afh_map map) {
  map -= (map >> 1) & 0x5555555555555555U;
  map = (map & 0x3333333333333333U) + ((map >> 2) & 0x3333333333333333U);
  map = (map + (map >> 4)) & 0x0F0F0F0F0F0F0F0FU;
  return (int)((map * 0x0101010101010101U) >> 56);
}

/* What a link reports. Times are link time: the unwrapped event counter times the interval. */

/* What only some links can tell, as bits of afh_event.measured and afh_policy.required. */
#define AFH_CRC_ERRORS 1U
#define AFH_RX_TIMEOUT 2U
#define AFH_RSSI 4U
#define AFH_ENERGY 8U /* Surveys, which are made only for a policy that requires them. */

/* One connection event. One whose report went missing shows as a jump in time, and is no loss. */
typedef struct afh_event {
  int64_t time_us;
  afh_map active_map;   /* The map that the link was hopping on. */
  int32_t channel;      /* 0 to 36. */
  int32_t transmitted;  /* The packets that the central sent; 0 if the event tells nothing. */
  int32_t acknowledged; /* How many of them the peripheral acknowledged. */
  uint32_t measured;    /* Which of the next three the link knows. The others are 0. */
  int32_t crc_errors;   /* The packets received corrupt. */
  int32_t rx_timeout;   /* 1 if an expected packet never came. */
  int32_t rssi_dbm;
} afh_event;

#define AFH_NOT_MEASURED 127

/* The energy on each data channel while the central's radio was idle. */
typedef struct afh_survey {
  int64_t time_us;
  int8_t energy_dbm[AFH_CHANNEL_COUNT]; /* Or AFH_NOT_MEASURED. */
} afh_survey;

/* Has clang check each AFH_LOG. Not in firmware, where int32_t may be a long that suits %d. */
#ifdef __wasm__
#define AFH_PRINTF_ __attribute__((format(printf, 1, 2)))
#else
#define AFH_PRINTF_
#endif

/* What a policy may know about its connection. */
typedef struct afh_link {
  afh_map allowed_channels;      /* The channels that the operator has not blocked. */
  int64_t interval_us;           /* At the start. afh_policy.on_parameters follows it. */
  int64_t min_update_spacing_us; /* The least time between two map updates. */
  int32_t min_channels;          /* The floor: the fewest channels that a map may have. */
  /* 32 random bits. In afh, they are what nextInt() gives a Java policy in the same run. */
  uint32_t (*random)(void *random_state);
  void *random_state;
  void (*log)(const char *format, ...) AFH_PRINTF_; /* May be null: call it through AFH_LOG. */
} afh_link;

/* A connection's timing, which either end may change. */
typedef struct afh_parameters {
  int64_t interval_us;
  int32_t peripheral_latency; /* The events that it may sleep through after one that it answered. */
  int32_t subrate_factor;     /* The link uses one event in so many; 1 without subrating. */
} afh_parameters;

/* The time from one event that the link uses to the next. */
static inline int64_t afh_subrated_interval_us(const afh_parameters *parameters) {
  return parameters->interval_us * parameters->subrate_factor;
}

/* Logs one line: AFH_LOG(link, "dropped channel %d", channel). The format is printf's. */
#define AFH_LOG(link, ...) ((link)->log ? (link)->log(__VA_ARGS__) : (void)0)

/* The floor for a policy with one of its own: the higher one, as far as the mask allows. */
static inline int afh_floor(const afh_link *link, int policy_min_channels) {
  int higher = link->min_channels > policy_min_channels ? link->min_channels : policy_min_channels;
  int allowed = afh_map_size(link->allowed_channels);
  return higher < allowed ? higher : allowed;
}

/* Random numbers. Each function draws exactly what the named method of java.util.Random draws. */

/* nextInt(bound): from 0 up to, but not including, a positive bound. */
static inline int32_t afh_random_below(const afh_link *link, int32_t bound) {
  uint32_t count = (uint32_t)bound;
  uint32_t bits = link->random(link->random_state) >> 1;
  if ((count & (count - 1)) == 0) {
    return (int32_t)(((uint64_t)bits * count) >> 31);
  }
  /* The last run of numbers is incomplete, and would favour low results. */
  while (bits - bits % count > 0x80000000U - count) {
    bits = link->random(link->random_state) >> 1;
  }
  return (int32_t)(bits % count);
}

/* nextFloat(): from 0 up to, but not including, 1. */
static inline float afh_random_float(const afh_link *link) {
  return (float)(link->random(link->random_state) >> 8) / 16777216.0F;
}

/* nextDouble() times 2^53, which is a whole number. */
static inline uint64_t afh_random_53_bits(const afh_link *link) {
  uint64_t high = link->random(link->random_state) >> 6;
  return (high << 27) | (link->random(link->random_state) >> 5);
}

/* Settings. They are a struct of the policy's own, whose members a table describes to afh. */

typedef struct afh_setting {
  const char *name;        /* snake_case. */
  const char *description; /* A phrase without a full stop. */
  uint32_t type;           /* 1 to 5, in the order of the macros below. */
  uint32_t offset;
  uint32_t size;
  const char *const *choices;
  int64_t min;
  int64_t max;
  float float_min;
  float float_max;
} afh_setting;

/* The rows of that table. Users see the member's name, and the ranges include both ends. */

/* An int32_t. */
#define AFH_INTEGER(settings, member, least, most, text)                                           \
  { AFH_TYPED_ROW_(1, int32_t, settings, member, text), .min = (least), .max = (most) }

/* A float. What the user writes is rounded to the nearest one. */
#define AFH_FLOAT(settings, member, least, most, text)                                             \
  { AFH_TYPED_ROW_(2, float, settings, member, text), .float_min = (least), .float_max = (most) }

/* A bool or an integer, which is 0 or 1. */
#define AFH_BOOLEAN(settings, member, text)                                                        \
  { AFH_ROW_(3, settings, member, text), .size = sizeof(((settings *)0)->member) }

/* An int64_t of microseconds. Users write 20ms or 2s. */
#define AFH_DURATION(settings, member, least, most, text)                                          \
  { AFH_TYPED_ROW_(4, int64_t, settings, member, text), .min = (least), .max = (most) }

/* An enum or an integer: an index into names, an array of strings that ends with a null. */
#define AFH_CHOICE(settings, member, names, text)                                                  \
  {                                                                                                \
    AFH_ROW_(5, settings, member, text), .size = sizeof(((settings *)0)->member),                  \
                                         .choices = (names)                                        \
  }

/* Bounds a search for the best value of an integer, a float or a duration. It refuses no value. */
typedef struct afh_range {
  const char *name; /* That of a setting. */
  uint32_t flags;
  double min;
  double max;
} afh_range;

#define AFH_LOGARITHMIC 1U /* Ratios matter more than differences. */
#define AFH_INTERNAL 2U    /* The setting is for tuning alone: it can be set, but is not listed. */

/* A row of a table of ranges. Its flags are 0, or any of those two. */
#define AFH_RANGE(member, least, most, range_flags)                                                \
  { .name = #member, .flags = (range_flags), .min = (double)(least), .max = (double)(most) }

/* Ends a table of settings, of ranges or of presets. */
#define AFH_END                                                                                    \
  { .name = 0 }

#define AFH_MILLISECONDS(count) (INT64_C(1000) * (count))
#define AFH_SECONDS(count) (INT64_C(1000000) * (count))

/* A named alternative to the defaults, which users choose with the setting "preset". */
typedef struct afh_preset {
  const char *name;
  const void *settings;
} afh_preset;

/*
 * A policy. It needs version, id, description, start and on_event; the rest may be left out.
 *
 * For each connection, the caller owns state_size bytes of state, aligned for any type. The state,
 * the settings and the link stay in place until the connection ends; an event, a survey and
 * parameters last for one call. A policy may keep static state instead: afh gives each connection
 * its own copy.
 */
typedef struct afh_policy {
  uint32_t version;        /* AFH_VERSION. */
  const char *id;          /* What users type: lower-case letters, digits, - and _. */
  const char *description; /* One line for the list of policies. */
  uint32_t required;       /* The measurements that it cannot work without. */
  uint32_t state_size;

  uint32_t settings_size;
  const void *defaults;
  const afh_setting *settings;
  const afh_preset *presets;
  /* Says what is wrong with settings that are each within their range, or returns null. */
  const char *(*check)(const void *settings);

  /* Begins a connection. It must set all of the state that the policy will read. */
  void (*start)(void *state, const void *settings, const afh_link *link);
  /*
   * Returns the map wanted from now on, with no bit above 36. The caller cuts it to the allowed
   * channels, fills it up to the floor, and sends it if it is new and the link can take an update.
   * Until its instant, events still arrive on dropped channels.
   */
  afh_map (*on_event)(void *state, const afh_event *event);
  /* Receives a survey, between two events, if the policy requires AFH_ENERGY. */
  void (*on_survey)(void *state, const afh_survey *survey);

  /* Totals of the policy's own: snake_case names that end with a null, and each one's value. */
  const char *const *counter_names;
  int64_t (*counter)(const void *state, int index);

  /* Since version 2. */

  /* Receives the timing: before the first event, and again whenever it has changed. */
  void (*on_parameters)(void *state, const afh_parameters *parameters);
  /* Its last connection has ended, or the run has. Only counter is called after this. */
  void (*on_end)(void *state);
  /* Takes the place of required, where the measurements depend on the settings. */
  uint32_t (*required_for)(const void *settings);
  const afh_range *ranges;
  /*
   * An end has hung up. Return 1 to have the state handed to the next connection, to the same peer
   * or another, if one comes in time. That begins with on_parameters, and not with start.
   */
  int (*on_hang_up)(void *state);
} afh_policy;

/* The measurements that a policy cannot work without, under these settings. */
static inline uint32_t afh_required(const afh_policy *policy, const void *settings) {
  return policy->required_for ? policy->required_for(settings) : policy->required;
}

/*
 * AFH_EXPORT(policy); makes a .wasm file the plugin of that afh_policy. Write it once for each
 * .wasm file. On any other target it does nothing.
 */
#ifdef __wasm__
#define AFH_EXPORT(policy)                                                                         \
  AFH_FROM_HOST_(random) uint32_t afh_host_random(void *random_state);                             \
  AFH_FROM_HOST_(log) void afh_host_log(const char *format, ...);                                  \
  AFH_TO_HOST_(const afh_policy *, afh_describe, (void)) { return &(policy); }                     \
  AFH_TO_HOST_(const char *, afh_check, (const void *chosen)) {                                    \
    return (policy).check ? (policy).check(chosen) : 0;                                            \
  }                                                                                                \
  AFH_TO_HOST_(void, afh_start, (void *own, const void *chosen, afh_link *context)) {              \
    context->random = afh_host_random;                                                             \
    context->log = afh_host_log;                                                                   \
    (policy).start(own, chosen, context);                                                          \
  }                                                                                                \
  AFH_TO_HOST_(afh_map, afh_on_event, (void *own, const afh_event *seen)) {                        \
    return (policy).on_event(own, seen);                                                           \
  }                                                                                                \
  AFH_TO_HOST_(void, afh_on_survey, (void *own, const afh_survey *seen)) {                         \
    if ((policy).on_survey) {                                                                      \
      (policy).on_survey(own, seen);                                                               \
    }                                                                                              \
  }                                                                                                \
  AFH_TO_HOST_(int64_t, afh_counter, (const void *own, int which)) {                               \
    return (policy).counter ? (policy).counter(own, which) : 0;                                    \
  }                                                                                                \
  AFH_TO_HOST_(void, afh_on_parameters, (void *own, const afh_parameters *seen)) {                 \
    if ((policy).on_parameters) {                                                                  \
      (policy).on_parameters(own, seen);                                                           \
    }                                                                                              \
  }                                                                                                \
  AFH_TO_HOST_(void, afh_on_end, (void *own)) {                                                    \
    if ((policy).on_end) {                                                                         \
      (policy).on_end(own);                                                                        \
    }                                                                                              \
  }                                                                                                \
  AFH_TO_HOST_(int, afh_on_hang_up, (void *own)) {                                                 \
    return (policy).on_hang_up && (policy).on_hang_up(own);                                        \
  }                                                                                                \
  AFH_TO_HOST_(uint32_t, afh_required_for, (const void *chosen)) {                                 \
    return afh_required(&(policy), chosen);                                                        \
  }                                                                                                \
  struct afh_policy
#else
#define AFH_EXPORT(policy) struct afh_policy
#endif

/* The rest serves the macros above, and may change. */

#define AFH_FROM_HOST_(name) __attribute__((import_module("afh"), import_name(#name)))
#define AFH_TO_HOST_(result, name, parameters)                                                     \
  __attribute__((export_name(#name))) result name parameters;                                      \
  result name parameters

#ifdef __GNUC__
#define AFH_OFFSET_(settings, member) __builtin_offsetof(settings, member)
#else
#define AFH_OFFSET_(settings, member) ((uint32_t)(uintptr_t)(&((settings *)0)->member))
#endif

#define AFH_ROW_(kind, settings, member, text)                                                     \
  .name = #member, .description = (text), .type = (kind), .offset = AFH_OFFSET_(settings, member)

/* The conditional makes the compiler object to a member of another type. */
#define AFH_TYPED_ROW_(kind, c_type, settings, member, text)                                       \
  AFH_ROW_(kind, settings, member, text),                                                          \
      .size = sizeof(*(1 ? &((settings *)0)->member : (c_type *)0))

#endif
