/* The twin of afh's own host, which is what `afh run` and `afh proxy` evaluate a policy on. */
#include "afh_central.h"

#include <string.h>

/* HCI wants 1 s between maps. An export with less spacing is for use inside a controller. */
#define HCI_SPACING_US (AFH_LINK_MIN_UPDATE_SPACING_US < 1000000 ? 0 : 1000000)

/* The active map. No event tells an instant, but a channel that only one map has shows its map. */

/* Stacks put the instant six events after they first send a map, and add the latency. */
#define LEAST_EVENTS 7

/* A map may also wait behind a packet that is being retried, or another procedure. */
#define SLACK_EVENTS 16

static void expect(afh_connection *connection, afh_map map, const afh_parameters *parameters) {
  int32_t least = LEAST_EVENTS + parameters->peripheral_latency;
  /* Read strictly, the specification counts only the events in which the peripheral listens. */
  int32_t most = LEAST_EVENTS * (parameters->peripheral_latency + 1) + SLACK_EVENTS;
  connection->pending[connection->pending_count++] = (afh_update){
      .map = map,
      .earliest = least * parameters->subrate_factor,
      .latest = most * parameters->subrate_factor,
  };
}

/* Makes the oldest pending map active, in a way that can be taken back. */
static void assume_instant(afh_connection *connection) {
  connection->assumed = connection->pending[0];
  connection->assumed.map = connection->active;
  connection->active = connection->pending[0].map;
  connection->pending[0] = connection->pending[1];
  connection->pending[1].map = 0;
  connection->pending_count--;
}

/* A channel outside the active map shows that a new map has come, or that the last has not. */
static void correct_active_map(afh_connection *connection, afh_map channel) {
  afh_update *assumed = &connection->assumed;
  if ((connection->pending[0].map | connection->pending[1].map) & channel) {
    while (!(connection->active & channel)) {
      int32_t late = -connection->pending[0].earliest;
      if (late < connection->late_events) {
        connection->late_events = late > 0 ? late : 0;
      }
      assume_instant(connection);
    }
    assumed->map = 0;
  } else if ((assumed->map & channel) && assumed->latest >= 0) {
    connection->pending[1] = connection->pending[0];
    connection->pending[0] = *assumed;
    connection->pending[0].map = connection->active;
    connection->pending_count++;
    connection->active = assumed->map;
    assumed->map = 0;
  }
}

/* An update that is long overdue counts no further, so that nothing overflows. */
static void count_down(afh_update *update, int32_t events) {
  if (update->latest > INT32_MIN / 2) {
    update->earliest -= events;
    update->latest -= events;
  }
}

/* Where the channel fits both maps, an instant is taken to be as late as the last was. */
static void follow_active_map(afh_connection *connection, int32_t step, afh_map channel) {
  const afh_update *next = &connection->pending[0];
  count_down(&connection->pending[0], step);
  count_down(&connection->pending[1], step);
  count_down(&connection->assumed, step);
  if (!(connection->active & channel)) {
    correct_active_map(connection, channel);
  }
  while (connection->pending_count > 0 &&
         (next->earliest + connection->late_events <= 0 || next->latest <= 0)) {
    if (next->latest >= 0 && (connection->active & ~next->map & channel)) {
      connection->late_events = 1 - next->earliest;
      return;
    }
    assume_instant(connection);
  }
}

/* Reports become events. */

/* A counter this little behind the last is a stale report, not a gap of nearly 65,536. */
#define STALE_EVENTS 64

/* A byte lost on the wire can make any counter, so a longer step waits to be confirmed. */
#define TRUSTED_STEP 16

/* A report less than this far beyond a held one confirms it. */
#define CONFIRMING_STEP 256

static void pass_time(afh_central *central, int64_t elapsed_us) {
  central->wait_us = elapsed_us < central->wait_us ? central->wait_us - (uint32_t)elapsed_us : 0;
}

/* Silence is a loss only where the peripheral was due to wake. */
static int may_be_sleep(afh_connection *connection, int is_silent, int32_t latency) {
  connection->silent_events =
      is_silent && connection->silent_events < latency ? connection->silent_events + 1 : 0;
  return connection->silent_events > 0;
}

/* Each packet of the central is followed by one reception: intact, corrupt or absent. */
static afh_event to_event(afh_central *central, const afh_report *report, int32_t step) {
  afh_connection *connection = &central->connection;
  connection->last_reported_counter = report->event_counter;
  follow_active_map(connection, step, AFH_CHANNEL(report->channel_index));
  int32_t received = report->crc_ok_count + report->crc_error_count;
  int32_t timed_out =
      !may_be_sleep(connection, received == 0, central->loop.parameters.peripheral_latency) &&
      report->rx_timeout;
  int32_t acknowledged = report->crc_ok_count - report->nak_count;
  return (afh_event){
      .time_us = central->time_us,
      .active_map = connection->active,
      .channel = report->channel_index,
      .transmitted = received + timed_out,
      .acknowledged = acknowledged > 0 ? acknowledged : 0,
      .measured = AFH_CRC_ERRORS | AFH_RX_TIMEOUT,
      .crc_errors = report->crc_error_count,
      .rx_timeout = timed_out,
      .rssi_dbm = 0,
  };
}

/* Link time is 0 at the first report of all, and never stands still between connections. */
static afh_event begin(afh_central *central, const afh_report *report) {
  if (central->has_link_time) {
    central->time_us +=
        central->idle_us > central->interval_us ? central->idle_us : central->interval_us;
  }
  central->has_link_time = 1;
  central->idle_us = 0;
  central->connection.has_reported = 1;
  central->connection.is_start_unconfirmed = report->event_counter > TRUSTED_STEP;
  /* A map that was sent before any report counts from before the event 0. */
  return to_event(central, report, report->event_counter + 1);
}

