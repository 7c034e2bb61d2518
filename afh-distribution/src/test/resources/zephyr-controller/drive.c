/*
 * Plays the controller and the host, one step for each argument, and prints what the host gets.
 *
 *   cmd:HEX                   the host sends a command
 *   central:HANDLE:CHANNEL:S  an event, with a letter in S for each try: Acknowledged, Nak,
 *                             CRC error or Timeout
 *   other:CHANNEL:S           an event in another role
 *   thread                    the controller's thread runs, if it was woken
 *   race                      it runs, and an event of link 0 ends just as it fetches
 *   host                      the host prints and frees its events
 */
#include "fake.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct lll_conn links[CONFIG_BT_MAX_CONN] = {{0, 0, 0}, {1, 0xFFFF, 1}, {2, 0x1234, 0}};

static void print(struct net_buf *event) {
  for (size_t i = 0; i < event->len; i++) {
    printf(i == 0 ? "%02X" : " %02X", event->data[i]);
  }
  puts("");
  net_buf_unref(event);
}

static void run_event(struct lll_conn *link, bool is_central, long channel, const char *tries) {
  fake.calls = 0;
  fake.in_radio_interrupt = true;
  link->event_counter++;
  lll_chan_set(channel);
  if (is_central) {
    lll_conn_isr_tx(link);
  }
  for (const char *outcome = tries; *outcome != '\0'; outcome++) {
    fake.has_received = *outcome != 'T';
    /* After a timeout, the radio still shows the CRC of the packet before. */
    fake.is_intact = fake.has_received ? *outcome != 'C' : fake.is_intact;
    uint32_t received = radio_is_done();
    assert(received == fake.has_received);
    link->sn ^= *outcome == 'A';
  }
  lll_isr_cleanup(link);
  fake.in_radio_interrupt = false;
  ull_conn_done(NULL);
  assert(fake.calls == 3 + is_central + (int)strlen(tries));
}

static void last_event(void) { run_event(&links[0], true, 9, "T"); }

static void run_thread(void) {
  void *node = NULL;
  uint16_t handle = 0;
  fake.is_thread_awake = false;
  uint8_t completed = ll_rx_get(&node, &handle);
  assert(completed == 3 && handle == 2 && node == &fake);
}

static void send_command(const char *hex) {
  struct net_buf_pool pool = {1, strlen(hex) / 2};
  struct net_buf *command = net_buf_alloc(&pool, K_NO_WAIT);
  for (; *hex != '\0'; hex += 2) {
    net_buf_add_u8(command, strtol((char[]){hex[0], hex[1], '\0'}, NULL, 16));
  }
  struct net_buf *answer = hci_cmd_handle(command, NULL);
  if (answer == command) {
    puts("passed on");
  } else {
    print(answer);
  }
  net_buf_unref(command);
}

int main(int count, char **arguments) {
  for (int i = 1; i < count; i++) {
    char *step = arguments[i];
    char *rest = strchr(step, ':');
    if (strstr(step, "cmd:") == step) {
      send_command(rest + 1);
    } else if (strstr(step, "central:") == step) {
      long handle = strtol(rest + 1, &rest, 10);
      long channel = strtol(rest + 1, &rest, 10);
      run_event(&links[handle], true, channel, rest + 1);
    } else if (strstr(step, "other:") == step) {
      long channel = strtol(rest + 1, &rest, 10);
      run_event(&links[3], false, channel, rest + 1);
    } else if (strcmp(step, "thread") == 0) {
      if (fake.is_thread_awake) {
        run_thread();
      }
    } else if (strcmp(step, "race") == 0) {
      fake.during_fetch = last_event;
      run_thread();
      fake.during_fetch = NULL;
    } else {
      assert(strcmp(step, "host") == 0);
      for (int event = 0; event < fake.inbox_size; event++) {
        print(fake.inbox[event]);
      }
      fake.inbox_size = 0;
    }
  }
  return 0;
}
