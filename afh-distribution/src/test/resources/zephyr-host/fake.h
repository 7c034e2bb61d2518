/* As much of Zephyr as the module calls. Every Zephyr header that it includes stands for this. */
#ifndef FAKE_H
#define FAKE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define CONFIG_AFH_QUEUE_SIZE 16
#define CONFIG_AFH_EVENT_LOG 1
#define CONFIG_BT_MAX_CONN 8
#define CONFIG_BT_SUBRATING 1
#define CONFIG_BT_LL_SOFTDEVICE 0
#define CONFIG_BT_LL_SW_SPLIT 0
#define CONFIG_AFH_CONTROLLER_REPORTS 0

#define IS_ENABLED(symbol) (symbol)
#define ARG_UNUSED(name) (void)(name)
#define BUILD_ASSERT(condition, message) _Static_assert(condition, message)
#define USEC_PER_MSEC 1000U
#define MSEC_PER_SEC 1000U
#define USEC_PER_SEC 1000000

/* The kernel. The one thread runs until it waits, and only then does time pass. */

#define K_NO_WAIT 0
#define K_FOREVER INT64_MAX
#define K_MSEC(millis) ((int64_t)(millis))

struct k_spinlock {
  int is_held;
};
#define K_SPINLOCK(lock) for ((lock)->is_held++; (lock)->is_held == 1; (lock)->is_held--)

struct k_msgq {
  char *slots;
  size_t size;
  uint32_t capacity;
  uint32_t used;
};
#define K_MSGQ_DEFINE(name, bytes, count, align)                                                   \
  static char name##_slots[(bytes) * (count)];                                                     \
  struct k_msgq name = {name##_slots, bytes, count, 0}
#define K_THREAD_DEFINE(name, stack, entry, ...)                                                   \
  void (*const fake_thread)(void *, void *, void *) = entry
#define SYS_INIT(function, level, priority) int (*const fake_init)(void) = function

int k_msgq_put(struct k_msgq *queue, const void *message, int64_t timeout);
int k_msgq_get(struct k_msgq *queue, void *message, int64_t timeout);
int64_t k_uptime_get(void);
#define k_msgq_num_used_get(queue) ((queue)->used)
#define k_uptime_get_32() ((uint32_t)k_uptime_get())
#define k_cycle_get_32() k_uptime_get_32()

#define sys_get_le16(bytes) ((uint16_t)((bytes)[0] | (bytes)[1] << 8))
uint64_t sys_get_le40(const uint8_t *bytes);
void sys_put_le40(uint64_t value, uint8_t *bytes);
#define sys_le16_to_cpu(value) (value)

#define LOG_MODULE_REGISTER(name, level) struct k_msgq
#define LOG_MODULE_DECLARE(name, level) struct k_msgq
#define FAKE_PRINT(prefix, ...) (printf(prefix __VA_ARGS__), (void)printf("\n"))
#define LOG_INF(...) FAKE_PRINT("<inf> ", __VA_ARGS__)
#define LOG_WRN(...) FAKE_PRINT("<wrn> ", __VA_ARGS__)

/* The shell. */

struct shell;
struct fake_command {
  const char *name;
  int (*handler)(const struct shell *, size_t, char **);
};
#define shell_print(shell, ...) ((void)(shell), FAKE_PRINT("", __VA_ARGS__))
#define shell_error(shell, ...) ((void)(shell), FAKE_PRINT("error: ", __VA_ARGS__))
#define SHELL_CMD_ARG(name, below, help, handler, least, more)                                     \
  { #name, handler }
#define SHELL_SUBCMD_SET_END                                                                       \
  { NULL, NULL }
#define SHELL_STATIC_SUBCMD_SET_CREATE(name, ...)                                                  \
  static const struct fake_command name[] = {__VA_ARGS__}
#define SHELL_CMD_REGISTER(name, below, help, handler)                                             \
  const struct fake_command *const fake_commands = *(below)

/* Bluetooth. */

#define BT_HCI_OP_READ_LOCAL_VERSION_INFO 0x1001
#define BT_HCI_OP_LE_READ_CHAN_MAP 0x2015
#define BT_HCI_ERR_CONN_TIMEOUT 0x08
#define BT_HCI_ERR_UNSPECIFIED 0x1F
#define BT_HCI_ERR_INSTANT_PASSED 0x28
#define BT_CONN_TYPE_LE 1
#define BT_CONN_ROLE_CENTRAL 0
#define BT_ADDR_STR_LEN 18

typedef struct {
  uint8_t last;
} bt_addr_t;
#define bt_addr_to_str(address, text, size)                                                        \
  (void)snprintf(text, size, "C0:00:00:00:00:%02X", (address)->last)

typedef struct {
  bt_addr_t a;
} bt_addr_le_t;

struct net_buf_simple {
  uint8_t *data;
  uint16_t len;
};

struct net_buf {
  uint8_t *data;
  uint8_t len;
};
#define net_buf_add_u8(buffer, value) ((buffer)->data[(buffer)->len++] = (value))
void net_buf_unref(struct net_buf *buffer);

struct bt_hci_rp_read_local_version_info {
  uint16_t manufacturer;
};

struct bt_hci_rp_le_read_chan_map {
  uint8_t ch_map[5];
};

struct bt_conn;
struct bt_conn_info {
  uint8_t type;
  uint8_t role;
  struct {
    uint16_t interval;
    uint16_t latency;
    const bt_addr_le_t *dst;
  } le;
};

struct bt_conn_le_subrate_changed {
  uint8_t status;
  uint16_t factor;
  uint16_t peripheral_latency;
};

struct bt_conn_cb {
  void (*connected)(struct bt_conn *, uint8_t);
  void (*disconnected)(struct bt_conn *, uint8_t);
  void (*le_param_updated)(struct bt_conn *, uint16_t, uint16_t, uint16_t);
  void (*subrate_changed)(struct bt_conn *, const struct bt_conn_le_subrate_changed *);
};
#define BT_CONN_CB_DEFINE(name) const struct bt_conn_cb fake_callbacks

bool bt_is_ready(void);
int bt_conn_get_info(const struct bt_conn *conn, struct bt_conn_info *info);
int bt_hci_get_conn_handle(const struct bt_conn *conn, uint16_t *handle);
void bt_conn_foreach(int type, void (*visit)(struct bt_conn *, void *), void *data);
typedef bool bt_hci_vnd_evt_cb_t(struct net_buf_simple *);
int __wrap_bt_hci_register_vnd_evt_cb(bt_hci_vnd_evt_cb_t *callback);
struct net_buf *bt_hci_cmd_create(uint16_t opcode, uint8_t length);
int bt_hci_cmd_send_sync(uint16_t opcode, struct net_buf *command, struct net_buf **answer);
int bt_le_set_chan_map(const uint8_t *map);

#endif