static afh_event advance(afh_central *central, const afh_report *report, uint16_t step) {
  afh_connection *connection = &central->connection;
  int64_t elapsed_us = (int64_t)step * central->interval_us;
  central->time_us += elapsed_us;
  pass_time(central, elapsed_us);
  connection->is_start_unconfirmed = 0;
  connection->is_holding = 0;
  if (step > central->loop.parameters.subrate_factor) {
    /* The peripheral may have been awake in an event whose report is missing. */
    connection->silent_events = 0;
  }
  return to_event(central, report, step);
}

/* Returns how many events a report settles: none if stale or held, two if it confirms another. */
static int track(afh_central *central, const afh_report *report, afh_event events[2]) {
  afh_connection *connection = &central->connection;
  const int32_t usual_step = central->loop.parameters.subrate_factor;
  if (!connection->has_reported) {
    events[0] = begin(central, report);
    return 1;
  }
  uint16_t step = (uint16_t)(report->event_counter - connection->last_reported_counter);
  if (step == 0 || step > UINT16_MAX + 1 - STALE_EVENTS) {
    return 0;
  }
  if (step <= TRUSTED_STEP * usual_step) {
    events[0] = advance(central, report, step);
    return 1;
  }
  uint16_t onward = (uint16_t)(report->event_counter - connection->held.event_counter);
  if (!connection->is_holding || onward == 0 || onward >= CONFIRMING_STEP + usual_step) {
    connection->held = *report;
    connection->is_holding = 1;
    return 0;
  }
  /* Where two reports agree against the very first, there was no gap. */
  uint16_t gap = connection->is_start_unconfirmed ? 1 : (uint16_t)(step - onward);
  events[0] = advance(central, &connection->held, gap);
  events[1] = advance(central, report, onward);
  return 2;
}

/* The central. */

static int offer(afh_central *central, afh_map channels, uint8_t map[AFH_MAP_BYTES]) {
  central->offered = channels;
  central->wait_us = HCI_SPACING_US;
  for (int i = 0; i < AFH_MAP_BYTES; i++) {
    map[i] = (uint8_t)channels;
    channels >>= 8;
  }
  return 1;
}

static int can_update(const afh_central *central) {
  return central->wait_us == 0 && central->connection.pending_count == 0;
}

static int offer_return(afh_central *central, uint8_t map[AFH_MAP_BYTES]) {
  return central->must_return && can_update(central) &&
         offer(central, AFH_LINK_ALLOWED_CHANNELS, map);
}

static void change_parameters(afh_central *central, const afh_parameters *parameters) {
  if (central->interval_us != 0) {
    central->interval_us = (uint32_t)parameters->interval_us;
    central->connection.silent_events = 0;
    afh_loop_set_parameters(&central->loop, parameters);
  }
}

void afh_central_init(afh_central *central, uint8_t map[AFH_MAP_BYTES]) {
  memset(central, 0, sizeof *central);
  afh_loop_init(&central->loop);
  central->sent = AFH_LINK_ALLOWED_CHANNELS;
  offer(central, central->sent, map);
}

void afh_central_connect(afh_central *central, uint32_t interval_us, uint16_t latency,
                         uint64_t seed) {
  const afh_parameters parameters = {interval_us, latency, 1};
  afh_central_disconnect(central);
  central->interval_us = interval_us;
  /* The controller keeps its classification, so a new connection starts on the map last sent. */
  central->connection.active = central->sent;
  afh_loop_start(&central->loop, &parameters, seed);
}

void afh_central_set_parameters(afh_central *central, uint32_t interval_us, uint16_t latency) {
  int32_t factor =
      interval_us == central->interval_us ? central->loop.parameters.subrate_factor : 1;
  change_parameters(central, &(afh_parameters){interval_us, latency, factor});
}

void afh_central_set_subrating(afh_central *central, uint16_t factor, uint16_t latency) {
  change_parameters(central, &(afh_parameters){central->interval_us, latency, factor});
}

uint32_t afh_central_disconnect(afh_central *central) {
  afh_loop_disconnect(&central->loop);
  central->interval_us = 0;
  central->must_return = central->sent != AFH_LINK_ALLOWED_CHANNELS;
  memset(&central->connection, 0, sizeof central->connection);
  return central->wait_us;
}

int afh_central_on_report(afh_central *central, const afh_report *report,
                          uint8_t map[AFH_MAP_BYTES]) {
  if (central->interval_us == 0 || report->channel_index >= AFH_CHANNEL_COUNT) {
    return 0;
  }
  afh_event events[2];
  int count = track(central, report, events);
  afh_map update = 0;
  for (int i = 0; i < count; i++) {
    afh_loop_on_event(&central->loop, &events[i], central->sent, 0);
    if (update == 0 && !central->must_return && can_update(central)) {
      update = afh_loop_update(&central->loop, central->time_us, central->sent);
    }
  }
  return update != 0 ? offer(central, update, map) : offer_return(central, map);
}

int afh_central_on_idle(afh_central *central, uint32_t elapsed_us, uint8_t map[AFH_MAP_BYTES]) {
  if (central->connection.has_reported) {
    return 0;
  }
  central->idle_us += elapsed_us;
  pass_time(central, elapsed_us);
  return offer_return(central, map);
}

void afh_central_on_sent(afh_central *central) {
  if (central->offered == central->sent) {
    return;
  }
  central->sent = central->offered;
  int is_connected = central->interval_us != 0;
  central->must_return =
      (central->must_return || !is_connected) && central->sent != AFH_LINK_ALLOWED_CHANNELS;
  if (is_connected) {
    expect(&central->connection, central->sent, &central->loop.parameters);
  }
}
