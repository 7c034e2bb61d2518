/*
 * Stands between an export and its policy, and prints every call. For that, afh_loop.c is made to
 * call `spy` in place of AFH_POLICY.
 */
#include "afh_loop.h"

#include <stdio.h>

static void start(void *state, const void *settings, const afh_link *link) {
  printf("start %lld\n", (long long)link->interval_us);
  AFH_POLICY.start(state, settings, link);
}

static afh_map on_event(void *state, const afh_event *event) {
  printf("event %lld %010llx %d %d %d %d %d\n", (long long)event->time_us,
         (unsigned long long)event->active_map, (int)event->channel, (int)event->transmitted,
         (int)event->acknowledged, (int)event->crc_errors, (int)event->rx_timeout);
  return AFH_POLICY.on_event(state, event);
}

static void on_parameters(void *state, const afh_parameters *parameters) {
  printf("parameters %lld %d %d\n", (long long)parameters->interval_us,
         (int)parameters->peripheral_latency, (int)parameters->subrate_factor);
  if (AFH_POLICY.on_parameters) {
    AFH_POLICY.on_parameters(state, parameters);
  }
}

static void on_end(void *state) {
  (void)state;
  printf("end\n");
}

static int on_hang_up(void *state) {
  printf("hang-up\n");
  return AFH_POLICY.on_hang_up && AFH_POLICY.on_hang_up(state);
}

const afh_policy spy = {.start = start,
                        .on_event = on_event,
                        .on_parameters = on_parameters,
                        .on_end = on_end,
                        .on_hang_up = on_hang_up};
