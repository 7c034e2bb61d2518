/* SPDX-License-Identifier: Apache-2.0 */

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

static afh_update update_to(afh_map map, const afh_parameters *parameters) {
  int32_t least = LEAST_EVENTS + parameters->peripheral_latency;
  /* Read strictly, the specification counts only the events in which the peripheral listens. */
  int32_t most = LEAST_EVENTS * (parameters->peripheral_latency + 1) + SLACK_EVENTS;
  return (afh_update){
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

/* Links. With only one, no map ever waits for another, and its time is the central's. */

/* An index that is in range. Saying that a lone link's is 0 lets the compiler drop its sums. */
#define CHECKED(link) (AFH_MAX_LINKS == 1 ? 0 : (link))

static afh_connection *connection_of(afh_central *central, unsigned link) {
  return &central->connections[CHECKED(link)];
}

static const afh_parameters *parameters_of(afh_central *central, unsigned link) {
  return &afh_central_loop(central, CHECKED(link))->parameters;
}

static int is_connected(afh_central *central, unsigned link) {
  return link < AFH_MAX_LINKS && parameters_of(central, link)->interval_us != 0;
}

static uint32_t wait_after(uint32_t wait_us, int64_t elapsed_us) {
  return elapsed_us < wait_us ? wait_us - (uint32_t)elapsed_us : 0;
}

#if AFH_MAX_LINKS == 1

static int has_links(afh_central *central) { return is_connected(central, 0); }

static int is_updating(const afh_connection *connection) { return connection->pending_count > 0; }

static void expect(afh_connection *connection, afh_update update) {
  connection->pending[connection->pending_count++] = update;
}

static afh_map active_map_at(afh_connection *connection, int32_t step, afh_map channel) {
  follow_active_map(connection, step, channel);
  return connection->active;
}

static int64_t start_time(afh_central *central, unsigned link) {
  (void)link;
  return central->time_us;
}

static int64_t pass_time(afh_central *central, unsigned link, int64_t elapsed_us) {
  (void)link;
  central->wait_us = wait_after(central->wait_us, elapsed_us);
  return central->time_us += elapsed_us;
}

static void catch_up(afh_central *central, unsigned link) { (void)central, (void)link; }

static void restart_timing(afh_central *central, unsigned link) { (void)central, (void)link; }

static void keep_loop(afh_central *central, unsigned link) { (void)central, (void)link; }

static void take_kept_loop(afh_central *central, unsigned link) { (void)central, (void)link; }

static void end_oldest_kept_loop(afh_central *central) { afh_loop_disconnect(&central->loop); }

static afh_map decide(afh_central *central, unsigned link, const afh_event *event, afh_map sent,
                      int may_update) {
  (void)link, (void)event;
  return may_update ? afh_loop_update(&central->loop, central->time_us, sent) : 0;
}

#else

/* The most maps that a controller is taken to queue for a link. */
#define MOST_QUEUED 32

static int has_links(const afh_central *central) { return central->shared.connected > 0; }

static int is_updating(const afh_connection *connection) {
  return connection->pending_count > 0 || connection->waiting.map != 0;
}

/*
 * A link runs one update at a time, so beside a quicker link it falls behind. It is taken to go on
 * with the newest map. Zephyr's controller works through them all instead, so for as long as that
 * could take, a channel of any of them counts as active in the event that uses it.
 */
static void expect(afh_connection *connection, afh_update update) {
  const int32_t events = connection->backlog_events;
  if (events > 0 || is_updating(connection)) {
    connection->backlog = (events > 0 ? connection->backlog : 0) | connection->active | update.map |
                          connection->pending[0].map | connection->pending[1].map |
                          connection->waiting.map;
    int32_t end = (events > update.latest ? events : update.latest) + update.latest;
    int32_t limit = MOST_QUEUED * update.latest;
    connection->backlog_events = end < limit ? end : limit;
  }
  connection->waiting = update;
}

static afh_map active_map_at(afh_connection *connection, int32_t step, afh_map channel) {
  if (connection->waiting.map != 0 && connection->pending_count == 0) {
    if (connection->waiting.map != connection->active) {
      connection->pending[connection->pending_count++] = connection->waiting;
    }
    connection->waiting.map = 0;
  }
  follow_active_map(connection, step, channel);
  connection->backlog_events =
      connection->backlog_events > step ? connection->backlog_events - step : 0;
  return connection->active | (connection->backlog_events > 0 ? connection->backlog & channel : 0);
}

/* Links lag one another, so each counts HCI's spacing by itself, from a report after the map. */
static int64_t pass_time(afh_central *central, unsigned link, int64_t elapsed_us) {
  afh_connection *connection = connection_of(central, link);
  uint32_t wait_us = wait_after(connection->wait_us, elapsed_us);
  if (connection->is_timing && wait_us < central->wait_us) {
    central->wait_us = wait_us;
  }
  connection->wait_us = central->wait_us;
  connection->is_timing = 1;
  return connection->time_us += elapsed_us;
}

static int64_t start_time(afh_central *central, unsigned link) {
  return pass_time(central, link, central->time_us);
}

/*
 * A link starts from the last report of another, which may be an interval old, and the others'
 * later reports show by how much it lags. The bound keeps reports that are out of order from
 * pushing the time on and on.
 */
static void catch_up(afh_central *central, unsigned link) {
  afh_connection *connection = connection_of(central, link);
  const int64_t behind_us = central->time_us - connection->time_us;
  for (unsigned other = 0; other < AFH_MAX_LINKS && connection->lag_us < behind_us; other++) {
    int64_t interval_us = afh_subrated_interval_us(parameters_of(central, other));
    if (interval_us > connection->lag_us) {
      connection->lag_us = interval_us < behind_us ? interval_us : behind_us;
    }
  }
  if (connection->lag_us > behind_us) {
    central->time_us = connection->time_us + connection->lag_us;
  }
}

/* A map has been offered at a report of this link. */
static void restart_timing(afh_central *central, unsigned link) {
  for (unsigned each = 0; each < AFH_MAX_LINKS; each++) {
    central->connections[each].is_timing = each == link;
    central->connections[each].wait_us = central->wait_us;
  }
}

static void keep_loop(afh_central *central, unsigned link) {
  central->kept[central->kept_count] = central->loop_of[link];
}

static unsigned link_with_loop(const afh_central *central, unsigned loop) {
  unsigned link = 0;
  while (central->loop_of[link] != loop) {
    link++;
  }
  return link;
}

/* The index that had it is not connected, and gets this one's in exchange. */
static void take_kept_loop(afh_central *central, unsigned link) {
  const uint8_t loop = central->kept[central->kept_count];
  central->loop_of[link_with_loop(central, loop)] = central->loop_of[link];
  central->loop_of[link] = loop;
}

static void end_oldest_kept_loop(afh_central *central) {
  afh_loop_disconnect(afh_central_loop(central, link_with_loop(central, central->kept[0])));
  for (unsigned i = 0; i < central->kept_count; i++) {
    central->kept[i] = central->kept[i + 1];
    central->kept_until_us[i] = central->kept_until_us[i + 1];
  }
}

/* The policy has seen the event. Returns the map to send, or 0. */
static afh_map decide(afh_central *central, unsigned link, const afh_event *event, afh_map sent,
                      int may_update) {
  afh_map wanted = afh_loop_wanted(afh_central_loop(central, link), sent);
  afh_shared_map_on_event(&central->shared, link, event, wanted, sent);
  if (!may_update || central->time_us < central->loop.next_update_us) {
    return 0;
  }
  wanted = afh_shared_map_wanted(&central->shared, sent);
  return afh_loop_pace(&central->loop, central->time_us, wanted, sent);
}

#endif

/* Reports become events. */

/* A counter this little behind the last is a stale report, not a gap of nearly 65,536. */
#define STALE_EVENTS 64

/* A byte lost on the wire can make any counter, so a longer step waits to be confirmed. */
#define TRUSTED_STEP 16

/* A report less than this far beyond a held one confirms it. */
#define CONFIRMING_STEP 256

/* Silence is a loss only where the peripheral was due to wake. */
static int may_be_sleep(afh_connection *connection, int is_silent, int32_t latency) {
  connection->silent_events =
      is_silent && connection->silent_events < latency ? connection->silent_events + 1 : 0;
  return connection->silent_events > 0;
}

/* Each packet of the central is followed by one reception: intact, corrupt or absent. */
static afh_event to_event(afh_central *central, unsigned link, const afh_report *report,
                          int32_t step, int64_t time_us) {
  afh_connection *connection = connection_of(central, link);
  connection->last_reported_counter = report->event_counter;
  afh_map active = active_map_at(connection, step, AFH_CHANNEL(report->channel_index));
  int32_t received = report->crc_ok_count + report->crc_error_count;
  int32_t timed_out =
      !may_be_sleep(connection, received == 0, parameters_of(central, link)->peripheral_latency) &&
      report->rx_timeout;
  int32_t acknowledged = report->crc_ok_count - report->nak_count;
  return (afh_event){
      .time_us = time_us,
      .active_map = active,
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
static afh_event begin(afh_central *central, unsigned link, const afh_report *report) {
  if (central->has_link_time && !central->is_ticking) {
    int64_t interval_us = parameters_of(central, link)->interval_us;
    central->time_us += central->idle_us > interval_us ? central->idle_us : interval_us;
  }
  central->has_link_time = 1;
  central->is_ticking = 1;
  central->idle_us = 0;
  connection_of(central, link)->has_reported = 1;
  connection_of(central, link)->is_start_unconfirmed = report->event_counter > TRUSTED_STEP;
  /* A map that was sent before any report counts from before the event 0. */
  return to_event(central, link, report, report->event_counter + 1, start_time(central, link));
}

static afh_event advance(afh_central *central, unsigned link, const afh_report *report,
                         uint16_t step) {
  afh_connection *connection = connection_of(central, link);
  const afh_parameters *parameters = parameters_of(central, link);
  int64_t time_us = pass_time(central, link, (int64_t)step * (uint32_t)parameters->interval_us);
  connection->is_start_unconfirmed = 0;
  connection->is_holding = 0;
  if (step > parameters->subrate_factor) {
    /* The peripheral may have been awake in an event whose report is missing. */
    connection->silent_events = 0;
  }
  return to_event(central, link, report, step, time_us);
}

/* Returns how many events a report settles: none if stale or held, two if it confirms another. */
static int track(afh_central *central, unsigned link, const afh_report *report,
                 afh_event events[2]) {
  afh_connection *connection = connection_of(central, link);
  const int32_t usual_step = parameters_of(central, link)->subrate_factor;
  if (!connection->has_reported) {
    events[0] = begin(central, link, report);
    return 1;
  }
  uint16_t step = (uint16_t)(report->event_counter - connection->last_reported_counter);
  if (step == 0 || step > UINT16_MAX + 1 - STALE_EVENTS) {
    return 0;
  }
  if (step <= TRUSTED_STEP * usual_step) {
    events[0] = advance(central, link, report, step);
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
  events[0] = advance(central, link, &connection->held, gap);
  events[1] = advance(central, link, report, onward);
  return 2;
}

/* What outlives a connection. */

#define CONNECTION_TIMEOUT 0x08

/* The reasons that a host can give to Disconnect, or is told of its own. */
static int is_hang_up(uint8_t reason) {
  return (reason >= 0x13 && reason <= 0x16) || reason == 0x05 || reason == 0x1A || reason == 0x29 ||
         reason == 0x3B;
}

static int64_t present_us(const afh_central *central) {
  return central->has_link_time ? central->time_us + central->idle_us : 0;
}

/* Ends the policies that are not kept until this time. */
static void end_kept_loops(afh_central *central, int64_t time_us) {
  while (central->kept_count > 0 && central->kept_until_us[0] <= time_us) {
    central->kept_count--;
    end_oldest_kept_loop(central);
  }
}

static void check_retention(afh_central *central) {
  central->must_return = (central->must_return ||
                          (!has_links(central) && central->map_until_us <= present_us(central))) &&
                         central->sent != AFH_LINK_ALLOWED_CHANNELS;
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

/* Unless it waits for all, one link that has reached the map last sent is enough. */
static int can_update(afh_central *central) {
  if (central->is_held || central->wait_us != 0) {
    return 0;
  }
  int is_any_free = 0;
  int is_any_updating = 0;
  for (unsigned link = 0; link < AFH_MAX_LINKS; link++) {
    const int is_busy = is_updating(connection_of(central, link));
    is_any_updating |= is_busy;
    is_any_free |= !is_busy && is_connected(central, link);
  }
  return !is_any_updating || (is_any_free && !central->waits_for_all);
}

static int offer_return(afh_central *central, uint8_t map[AFH_MAP_BYTES]) {
  return central->must_return && can_update(central) &&
         offer(central, AFH_LINK_ALLOWED_CHANNELS, map);
}

static void change_parameters(afh_central *central, unsigned link,
                              const afh_parameters *parameters) {
  connection_of(central, link)->silent_events = 0;
  afh_loop_set_parameters(afh_central_loop(central, link), parameters);
  central->interval_us = (uint32_t)parameters_of(central, 0)->interval_us;
#if AFH_MAX_LINKS > 1
  afh_shared_map_set_parameters(&central->shared, link, parameters);
#endif
}

void afh_central_init(afh_central *central, uint8_t map[AFH_MAP_BYTES]) {
  memset(central, 0, sizeof *central);
  afh_loop_init(&central->loop);
#if AFH_MAX_LINKS > 1
  for (uint8_t link = 0; link < AFH_MAX_LINKS; link++) {
    central->loop_of[link] = link;
  }
#endif
  central->sent = AFH_LINK_ALLOWED_CHANNELS;
  offer(central, central->sent, map);
}

int afh_central_connect_link(afh_central *central, unsigned link, uint32_t interval_us,
                             uint16_t latency, uint64_t seed) {
  if (link >= AFH_MAX_LINKS) {
    return 0;
  }
  const afh_parameters parameters = {interval_us, latency, 1};
  afh_central_disconnect_link(central, link, CONNECTION_TIMEOUT);
  end_kept_loops(central, present_us(central));
  if (central->kept_count > 0) {
    central->kept_count--;
    take_kept_loop(central, link);
  }
  /* The controller keeps its classification, so a new connection starts on the map last sent. */
  connection_of(central, link)->active = central->sent;
  afh_loop_start(afh_central_loop(central, link), &parameters, seed);
  central->interval_us = (uint32_t)parameters_of(central, 0)->interval_us;
#if AFH_MAX_LINKS > 1
  afh_shared_map_connect(&central->shared, link, &parameters);
#endif
  return 1;
}

void afh_central_set_link_parameters(afh_central *central, unsigned link, uint32_t interval_us,
                                     uint16_t latency) {
  if (is_connected(central, link)) {
    const afh_parameters *last = parameters_of(central, link);
    int32_t factor = interval_us == last->interval_us ? last->subrate_factor : 1;
    change_parameters(central, link, &(afh_parameters){interval_us, latency, factor});
  }
}

void afh_central_set_link_subrating(afh_central *central, unsigned link, uint16_t factor,
                                    uint16_t latency) {
  if (is_connected(central, link)) {
    int64_t interval_us = parameters_of(central, link)->interval_us;
    change_parameters(central, link, &(afh_parameters){interval_us, latency, factor});
  }
}

static void end_connection(afh_central *central, unsigned link, int64_t kept_for_us) {
  afh_loop *loop = afh_central_loop(central, link);
  central->map_until_us = present_us(central) + kept_for_us;
  if (kept_for_us > 0) {
    afh_loop_hang_up(loop);
  } else {
    afh_loop_disconnect(loop);
  }
  if (loop->is_kept) {
    keep_loop(central, link);
    central->kept_until_us[CHECKED(central->kept_count)] = central->map_until_us;
    central->kept_count++;
  }
  central->interval_us = (uint32_t)parameters_of(central, 0)->interval_us;
  memset(connection_of(central, link), 0, sizeof(afh_connection));
#if AFH_MAX_LINKS > 1
  afh_shared_map_disconnect(&central->shared, link);
#endif
  if (!has_links(central)) {
    central->is_ticking = 0;
    check_retention(central);
    if (kept_for_us == 0) {
      /* They would bring back the map that the central is leaving. */
      end_kept_loops(central, INT64_MAX);
    }
  }
}

int64_t afh_central_disconnect_link(afh_central *central, unsigned link, uint8_t reason) {
  if (link >= AFH_MAX_LINKS) {
    return 0;
  }
  if (is_connected(central, link)) {
    end_connection(central, link, is_hang_up(reason) ? AFH_LINK_REMEMBER_FOR_US : 0);
  }
  const int64_t kept_for_us =
      central->must_return ? 0 : central->map_until_us - present_us(central);
  return kept_for_us > central->wait_us ? kept_for_us : central->wait_us;
}

int afh_central_on_link_report(afh_central *central, unsigned link, const afh_report *report,
                               uint8_t map[AFH_MAP_BYTES]) {
  if (!is_connected(central, link) || report->channel_index >= AFH_CHANNEL_COUNT) {
    return 0;
  }
  afh_event events[2];
  int count = track(central, link, report, events);
  if (count > 0) {
    catch_up(central, link);
  }
  afh_map update = 0;
  for (int i = 0; i < count; i++) {
#ifdef AFH_ON_EVENT
    AFH_ON_EVENT(link, &events[i]);
#endif
    afh_loop_on_event(afh_central_loop(central, link), &events[i], central->sent, 0);
    /* Once a map is on its way, it is the map last sent, and no other can follow. */
    update |= decide(central, link, &events[i], update != 0 ? update : central->sent,
                     update == 0 && !central->must_return && can_update(central));
  }
  int is_offered = update != 0 ? offer(central, update, map) : offer_return(central, map);
  if (is_offered) {
    restart_timing(central, link);
  }
  return is_offered;
}

void afh_central_on_survey(afh_central *central, const afh_survey *survey) {
  for (unsigned link = 0; link < AFH_MAX_LINKS; link++) {
    afh_loop_on_survey(afh_central_loop(central, link), survey);
  }
}

int afh_central_on_idle(afh_central *central, int64_t elapsed_us, uint8_t map[AFH_MAP_BYTES]) {
  if (central->is_ticking) {
    return 0;
  }
  central->idle_us += elapsed_us;
  central->wait_us = wait_after(central->wait_us, elapsed_us);
  check_retention(central);
  return offer_return(central, map);
}

void afh_central_on_sent(afh_central *central) {
  if (central->offered == central->sent) {
    return;
  }
  central->sent = central->offered;
  check_retention(central);
  for (unsigned link = 0; link < AFH_MAX_LINKS; link++) {
    if (is_connected(central, link)) {
      expect(connection_of(central, link), update_to(central->sent, parameters_of(central, link)));
    }
  }
}

void afh_central_connect(afh_central *central, uint32_t interval_us, uint16_t latency,
                         uint64_t seed) {
  afh_central_connect_link(central, 0, interval_us, latency, seed);
}

void afh_central_set_parameters(afh_central *central, uint32_t interval_us, uint16_t latency) {
  afh_central_set_link_parameters(central, 0, interval_us, latency);
}

void afh_central_set_subrating(afh_central *central, uint16_t factor, uint16_t latency) {
  afh_central_set_link_subrating(central, 0, factor, latency);
}

uint32_t afh_central_disconnect(afh_central *central) {
  afh_central_disconnect_link(central, 0, CONNECTION_TIMEOUT);
  return central->wait_us;
}

int afh_central_on_report(afh_central *central, const afh_report *report,
                          uint8_t map[AFH_MAP_BYTES]) {
  return afh_central_on_link_report(central, 0, report, map);
}
