/*
 * Plays a script, one argument for each step, to the module. It prints each command with its time.
 *
 *   run MS, starve MS           time passes, in the second without the module's thread
 *   connect LINK MS, accept LINK MS        a link with this interval, as central or as peripheral
 *   end LINK REASON, vanish LINK           its end, which the host does not tell in the second
 *   initiate LINK               the next link gets the present map, as on Zephyr's controller
 *   update LINK MS, subrate LINK FACTOR
 *   lose LINK FIRST LAST        it loses every other packet on these channels
 *   show LINK                   its packets and channels since the last show
 *   delay MS, refuse 0|1, company NUMBER, reports 0|1, ready 0|1, own-callback 0|1 (as under LTO),
 * register 1 afh COMMAND [ARGUMENT]      the shell
 */
#include "fake.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <bluetooth/afh.h>

#include "afh.h"

#define LINKS 8
#define NOTICE_EVENTS 7

extern void (*const fake_thread)(void *, void *, void *);
extern int (*const fake_init)(void);
extern const struct bt_conn_cb fake_callbacks;
extern const struct fake_command *const fake_commands;

struct bt_conn {
  int64_t next_ms;
  afh_map map;
  afh_map next_map;
  afh_map bad;
  afh_map used;
  struct bt_conn_info info;
  int notice;
  int taken;
  int sent;
  int lost;
  uint16_t handle;
  uint16_t counter;
  uint16_t factor;
  bt_addr_le_t address;
  bool is_up;
};

/* A handle's next connection is another object, as it may be in Zephyr. */
static struct bt_conn pool[256];
static struct bt_conn *links[LINKS];
static int connections;

static char **script;
/* The 32-bit uptime wraps early in every run. */
static const int64_t start_ms = UINT32_MAX - 2500;
static int64_t now_ms;
static int64_t next_step_ms;
static int64_t starved_until_ms;
static int delay_ms = 1;
static int wakes;
static int taken;
static uint16_t company = 0x0059;
static bool refuses;
static bool has_reports = true;
static bool is_ready = true;
static bool is_reporting;
static bool is_in_callback;
static afh_map classification = AFH_ALL_CHANNELS;
static afh_map initiated;
static int passed_on;
static bool (*on_vendor_event)(struct net_buf_simple *);

static uint32_t draw(uint32_t bound) {
  static uint32_t state = 1;
  state = state * 1664525U + 1013904223U;
  return (state >> 8) % bound;
}

static void run_event(struct bt_conn *link) {
  if (link->notice > 0 && --link->notice == 0) {
    link->map = link->next_map;
  } else if (link->notice == 0 && link->taken != taken) {
    link->taken = taken;
    link->next_map = classification;
    link->notice = NOTICE_EVENTS - 1;
  }
  uint8_t channel;
  do {
    channel = (uint8_t)draw(AFH_CHANNEL_COUNT);
  } while (!afh_map_contains(link->map, channel));
  const bool is_lost = afh_map_contains(link->bad, channel) && draw(2);
  /* A loss is a CRC error, a NAK or a timeout. */
  const uint32_t kind = is_lost ? 1 + draw(3) : 0;
  uint8_t report[13] = {0x80,
                        (uint8_t)link->handle,
                        1,
                        (uint8_t)link->counter,
                        (uint8_t)(link->counter >> 8),
                        channel,
                        kind % 2 == 0,
                        0,
                        kind == 1,
                        0,
                        kind == 2,
                        0,
                        kind == 3};
  link->used |= AFH_CHANNEL(channel);
  link->sent++;
  link->lost += is_lost;
  link->counter += link->factor;
  link->next_ms += link->info.le.interval * link->factor * 5 / 4;
  if (is_reporting) {
    on_vendor_event(&(struct net_buf_simple){report, sizeof report});
  }
}

