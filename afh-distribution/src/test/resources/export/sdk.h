/* A stand-in for what the export's README takes from the nRF Connect SDK. It is not the SDK. */
#ifndef SDK_H
#define SDK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SDC_HCI_SUBEVENT_VS_QOS_CONN_EVENT_REPORT 0x80
#define BT_CONN_ROLE_CENTRAL 0
#define BT_CONN_CB_DEFINE(name) const struct bt_conn_cb name
#define CONFIG_BT_SUBRATING 1
#define K_USEC(micros) (micros)
#define K_WORK_DELAYABLE_DEFINE(name, work) struct k_work name = {work}

struct k_work {
  void (*handler)(struct k_work *);
};

typedef struct __attribute__((packed)) {
  uint16_t conn_handle;
  uint16_t event_counter;
  uint8_t channel_index;
  uint16_t crc_ok_count;
  uint16_t crc_error_count;
  uint16_t nak_count;
  uint8_t rx_timeout;
} sdc_hci_subevent_vs_qos_conn_event_report_t;

typedef struct {
  uint8_t enable;
} sdc_hci_cmd_vs_qos_conn_event_report_enable_t;

struct net_buf_simple {
  uint8_t *data;
  uint16_t len;
};

struct bt_conn_info {
  uint8_t role;
  struct {
    uint32_t interval_us;
    uint16_t latency;
  } le;
};

struct bt_conn {
  uint16_t handle;
  struct bt_conn_info info;
};

struct bt_conn_le_subrate_changed {
  uint8_t status;
  uint16_t factor;
  uint16_t peripheral_latency;
};

struct bt_conn_cb {
  void (*disconnected)(struct bt_conn *, uint8_t);
  void (*subrate_changed)(struct bt_conn *, const struct bt_conn_le_subrate_changed *);
  void (*connected)(struct bt_conn *, uint8_t);
  void (*le_param_updated)(struct bt_conn *, uint16_t, uint16_t, uint16_t);
};

static inline int bt_conn_get_info(const struct bt_conn *conn, struct bt_conn_info *info) {
  *info = conn->info;
  return 0;
}

static inline int bt_hci_get_conn_handle(const struct bt_conn *conn, uint16_t *handle) {
  *handle = conn->handle;
  return 0;
}

static inline uint32_t sys_rand32_get(void) { return 1; }

int k_work_reschedule(struct k_work *work, uint32_t delay_us);
int bt_le_set_chan_map(uint8_t *map);
int bt_hci_register_vnd_evt_cb(bool (*callback)(struct net_buf_simple *));
int hci_vs_sdc_qos_conn_event_report_enable(
    const sdc_hci_cmd_vs_qos_conn_event_report_enable_t *parameters);

/* The README's own. */
extern const struct bt_conn_cb afh_callbacks;
int start_afh(void);

#endif
