/* SPDX-License-Identifier: Apache-2.0 */

/*
 * Plays a test vector to the C, and fails at the first map that it did not choose in afh. Each line
 * of the vector is a letter and numbers, of which maps and seeds are hexadecimal:
 *
 *   n LINKS                             a new run, left out if AFH_MAX_LINKS is less
 *   l LINK                              the link that the next lines are about; at first 0
 *   c SEED INTERVAL_US LATENCY          a new connection
 *   r COUNTER CHANNEL CRC_OK CRC_ERRORS NAKS RX_TIMEOUT SENT CHOSEN       a QoS report
 *   e TIME_US ACTIVE CHANNEL TRANSMITTED ACKNOWLEDGED MEASURED CRC_ERRORS RX_TIMEOUT RSSI_DBM
 *     CAN_UPDATE SENT CHOSEN            an event, for afh_loop.h alone
 *   s TIME_US ENERGY_DBM...             a survey
 *   z EVENTS                            the end
 *
 * SENT is the map last sent before the event, and CHOSEN is the policy's answer to it. A run of
 * afh's host on a scripted controller has these lines in place of r and e:
 *
 *   q COUNTER CHANNEL CRC_OK CRC_ERRORS NAKS RX_TIMEOUT CHOSEN UPDATE IS_TAKEN       a QoS report
 *   i ELAPSED_US UPDATE IS_TAKEN        time without reports
 *   p INTERVAL_US LATENCY               a connection update
 *   u FACTOR LATENCY                    a subrate change
 *   w                                   the slowest link is to set the pace
 *   d REASON                            a disconnection
 *
 * UPDATE is the map that the host then sent, or 0, and IS_TAKEN is 0 if the controller refused it.
 */
#include "afh_central.h"

#include <stdio.h>
#include <stdlib.h>

static afh_central central;
static afh_map sent;
static long events;
static long updates;
static long events_left_out;
static int is_left_out;
static int most_links;
static unsigned link_index;

static char line[512];
static long line_number;
static const char *cursor;

static void fail(const char *reason) {
  printf("line %ld of the vector: %s\n", line_number, reason);
  exit(EXIT_FAILURE);
}

/* The value of the digit at the cursor, or 16 if there is none. */
static unsigned digit(void) {
  if (*cursor >= '0' && *cursor <= '9') {
    return (unsigned)(*cursor - '0');
  }
  return *cursor >= 'a' && *cursor <= 'f' ? (unsigned)(*cursor - 'a' + 10) : 16;
}

static uint64_t number(unsigned base) {
  if (*cursor++ != ' ') {
    fail("a number is missing");
  }
  int is_negative = *cursor == '-';
  cursor += is_negative;
  if (digit() >= base) {
    fail("a number is missing");
  }
  uint64_t value = 0;
  for (; digit() < base; cursor++) {
    value = value * base + digit();
  }
  return is_negative ? 0 - value : value;
}

static int32_t integer(void) { return (int32_t)number(10); }

/* Reads a map that afh had. Small C libraries cannot print 64 bits at once. */
static void expect(const char *name, afh_map actual) {
  afh_map expected = number(16);
  if (actual != expected) {
    printf("%s is %02lx%08lx here, but %02lx%08lx in afh\n", name, (unsigned long)(actual >> 32),
           (unsigned long)(uint32_t)actual, (unsigned long)(expected >> 32),
           (unsigned long)(uint32_t)expected);
    fail("the maps differ");
  }
}

static void finish_event(afh_map update) {
  expect("the map last sent", sent);
  expect("the policy's map", central.loop.chosen);
  events++;
  if (update != 0) {
    sent = update;
    updates++;
  }
}

static void play_run(void) {
  uint8_t map[AFH_MAP_BYTES];
  afh_central_init(&central, map);
  int links = integer();
  is_left_out = links > AFH_MAX_LINKS;
  most_links = !is_left_out && links > most_links ? links : most_links;
  link_index = 0;
}

static void play_link(void) {
  link_index = (unsigned)integer();
  if (link_index >= AFH_MAX_LINKS) {
    fail("there is no such link");
  }
}

static void play_connection(void) {
  uint64_t seed = number(16);
  uint32_t interval_us = (uint32_t)integer();
  afh_central_connect_link(&central, link_index, interval_us, (uint16_t)integer(), seed);
  /* A simulated link is back on the allowed channels at once. */
  sent = AFH_LINK_ALLOWED_CHANNELS;
}

static void play_parameters(void) {
  uint32_t interval_us = (uint32_t)integer();
  afh_central_set_link_parameters(&central, link_index, interval_us, (uint16_t)integer());
}

