/* Buffers have their exact size on the heap, so that the sanitizer sees overruns and leaks. */
#include "fake.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

struct fake fake;

struct net_buf *net_buf_alloc(struct net_buf_pool *pool, int timeout) {
  assert(!fake.in_radio_interrupt && timeout == K_NO_WAIT);
  if (pool->free == 0) {
    return NULL;
  }
  pool->free--;
  struct net_buf *buf = malloc(sizeof *buf);
  uint8_t *memory = malloc(pool->size);
  *buf = (struct net_buf){.data = memory, .memory = memory, .pool = pool};
  return buf;
}

void net_buf_reserve(struct net_buf *buf, size_t size) { buf->data = buf->memory + size; }

void net_buf_add_mem(struct net_buf *buf, const void *bytes, size_t size) {
  memcpy(buf->data + buf->len, bytes, size);
  buf->len += size;
}

void net_buf_add_u8(struct net_buf *buf, uint8_t value) { net_buf_add_mem(buf, &value, 1); }

void net_buf_unref(struct net_buf *buf) {
  buf->pool->free++;
  free(buf->memory);
  free(buf);
}

void bt_buf_set_type(struct net_buf *buf, int type) { buf->type = type; }

struct net_buf *bt_hci_cmd_complete_create(uint16_t opcode, uint8_t size) {
  static struct net_buf_pool answers = {1, 6};
  const uint8_t header[] = {0x0E, 3 + size, 1, opcode & 0xFF, opcode >> 8};
  struct net_buf *buf = net_buf_alloc(&answers, K_NO_WAIT);
  net_buf_add_mem(buf, header, sizeof header);
  return buf;
}

int bt_hci_recv(const struct device *dev, struct net_buf *buf) {
  (void)dev;
  assert(!fake.in_radio_interrupt && buf->type == BT_BUF_EVT);
  /* Raw HCI puts the packet's type in front. */
  assert(buf->data > buf->memory);
  fake.inbox[fake.inbox_size++] = buf;
  return 0;
}

void ll_rx_sched(void) {
  assert(!fake.in_radio_interrupt);
  fake.is_thread_awake = true;
}

uint16_t sys_get_le16(const uint8_t *bytes) { return bytes[0] | bytes[1] << 8; }

uint32_t radio_crc_is_valid(void) { return fake.is_intact; }

struct net_buf *hci_cmd_handle(struct net_buf *command, void **node_rx) {
  (void)node_rx;
  return command;
}

uint8_t ll_rx_get(void **node_rx, uint16_t *handle) {
  if (fake.during_fetch != NULL) {
    fake.during_fetch();
  }
  *node_rx = &fake;
  *handle = 2;
  return 3;
}

void lll_chan_set(uint32_t channel) { fake.calls += channel < 40; }

void lll_conn_isr_tx(void *param) { fake.calls += param != NULL; }

void lll_isr_cleanup(void *param) { fake.calls += param != NULL; }

uint32_t radio_is_done(void) {
  fake.calls++;
  return fake.has_received;
}

void ull_conn_done(struct node_rx_event_done *done) { fake.calls += done == NULL; }