static void connect(int index, int interval_ms, uint8_t role) {
  struct bt_conn *link = &pool[connections++];
  *link =
      (struct bt_conn){.info = {BT_CONN_TYPE_LE, role, {interval_ms * 4 / 5, 0, &link->address}},
                       .address = {{index + 1}},
                       .handle = 0x100 + index,
                       .factor = 1,
                       .is_up = true,
                       .next_ms = now_ms + 2,
                       .map = initiated != 0 ? initiated : classification,
                       .taken = taken,
                       .bad = links[index] ? links[index]->bad : 0};
  links[index] = link;
  initiated = 0;
  fake_callbacks.connected(link, 0);
}

static bool ignore(struct net_buf_simple *event) {
  (void)event;
  passed_on++;
  return false;
}

static void run_shell(char *words) {
  char *argv[] = {words, strchr(words, ' ')};
  if (argv[1] != NULL) {
    *argv[1]++ = '\0';
  }
  const struct fake_command *command = fake_commands;
  while (strcmp(command->name, words) != 0) {
    command++;
  }
  command->handler(NULL, 1 + (argv[1] != NULL), argv);
}

#define IS(word) (strncmp(step, word " ", sizeof(word)) == 0)

static void change_link(const char *step, struct bt_conn *link, int first, int second) {
  if (IS("end")) {
    link->is_up = false;
    fake_callbacks.disconnected(link, first);
  } else if (IS("vanish")) {
    link->is_up = false;
  } else if (IS("update")) {
    link->info.le.interval = first * 4 / 5;
    link->factor = 1;
    fake_callbacks.le_param_updated(link, link->info.le.interval, 0, 400);
  } else if (IS("subrate")) {
    link->factor = first;
    fake_callbacks.subrate_changed(link, &(struct bt_conn_le_subrate_changed){0, first, 0});
  } else if (IS("lose")) {
    link->bad = AFH_CHANNEL(second + 1) - AFH_CHANNEL(first);
  } else {
    assert(IS("show"));
    printf("link lost %d of %d on %010llx\n", link->lost, link->sent,
           (unsigned long long)link->used);
    link->sent = link->lost = 0;
    link->used = 0;
  }
}

static void play(char *step) {
  char *rest = strchr(step, ' ');
  if (IS("afh")) {
    run_shell(rest + 1);
    return;
  }
  const int number = (int)strtol(rest, &rest, 0);
  const int first = (int)strtol(rest, &rest, 0);
  if (IS("run") || IS("starve")) {
    next_step_ms = now_ms + number;
    starved_until_ms = IS("run") ? 0 : next_step_ms;
  } else if (IS("connect") || IS("accept")) {
    connect(number, first, IS("accept"));
  } else if (IS("initiate")) {
    initiated = classification;
  } else if (IS("register")) {
    __wrap_bt_hci_register_vnd_evt_cb(ignore);
  } else if (IS("delay")) {
    delay_ms = number;
  } else if (IS("refuse")) {
    refuses = number;
  } else if (IS("company")) {
    company = number;
  } else if (IS("reports")) {
    has_reports = number;
  } else if (IS("ready")) {
    is_ready = number;
    is_reporting = false;
    classification = AFH_ALL_CHANNELS;
  } else if (IS("own-callback")) {
    on_vendor_event = number ? ignore : bt_afh_on_vendor_event;
  } else {
    change_link(step, links[number], first, (int)strtol(rest, NULL, 0));
  }
}

static void pass_a_millisecond(void) {
  assert(!is_in_callback);
  is_in_callback = true;
  while (now_ms >= next_step_ms) {
    if (*script == NULL) {
      printf("wakes: %d\n", wakes);
      if (passed_on > 0) {
        printf("passed on: %d\n", passed_on);
      }
      exit(EXIT_SUCCESS);
    }
    play(*script++);
  }
  now_ms++;
  for (int index = 0; index < LINKS; index++) {
    if (links[index] != NULL && links[index]->is_up && now_ms >= links[index]->next_ms) {
      run_event(links[index]);
    }
  }
  is_in_callback = false;
}

