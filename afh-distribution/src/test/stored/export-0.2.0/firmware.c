/*
 * Uses an export as the README and the headers of release 0.2.0 say, and prints each map that it
 * sends. output.txt is what it printed with that release's `afh export pdr-exclusion:window=1`.
 */
#include "afh_central.h"

#include <stdio.h>

static afh_central central;
static afh_loop loop;
static uint16_t counter;

static void print_bytes(const uint8_t map[AFH_MAP_BYTES]) {
  printf(" %02x%02x%02x%02x%02x", map[4], map[3], map[2], map[1], map[0]);
}

static void report(uint8_t channel, int is_lost, int is_taken) {
  afh_report qos = {
      .event_counter = counter++, .channel_index = channel,
      .crc_ok_count = !is_lost,   .crc_error_count = is_lost != 0,
      .nak_count = 0,             .rx_timeout = 0,
  };
  uint8_t map[AFH_MAP_BYTES];
  if (afh_central_on_report(&central, &qos, map)) {
    print_bytes(map);
    if (is_taken) {
      afh_central_on_sent(&central);
    }
  }
}

static void deliver(int events) {
  while (events-- > 0) {
    report(9, 0, 1);
  }
}

static void use_central(void) {
  uint8_t map[AFH_MAP_BYTES];
  afh_central_init(&central, map);
  printf("start:");
  print_bytes(map);
  printf("\ninterval before a connection: %lu", (unsigned long)central.interval_us);

  afh_central_connect(&central, 20000, 0, 1);
  printf("\na loss:");
  report(2, 1, 1);
  deliver(120);
  printf("\na refused map, and the next try:");
  report(3, 1, 0);
  deliver(60);

  if (central.interval_us != 0) {
    afh_central_set_parameters(&central, 40 * 1250U, 2);
  }
  printf("\na loss at an interval of %lu:", (unsigned long)central.interval_us);
  report(4, 1, 1);
  deliver(40);
  afh_survey survey = {.time_us = central.time_us, .energy_dbm = {AFH_NOT_MEASURED}};
  afh_loop_on_survey(&central.loop, &survey);
  printf("\nlink time: %ld", (long)survey.time_us);

  afh_central_connect(&central, 20000, 0, 2);
  counter = 0;
  printf("\na new connection:");
  deliver(60);
}

static void use_loop(void) {
  afh_map sent = AFH_LINK_ALLOWED_CHANNELS;
  afh_loop_init(&loop);
  afh_loop_connect(&loop, 500000, 1);
  printf("\nwhole events:");
  for (int channel = 0; channel < 6; channel++) {
    afh_event event = {.time_us = channel * AFH_MILLISECONDS(500), .active_map = sent,
                       .channel = channel, .transmitted = 1, .acknowledged = 0};
    afh_map update = afh_loop_on_event(&loop, &event, sent, channel != 2);
    if (update != 0) {
      sent = update;
      printf(" %d", afh_map_size(sent));
    }
  }
  printf("\nchosen last: %d\n", afh_map_size(loop.chosen));
}

int main(void) {
  use_central();
  use_loop();
  return 0;
}
