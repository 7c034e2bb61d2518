/* SPDX-License-Identifier: Apache-2.0 */

/*
 * A central with up to AFH_MAX_LINKS connections, as a host sees it: the controller's QoS reports
 * go in, and maps for LE Set Host Channel Classification come out. It keeps link time and the
 * active maps, which no report gives.
 */
#ifndef AFH_CENTRAL_H
#define AFH_CENTRAL_H

#include "afh_loop.h"
#if AFH_MAX_LINKS > 1
#include "afh_shared_map.h"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The bytes of a map on the wire, least significant first. */
#define AFH_MAP_BYTES 5

/* One connection event, by the names of Nordic's QoS report. */
typedef struct afh_report {
  uint16_t event_counter;
  uint16_t crc_ok_count;
  uint16_t crc_error_count;
  uint16_t nak_count;
  uint8_t channel_index;
  uint8_t rx_timeout;
} afh_report;

/* A map on its way, with the events until the first and the last that may be its instant. */
typedef struct afh_update {
  afh_map map;
  int32_t earliest;
  int32_t latest;
} afh_update;

/* What the reports of one connection have shown. */
typedef struct afh_connection {
  afh_map active;
  afh_update pending[2]; /* The oldest first. There are two if an assumed instant proves wrong. */
  afh_update assumed;    /* The update taken as done, with the map before it, or 0 for none. */
#if AFH_MAX_LINKS > 1
  afh_update waiting;     /* The newest map, until the link is free for it, or 0 for none. */
  afh_map backlog;        /* The channels of the maps that a controller may have queued. */
  int64_t time_us;        /* That of its last event. */
  int64_t lag_us;         /* How far that is known to be behind the central's time. */
  int32_t backlog_events; /* Until the controller must be through with the backlog. */
  uint32_t wait_us;       /* The central's at that event, if is_timing. */
  uint8_t is_timing;      /* It has reported since the last map was offered. */
#endif
  int32_t late_events; /* How long after its earliest the last instant was seen to be. */
  afh_report held;     /* One that waits for the next to confirm its counter. */
  uint16_t last_reported_counter;
  uint16_t silent_events;
  uint8_t pending_count;
  uint8_t has_reported;
  uint8_t is_holding;
  uint8_t is_start_unconfirmed; /* The only report so far is far from a new connection's 0. */
} afh_connection;

/* All the state. It must not move. Call it from one thread at a time. */
typedef struct afh_central {
  afh_loop loop; /* The first, which also paces the maps of all. */
#if AFH_MAX_LINKS > 1
  afh_loop other_loops[AFH_MAX_LINKS - 1];
  afh_shared_map shared;
  uint8_t loop_of[AFH_MAX_LINKS]; /* A policy that is handed on stays where it is. */
  uint8_t kept[AFH_MAX_LINKS];    /* The loops that wait for a connection, the latest last. */
#endif
  int64_t kept_until_us[AFH_MAX_LINKS];
  int64_t map_until_us; /* After the last connection, the map stays until this link time. */
  afh_connection connections[AFH_MAX_LINKS];
  int64_t time_us; /* Link time at the last report, which an afh_survey needs too. */
  int64_t idle_us; /* The time since that report, as far as afh_central_on_idle has told. */
  afh_map offered;
  afh_map sent;
  uint32_t interval_us; /* That of link 0; 0 while it is not connected. */
  uint32_t wait_us;     /* Until HCI allows the next map. */
  uint8_t kept_count;
  uint8_t is_held;
  uint8_t waits_for_all;
  uint8_t has_link_time;
  uint8_t is_ticking;  /* There has been a report since the central was last without links. */
  uint8_t must_return; /* To the allowed channels, as no link calls for the map last sent. */
} afh_central;

/* Call it once. It fills `map` with the allowed channels: send those before you connect. */
void afh_central_init(afh_central *central, uint8_t map[AFH_MAP_BYTES]);

/*
 * `link` is an index of your choice below AFH_MAX_LINKS. With any other, a function changes nothing
 * and returns 0. Reports and parameters of a link that is not connected are ignored too.
 */

/*
 * Begins a connection, and returns 1. It takes the policy that was last kept after a hang-up, or
 * else starts one with this seed. An earlier connection with that index is taken to have dropped.
 */
int afh_central_connect_link(afh_central *central, unsigned link, uint32_t interval_us,
                             uint16_t latency, uint64_t seed);

/* Call it after a connection update. One to another interval ends subrating. */
void afh_central_set_link_parameters(afh_central *central, unsigned link, uint32_t interval_us,
                                     uint16_t latency);

/* Call it after a subrate change, which has a peripheral latency of its own. */
void afh_central_set_link_subrating(afh_central *central, unsigned link, uint16_t factor,
                                    uint16_t latency);

/*
 * Call it when a connection has ended, with the reason that HCI gives. After the last one, the
 * central returns to the allowed channels: at once after a drop, as the map may be why, and after a
 * hang-up once AFH_LINK_REMEMBER_FOR_US has passed. It returns the microseconds after which
 * afh_central_on_idle offers them. Without that call, the next connection starts on the old map.
 */
int64_t afh_central_disconnect_link(afh_central *central, unsigned link, uint8_t reason);

/* Handles a report. If it returns 1, it has filled `map`, which is to be sent now. */
int afh_central_on_link_report(afh_central *central, unsigned link, const afh_report *report,
                               uint8_t map[AFH_MAP_BYTES]);

/* Shows an energy survey to the policy of every link, if it requires them. */
void afh_central_on_survey(afh_central *central, const afh_survey *survey);

/*
 * Tells of time that has passed since the last report or the last such call, and returns as a
 * report does. It does nothing once a connection reports, until all have ended.
 */
int afh_central_on_idle(afh_central *central, int64_t elapsed_us, uint8_t map[AFH_MAP_BYTES]);

/*
 * While it is held, the central learns, but offers no map. It paces by link time, so hold it until
 * your own clock shows that HCI's 1 s has passed since the controller answered the last map.
 */
static inline void afh_central_hold(afh_central *central, int is_held) {
  central->is_held = is_held != 0;
}

/*
 * Lets the slowest link set the pace of maps, and not the quickest. Zephyr's own controller needs
 * that, as it queues every map for every link until it has no room for any other procedure.
 */
static inline void afh_central_wait_for_all(afh_central *central, int waits) {
  central->waits_for_all = waits != 0;
}

/* Call it if the controller took that map. Otherwise a map is offered again after the spacing. */
void afh_central_on_sent(afh_central *central);

/* A link's policy and parameters, to be read, or null for an index that is out of range. */
static inline afh_loop *afh_central_loop(afh_central *central, unsigned link) {
#if AFH_MAX_LINKS > 1
  if (link < AFH_MAX_LINKS && central->loop_of[link] > 0) {
    return &central->other_loops[central->loop_of[link] - 1];
  }
#endif
  return link < AFH_MAX_LINKS ? &central->loop : 0;
}

/* The same as the functions above, for link 0. Every disconnection counts as a drop. */

void afh_central_connect(afh_central *central, uint32_t interval_us, uint16_t latency,
                         uint64_t seed);
void afh_central_set_parameters(afh_central *central, uint32_t interval_us, uint16_t latency);
void afh_central_set_subrating(afh_central *central, uint16_t factor, uint16_t latency);
uint32_t afh_central_disconnect(afh_central *central);
int afh_central_on_report(afh_central *central, const afh_report *report,
                          uint8_t map[AFH_MAP_BYTES]);

#ifdef __cplusplus
}
#endif

#endif