int64_t k_uptime_get(void) { return start_ms + now_ms; }

int k_msgq_put(struct k_msgq *queue, const void *message, int64_t timeout) {
  assert(timeout == K_NO_WAIT);
  if (queue->used == queue->capacity) {
    return -ENOMSG;
  }
  memcpy(queue->slots + queue->size * queue->used++, message, queue->size);
  return 0;
}

int k_msgq_get(struct k_msgq *queue, void *message, int64_t timeout) {
  for (int64_t waited = 0; (queue->used == 0 && waited < timeout) || now_ms < starved_until_ms;
       waited++) {
    pass_a_millisecond();
  }
  wakes++;
  if (queue->used == 0) {
    return -EAGAIN;
  }
  memcpy(message, queue->slots, queue->size);
  memmove(queue->slots, queue->slots + queue->size, queue->size * --queue->used);
  return 0;
}

bool bt_is_ready(void) { return is_ready; }

int bt_conn_get_info(const struct bt_conn *conn, struct bt_conn_info *info) {
  *info = conn->info;
  return 0;
}

int bt_hci_get_conn_handle(const struct bt_conn *conn, uint16_t *handle) {
  *handle = conn->handle;
  return conn->is_up ? 0 : -ENOTCONN;
}

void bt_conn_foreach(int type, void (*visit)(struct bt_conn *, void *), void *data) {
  (void)type;
  for (int each = 0; each < connections; each++) {
    visit(&pool[each], data);
  }
}

uint64_t sys_get_le40(const uint8_t *bytes) {
  uint64_t value = 0;
  memcpy(&value, bytes, 5);
  return value;
}

void sys_put_le40(uint64_t value, uint8_t *bytes) { memcpy(bytes, &value, 5); }

int __real_bt_hci_register_vnd_evt_cb(bt_hci_vnd_evt_cb_t *callback) {
  on_vendor_event = callback;
  return 0;
}

/* From the heap, so that the sanitizer finds one that is lost or freed twice. */
struct net_buf *bt_hci_cmd_create(uint16_t opcode, uint8_t length) {
  (void)opcode;
  struct net_buf *buffer = malloc(sizeof *buffer + length);
  *buffer = (struct net_buf){.data = (uint8_t *)(buffer + 1)};
  return buffer;
}

void net_buf_unref(struct net_buf *buffer) { free(buffer); }

static void await_answer(void) {
  assert(is_ready);
  for (int waited = 0; waited < delay_ms; waited++) {
    pass_a_millisecond();
  }
}

int bt_hci_cmd_send_sync(uint16_t opcode, struct net_buf *command, struct net_buf **answer) {
  printf("%lld command %04x\n", (long long)now_ms, opcode);
  if (opcode == BT_HCI_OP_READ_LOCAL_VERSION_INFO) {
    *answer = bt_hci_cmd_create(opcode, sizeof company);
    memcpy((*answer)->data, &company, sizeof company);
  } else if (opcode == BT_HCI_OP_LE_READ_CHAN_MAP) {
    *answer = bt_hci_cmd_create(opcode, 5);
    sys_put_le40(links[sys_get_le16(command->data) - 0x100]->map, (*answer)->data);
  } else {
    is_reporting = has_reports && command->data[0] == 1;
  }
  net_buf_unref(command);
  await_answer();
  return has_reports || answer != NULL ? 0 : -EIO;
}

int bt_le_set_chan_map(const uint8_t *map) {
  const afh_map channels = sys_get_le40(map);
  printf("%lld map %010llx\n", (long long)now_ms, (unsigned long long)channels);
  const bool is_refused = refuses;
  await_answer();
  classification = is_refused ? classification : channels;
  taken += !is_refused;
  return is_refused ? -EACCES : 0;
}

int main(int argc, char **argv) {
  (void)argc;
  script = argv + 1;
  fake_init();
  fake_thread(NULL, NULL, NULL);
}
