/*
 * Counts the instructions and the stack of an export, while example/check.c plays its vector. That
 * file is compiled to call the measured_ functions in place of the afh_ ones.
 */
#include "afh_central.h"

#include <stdio.h>
#include <stdlib.h>

/* The board's timer counts down at 25 MHz, and -icount shift=10 makes an instruction 1,024 ns. */
#define TIMER_CONTROL (*(volatile uint32_t *)0x40000000)
#define TIMER_VALUE (*(volatile uint32_t *)0x40000004)
#define TIMER_RELOAD (*(volatile uint32_t *)0x40000008)
#define TICK_NS 40
#define INSTRUCTION_NS 1024

#define STACK_WORDS 8192
#define UNTOUCHED UINT64_C(0xA5C3A5C3A5C3A5C3)

/* The measured calls have a stack of their own, in which they leave their marks. */
static uint64_t stack[STACK_WORDS];

static uint32_t overhead;
static uint64_t total;
static uint32_t worst;
static uint32_t events;
static uint32_t since_last_event;

/* The arguments and the result of the call under way, which the compiler cannot follow. */
static volatile struct {
  void *self;
  const void *input;
  uint8_t *bytes;
  afh_map map;
  uint64_t seed;
  unsigned link;
  uint32_t interval_us;
  uint16_t latency;
  int flag;
} call;

__attribute__((noinline)) static uint32_t instructions_of(void (*work)(void)) {
  uint32_t before = TIMER_VALUE;
  __asm__ volatile("mov r4, sp; mov sp, %0; blx %1; mov sp, r4"
                   :
                   : "r"(stack + STACK_WORDS), "r"(work)
                   : "r0", "r1", "r2", "r3", "r4", "r12", "lr", "cc", "memory", "d0", "d1", "d2",
                     "d3", "d4", "d5", "d6", "d7");
  uint64_t ticks = before - TIMER_VALUE;
  return (uint32_t)((ticks * TICK_NS + INSTRUCTION_NS / 2) / INSTRUCTION_NS) - overhead;
}

/* An event is charged with the surveys that came before it. */
static void count_event(void (*work)(void)) {
  uint32_t instructions = since_last_event + instructions_of(work);
  since_last_event = 0;
  total += instructions;
  worst = instructions > worst ? instructions : worst;
  events++;
}

static void connect(void) {
  call.flag =
      afh_central_connect_link(call.self, call.link, call.interval_us, call.latency, call.seed);
}

int measured_connect(afh_central *central, unsigned link, uint32_t interval_us, uint16_t latency,
                     uint64_t seed) {
  call.self = central;
  call.link = link;
  call.interval_us = interval_us;
  call.latency = latency;
  call.seed = seed;
  instructions_of(connect);
  return call.flag;
}

static void on_report(void) {
  call.flag = afh_central_on_link_report(call.self, call.link, call.input, call.bytes);
}

int measured_on_report(afh_central *central, unsigned link, const afh_report *report,
                       uint8_t *map) {
  call.self = central;
  call.link = link;
  call.input = report;
  call.bytes = map;
  count_event(on_report);
  return call.flag;
}

static void on_event(void) {
  call.map = afh_loop_on_event(call.self, call.input, call.map, call.flag);
}

afh_map measured_on_event(afh_loop *loop, const afh_event *event, afh_map sent, int can_update) {
  call.self = loop;
  call.input = event;
  call.map = sent;
  call.flag = can_update;
  count_event(on_event);
  return call.map;
}

static void on_survey(void) { afh_central_on_survey(call.self, call.input); }

void measured_on_survey(afh_central *central, const afh_survey *survey) {
  call.self = central;
  call.input = survey;
  since_last_event += instructions_of(on_survey);
}

static uint32_t stack_bytes(void) {
  uint32_t untouched = 0;
  while (untouched < STACK_WORDS && stack[untouched] == UNTOUCHED) {
    untouched++;
  }
  return (STACK_WORDS - untouched) * sizeof stack[0];
}

static void print_counts(void) {
  printf("state_bytes %lu\nstack_bytes %lu\nmean_instructions %lu\nworst_instructions %lu\n",
         (unsigned long)sizeof(afh_central), (unsigned long)stack_bytes(),
         (unsigned long)(events == 0 ? 0 : (total + events / 2) / events), (unsigned long)worst);
}

__attribute__((naked)) static void nothing(void) { __asm__("bx lr"); }

/* Beyond what nothing() does, this takes 1 + 2 * 500 + 2 instructions, and 16 bytes of stack. */
__attribute__((naked)) static void yardstick(void) {
  __asm__("movw r0, #500; 1: subs r0, #1; bne 1b; push {r0-r3}; pop {r0-r3}; bx lr");
}

static void clear_stack(void) {
  for (int word = 0; word < STACK_WORDS; word++) {
    stack[word] = UNTOUCHED;
  }
}

__attribute__((constructor)) static void calibrate(void) {
  TIMER_RELOAD = UINT32_MAX;
  TIMER_CONTROL = 1;
  clear_stack();
  overhead = instructions_of(nothing);
  if (instructions_of(yardstick) != 1003 || stack_bytes() != 16 || atexit(print_counts) != 0) {
    printf("a known function measures wrong; run QEMU with -icount shift=10\n");
    exit(EXIT_FAILURE);
  }
  clear_stack();
}
