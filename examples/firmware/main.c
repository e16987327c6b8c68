// Finds the pitch of a tone on a Cortex-M0, with no C library, no set-up and no floating point.
// docs/firmware.md says how to build it, and how to run it under QEMU.
#include "rfft256.h"

enum { POINTS = 256, RATE = 8000 };

static int16_t samples[POINTS];

// Stands in for a converter: a square wave of 1,000 Hz, at full scale.
static void record(void) {
  for (int j = 0; j < POINTS; j++) samples[j] = j / 4 % 2 ? INT16_MIN : INT16_MAX;
}

static int loudest_bin(void) {
  int loudest = 0;
  uint32_t most = 0;
  for (int k = 1; k < POINTS / 2; k++) {
    const int32_t re = samples[2 * k], im = samples[2 * k + 1];
    const uint32_t power = (uint32_t)(re * re) + (uint32_t)(im * im);
    if (power > most) most = power, loudest = k;
  }
  return loudest;
}

// Arm's semihosting: the debugger, or the emulator, does what is asked.
enum { WRITE_TEXT = 0x04, EXIT = 0x18, FINISHED = 0x20026 };

static void ask_host(int operation, uintptr_t argument) {
  register int r0 __asm__("r0") = operation;
  register uintptr_t r1 __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void print_number(int value) {
  const char digit[] = {(char)('0' + value % 10), '\0'};
  if (value >= 10) print_number(value / 10);
  ask_host(WRITE_TEXT, (uintptr_t)digit);
}

void reset(void) {
  record();
  rfft256(samples, samples);
  print_number(loudest_bin() * RATE / POINTS);
  ask_host(WRITE_TEXT, (uintptr_t)" Hz\n");
  ask_host(EXIT, FINISHED);
}
