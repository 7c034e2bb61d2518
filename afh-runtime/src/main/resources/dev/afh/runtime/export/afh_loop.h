/* SPDX-License-Identifier: Apache-2.0 */

/*
 * The policy, and what afh does around every policy: the mask, the floor and pacing. It serves one
 * connection at a time. With Nordic's QoS reports, use afh_central.h, which calls this.
 */
#ifndef AFH_LOOP_H
#define AFH_LOOP_H

#include "afh.h"
#include "afh_config.h"
#include AFH_POLICY_HEADER

#ifdef __cplusplus
extern "C" {
#endif

/* It points into itself, so it must not move. Call it from one thread at a time. */
typedef struct afh_loop {
  AFH_POLICY_STATE_TYPE state;
  afh_link link;
  afh_parameters parameters; /* Its interval is 0 while there is no connection. */
  uint64_t random_state;
  int64_t next_update_us;
  afh_map chosen;  /* The policy's last answer, before the mask and the floor. */
  uint8_t is_kept; /* The policy waits for the next connection. */
} afh_loop;

/* Call it once. Pacing lasts from one connection to the next, so link time must not go back. */
void afh_loop_init(afh_loop *loop);

/*
 * Begins a connection. The policy goes on if afh_loop_hang_up has kept it. Otherwise it starts
 * afresh, with this seed for its random numbers.
 */
void afh_loop_start(afh_loop *loop, const afh_parameters *parameters, uint64_t seed);

/* Does the same for a connection without peripheral latency. */
void afh_loop_connect(afh_loop *loop, int64_t interval_us, uint64_t seed);

/* Call it when the connection's interval, peripheral latency or subrating has changed. */
void afh_loop_set_parameters(afh_loop *loop, const afh_parameters *parameters);

/* Ends a connection on which an end has hung up, and keeps the policy if that asks for it. */
void afh_loop_hang_up(afh_loop *loop);

/* Ends the policy. Then send the allowed channels, as the map may be why the link was lost. */
void afh_loop_disconnect(afh_loop *loop);

/*
 * Handles one connection event, and returns the map to send now, or 0 for none. `sent` is the map
 * last sent, and at first the allowed channels. `can_update` is 0 while an update is under way.
 */
afh_map afh_loop_on_event(afh_loop *loop, const afh_event *event, afh_map sent, int can_update);

/* Decides as afh_loop_on_event does, at a later link time, for an event that was handled late. */
afh_map afh_loop_update(afh_loop *loop, int64_t time_us, afh_map sent);

/* The two steps of afh_loop_update. This holds the last answer to the mask and the floor. */
afh_map afh_loop_wanted(const afh_loop *loop, afh_map sent);

/* This returns the map that is wanted if it is new and the spacing has passed, and otherwise 0. */
afh_map afh_loop_pace(afh_loop *loop, int64_t time_us, afh_map wanted, afh_map sent);

/* Shows the policy an energy survey, if it requires them. */
void afh_loop_on_survey(afh_loop *loop, const afh_survey *survey);

#ifdef __cplusplus
}
#endif

#endif
