/* SPDX-License-Identifier: Apache-2.0 */

/*
 * Makes one map of those that several connections want. It serves afh_central.c, which checks each
 * link's index, and is compiled out where AFH_MAX_LINKS is 1.
 */
#ifndef AFH_SHARED_MAP_H
#define AFH_SHARED_MAP_H

#include "afh.h"
#include "afh_config.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Weighs the claim that a link loses more on some suspect channels than on the others. */
typedef struct afh_sign_test {
  int16_t credit;
  uint8_t has_suspect;
  uint8_t has_suspect_lost;
} afh_sign_test;

/* How much say a link has in the map. */
typedef struct afh_standing {
  afh_map
      doubted; /* The channels that it has not wanted at some time since its last event there. */
  afh_map before_trial;
  afh_sign_test wishes;
  afh_sign_test trial; /* It is on trial while this has credit. */
  int32_t loss;        /* The recent share of events with a loss. */
  int32_t grievance;
  int32_t patience;
  int16_t memory;
  uint8_t is_weak;
  uint8_t is_proven;
} afh_standing;

typedef struct afh_peer {
  afh_standing standing;
  afh_map wanted;    /* Within the mask and the floor, or 0 while it is not connected. */
  afh_map waived;    /* The objections that it has withdrawn for a quicker link. */
  afh_map confirmed; /* Channels on which it lost a packet again while all others were content. */
  int64_t wake_us;   /* The longest time between two events in which the peripheral listens. */
} afh_peer;

/* All zeros is one without connections. */
typedef struct afh_shared_map {
  afh_peer peers[AFH_MAX_LINKS];
  afh_map map; /* The last answer, or 0. It holds until a wish changes or another map is sent. */
  afh_map sent;
  int32_t connected;
} afh_shared_map;

void afh_shared_map_connect(afh_shared_map *shared, unsigned link,
                            const afh_parameters *parameters);

void afh_shared_map_set_parameters(afh_shared_map *shared, unsigned link,
                                   const afh_parameters *parameters);

void afh_shared_map_disconnect(afh_shared_map *shared, unsigned link);

/* Notes an event, and the map that the link wants after it. `sent` is the map last sent. */
void afh_shared_map_on_event(afh_shared_map *shared, unsigned link, const afh_event *event,
                             afh_map wanted, afh_map sent);

/* The one map for all. A link must be connected. */
afh_map afh_shared_map_wanted(afh_shared_map *shared, afh_map sent);

#ifdef __cplusplus
}
#endif

#endif