static void play_subrating(void) {
  uint16_t factor = (uint16_t)integer();
  afh_central_set_link_subrating(&central, link_index, factor, (uint16_t)integer());
}

static afh_map from_bytes(const uint8_t bytes[AFH_MAP_BYTES]) {
  afh_map map = 0;
  for (int i = 0; i < AFH_MAP_BYTES; i++) {
    map |= (afh_map)bytes[i] << (8 * i);
  }
  return map;
}

/* Returns the map that the central wants sent, or 0. */
static afh_map give_report(void) {
  afh_report report;
  report.event_counter = (uint16_t)integer();
  report.channel_index = (uint8_t)integer();
  report.crc_ok_count = (uint16_t)integer();
  report.crc_error_count = (uint16_t)integer();
  report.nak_count = (uint16_t)integer();
  report.rx_timeout = (uint8_t)integer();

  uint8_t map[AFH_MAP_BYTES];
  return afh_central_on_link_report(&central, link_index, &report, map) ? from_bytes(map) : 0;
}

static void play_report(void) {
  afh_map update = give_report();
  if (update != 0) {
    afh_central_on_sent(&central);
  }
  finish_event(update);
}

static void answer(afh_map update) {
  expect("the map to send", update);
  if (integer() && update != 0) {
    afh_central_on_sent(&central);
    updates++;
  }
}

static void play_scripted_report(void) {
  afh_map update = give_report();
  expect("the policy's map", afh_central_loop(&central, link_index)->chosen);
  answer(update);
  events++;
}

static void play_idle(void) {
  uint8_t map[AFH_MAP_BYTES];
  answer(afh_central_on_idle(&central, (int64_t)number(10), map) ? from_bytes(map) : 0);
}

static void play_event(void) {
  afh_event event = {.time_us = (int64_t)number(10)};
  event.active_map = number(16);
  event.channel = integer();
  event.transmitted = integer();
  event.acknowledged = integer();
  event.measured = (uint32_t)integer();
  event.crc_errors = integer();
  event.rx_timeout = integer();
  event.rssi_dbm = integer();
  if (event.channel < 0 || event.channel >= AFH_CHANNEL_COUNT) {
    fail("there is no such channel");
  }
  finish_event(afh_loop_on_event(&central.loop, &event, sent, integer()));
}

static void play_survey(void) {
  afh_survey survey = {.time_us = (int64_t)number(10)};
  for (int channel = 0; channel < AFH_CHANNEL_COUNT; channel++) {
    survey.energy_dbm[channel] = (int8_t)integer();
  }
  afh_central_on_survey(&central, &survey);
}

static void play_line(void) {
  if (line[0] == '#') {
    return;
  }
  if (line[0] == 'n') {
    play_run();
  } else if (is_left_out) {
    events_left_out += line[0] == 'q';
  } else if (line[0] == 'l') {
    play_link();
  } else if (line[0] == 'c') {
    play_connection();
  } else if (line[0] == 'w') {
    afh_central_wait_for_all(&central, 1);
  } else if (line[0] == 'i') {
    play_idle();
  } else if (line[0] == 's') {
    play_survey();
  } else if (afh_central_loop(&central, link_index)->parameters.interval_us == 0) {
    fail("a connection must come first");
  } else if (line[0] == 'r') {
    play_report();
  } else if (line[0] == 'q') {
    play_scripted_report();
  } else if (line[0] == 'p') {
    play_parameters();
  } else if (line[0] == 'u') {
    play_subrating();
  } else if (line[0] == 'd') {
    afh_central_disconnect_link(&central, link_index, (uint8_t)integer());
  } else if (line[0] == 'e') {
    play_event();
  } else {
    fail("no line starts like this");
  }
}

int main(int argc, char **argv) {
  FILE *vector = argc == 2 ? fopen(argv[1], "r") : NULL;
  if (vector == NULL) {
    printf("name a test vector that can be read, such as example/vector.txt\n");
    return EXIT_FAILURE;
  }
  for (line_number = 1; fgets(line, sizeof line, vector) != NULL; line_number++) {
    cursor = line + 1;
    if (line[0] != 'z') {
      play_line();
    } else if ((long)number(10) == events + events_left_out) {
      printf("%s: the same maps as in afh, in %ld events with %ld updates\n", AFH_POLICY.id, events,
             updates);
      if (most_links > 1) {
        printf("and on up to %d links\n", most_links);
      }
      return fclose(vector) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
    }
  }
  fail("events are missing; export it again");
}
