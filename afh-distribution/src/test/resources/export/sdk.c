/* Plays a controller to the README's lines, and prints each map that they send. */
#include "sdk.h"
#include "afh_config.h"

#include <stdio.h>
#include <string.h>

static bool (*on_vendor_event)(struct net_buf_simple *);
static bool is_reporting;
static int refusal;

/* NOLINTNEXTLINE(readability-non-const-parameter): as the SDK declares it. */
int bt_le_set_chan_map(uint8_t *map) {
  printf(" %02x%02x%02x%02x%02x", map[4], map[3], map[2], map[1], map[0]);
  return refusal;
}

int k_work_reschedule(struct k_work *work, uint32_t delay_us) {
  printf(" after %lu us", (unsigned long)delay_us);
  work->handler(work);
  return 0;
}

int bt_hci_register_vnd_evt_cb(bool (*callback)(struct net_buf_simple *)) {
  on_vendor_event = callback;
  return 0;
}

int hci_vs_sdc_qos_conn_event_report_enable(
    const sdc_hci_cmd_vs_qos_conn_event_report_enable_t *parameters) {
  is_reporting = parameters->enable;
  return 0;
}

enum outcome { INTACT, CORRUPT, REFUSED, SILENT };

static void give(uint16_t handle, uint16_t counter, uint8_t channel, enum outcome outcome) {
  sdc_hci_subevent_vs_qos_conn_event_report_t qos = {
      .conn_handle = handle,
      .event_counter = counter,
      .channel_index = channel,
      .crc_ok_count = outcome == INTACT || outcome == REFUSED,
      .crc_error_count = outcome == CORRUPT,
      .nak_count = outcome == REFUSED,
      .rx_timeout = outcome == SILENT,
  };
  uint8_t bytes[1 + sizeof qos] = {SDC_HCI_SUBEVENT_VS_QOS_CONN_EVENT_REPORT};
  memcpy(bytes + 1, &qos, sizeof qos);
  on_vendor_event(&(struct net_buf_simple){bytes, sizeof bytes});
}

static void report(const char *title, uint16_t handle, uint16_t counter, uint8_t channel,
                   enum outcome outcome) {
  printf("\n%s:", title);
  give(handle, counter, channel, outcome);
}

/* A report that follows a long gap counts once the next confirms it. */
static void report_after_gap(const char *title, uint16_t counter, uint8_t channel,
                             enum outcome outcome) {
  printf("\n%s:", title);
  give(7, counter - 1, 9, INTACT);
  give(7, counter, channel, outcome);
}

static void serve_two_links(void) {
  struct bt_conn conns[3];
  for (uint16_t i = 0; i < 3; i++) {
    conns[i] = (struct bt_conn){10 + i, {BT_CONN_ROLE_CENTRAL, {100000, 0}}};
    afh_callbacks.connected(&conns[i], 0);
    give(10 + i, 0, 9, INTACT);
  }
  report("a loss on the second of two links", 11, 10, 1, CORRUPT);
  report("a loss on a third, which has no room", 12, 10, 2, CORRUPT);
  give(10, 11, 9, INTACT);
  report("a loss on the first", 10, 21, 3, CORRUPT);
}

int main(void) {
  struct bt_conn conn = {7, {BT_CONN_ROLE_CENTRAL, {20000, 0}}};
  printf("start:");
  if (start_afh() != 0 || !is_reporting) {
    return 1;
  }
  report("before a connection", 0, 0, 1, CORRUPT);
  afh_callbacks.connected(&conn, 0);
  report("a loss within a second of the start", 7, 65500, 2, CORRUPT);
  give(7, 65501, 9, INTACT);
  report_after_gap("just under a second on", 13, 9, INTACT);
  report("a second on", 7, 14, 9, INTACT);
  report("another connection", 8, 100, 3, CORRUPT);
  report("a stale report", 7, 13, 3, CORRUPT);
  report("no channel", 7, 100, 200, CORRUPT);
  refusal = -1;
  report_after_gap("a NAK, and the map is refused", 100, 4, REFUSED);
  refusal = 0;
  report_after_gap("too soon to try again", 149, 9, INTACT);
  report("tried again", 7, 150, 9, INTACT);
  report_after_gap("silence", 200, 5, SILENT);
  afh_callbacks.le_param_updated(&conn, 80, 4, 400);
  report("silence with latency", 7, 210, 6, SILENT);
  report("a loss ten events of 100 ms on", 7, 211, 7, CORRUPT);
  afh_callbacks.connected(&conn, 0);
  report("a new connection", 7, 0, 9, INTACT);
  report_after_gap("a second on", 50, 9, INTACT);
  afh_callbacks.subrate_changed(&conn, &(struct bt_conn_le_subrate_changed){0, 50, 0});
  report("a loss one subrated event on", 7, 100, 8, CORRUPT);
  afh_callbacks.le_param_updated(&conn, 40, 0, 400);
  report("a quarter of a second on", 7, 105, 9, INTACT);
  printf("\nanother link ends:");
  afh_callbacks.disconnected(&(struct bt_conn){.handle = 8}, 8);
  printf("\na drop:");
  afh_callbacks.disconnected(&conn, 8);
  afh_callbacks.connected(&conn, 0);
  give(7, 0, 9, INTACT);
  report_after_gap("a loss on the next connection", 100, 2, CORRUPT);
  printf("\na hang-up:");
  afh_callbacks.disconnected(&conn, 0x16);
  if (AFH_MAX_LINKS == 2) {
    serve_two_links();
  }
  printf("\n");
  return 0;
}
