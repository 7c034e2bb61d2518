/*
 * A central with one connection, as a host sees it: the controller's QoS reports go in, and maps
 * for LE Set Host Channel Classification come out. It keeps link time and the active map, which no
 * report gives.
 */
#ifndef AFH_CENTRAL_H
#define AFH_CENTRAL_H

#include "afh_loop.h"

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
  int32_t late_events;   /* How long after its earliest the last instant was seen to be. */
  afh_report held;       /* One that waits for the next to confirm its counter. */
  uint16_t last_reported_counter;
  uint16_t silent_events;
  uint8_t pending_count;
  uint8_t has_reported;
  uint8_t is_holding;
  uint8_t is_start_unconfirmed; /* The only report so far is far from a new connection's 0. */
} afh_connection;

/* All the state. It must not move. Call it from one thread at a time. */
typedef struct afh_central {
  afh_loop loop;
  afh_connection connection;
  int64_t time_us; /* Link time at the last report, which an afh_survey needs too. */
  int64_t idle_us; /* The time since that report, as far as afh_central_on_idle has told. */
  afh_map offered;
  afh_map sent;
  uint32_t interval_us; /* 0 while there is no connection. */
  uint32_t wait_us;     /* Until HCI allows the next map. */
  uint8_t has_link_time;
  uint8_t must_return; /* To the allowed channels, as a connection has ended on another map. */
} afh_central;

/* Call it once. It fills `map` with the allowed channels: send those before you connect. */
void afh_central_init(afh_central *central, uint8_t map[AFH_MAP_BYTES]);

/*
 * Starts the policy afresh, for a new connection. The seed is that of its random numbers. The last
 * connection is taken to have ended.
 */
void afh_central_connect(afh_central *central, uint32_t interval_us, uint16_t latency,
                         uint64_t seed);

/* Call it after a connection update. One to another interval ends subrating. */
void afh_central_set_parameters(afh_central *central, uint32_t interval_us, uint16_t latency);

/* Call it after a subrate change, which has a peripheral latency of its own. */
void afh_central_set_subrating(afh_central *central, uint16_t factor, uint16_t latency);

/*
 * Call it when the connection has ended. Its map may be why, so the next map is the allowed
 * channels. It returns the microseconds after which afh_central_on_idle offers them. Without that
 * call they wait for a report of the next connection, which has to start on the old map.
 */
uint32_t afh_central_disconnect(afh_central *central);

/* Handles a report. If it returns 1, it has filled `map`, which is to be sent now. */
int afh_central_on_report(afh_central *central, const afh_report *report,
                          uint8_t map[AFH_MAP_BYTES]);

/*
 * Tells of time that has passed since the last report or the last such call, and returns as
 * afh_central_on_report does. It does nothing once a connection reports, which is then the clock.
 */
int afh_central_on_idle(afh_central *central, uint32_t elapsed_us, uint8_t map[AFH_MAP_BYTES]);

/* Call it if the controller took that map. Otherwise a map is offered again after the spacing. */
void afh_central_on_sent(afh_central *central);

#ifdef __cplusplus
}
#endif

#endif
