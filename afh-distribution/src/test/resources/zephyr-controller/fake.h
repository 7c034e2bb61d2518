/* Stands in for each header of Zephyr and its controller that the reports include. */
#ifndef FAKE_H
#define FAKE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CONFIG_BT_MAX_CONN 4
#define K_NO_WAIT 0
#define BT_BUF_RESERVE 1
#define BT_BUF_EVT 1
#define BT_OP_NOP 0x0000
#define BT_HCI_OP_RESET 0x0C03
#define BT_HCI_EVT_VENDOR 0xFF
#define BT_HCI_ERR_SUCCESS 0x00
#define BT_HCI_ERR_INVALID_PARAM 0x12

#define __packed __attribute__((packed))
#define compiler_barrier() __asm__ volatile("" ::: "memory")
#define NET_BUF_POOL_FIXED_DEFINE(name, count, size, user_size, destroy)                           \
  static struct net_buf_pool name = {count, size}

struct device;
struct node_rx_event_done;

struct bt_hci_evt_hdr {
  uint8_t evt;
  uint8_t len;
} __packed;

struct bt_hci_cmd_hdr {
  uint16_t opcode;
  uint8_t param_len;
} __packed;

struct lll_conn {
  uint16_t handle;
  uint16_t event_counter;
  uint8_t sn : 1;
};

struct net_buf_pool {
  int free;
  size_t size;
};

struct net_buf {
  uint8_t *data;
  size_t len;
  int type;
  uint8_t *memory;
  struct net_buf_pool *pool;
};

struct net_buf *net_buf_alloc(struct net_buf_pool *pool, int timeout);
void net_buf_reserve(struct net_buf *buf, size_t size);
void net_buf_add_mem(struct net_buf *buf, const void *bytes, size_t size);
void net_buf_add_u8(struct net_buf *buf, uint8_t value);
void net_buf_unref(struct net_buf *buf);
void bt_buf_set_type(struct net_buf *buf, int type);
struct net_buf *bt_hci_cmd_complete_create(uint16_t opcode, uint8_t size);
uint16_t sys_get_le16(const uint8_t *bytes);
uint32_t radio_crc_is_valid(void);

/* The controller's functions that are wrapped. */
struct net_buf *hci_cmd_handle(struct net_buf *command, void **node_rx);
uint8_t ll_rx_get(void **node_rx, uint16_t *handle);
void lll_chan_set(uint32_t channel);
void lll_conn_isr_tx(void *param);
void lll_isr_cleanup(void *param);
uint32_t radio_is_done(void);
void ull_conn_done(struct node_rx_event_done *done);

/* What the fake's functions answer, and what they have seen. */
extern struct fake {
  bool in_radio_interrupt;
  bool has_received;
  bool is_intact;
  bool is_thread_awake;
  /* The calls that reached the controller's own functions. */
  int calls;
  /* Runs inside ll_rx_get, as an interrupt may. */
  void (*during_fetch)(void);
  /* The events that the host has been given and has not freed. */
  struct net_buf *inbox[32];
  int inbox_size;
} fake;

#endif
