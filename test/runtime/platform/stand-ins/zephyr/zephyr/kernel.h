// A kernel with 100 ticks a second, in which every other sleep is woken halfway.
#pragma once
#include "../../wires.h"

static inline int64_t k_uptime_ticks(void) { return (int64_t)(wires.now_ns / 10000000); }
static inline int64_t k_uptime_get(void) { return k_uptime_ticks() * 10; }
#define k_ticks_to_us_floor64(ticks) ((uint64_t)(ticks)*10000)

static inline void k_busy_wait(uint32_t us) {
  wires_require(us <= 10000, "a long spin starves the other threads");
  wires_pass(us * 1000ull);
}

static inline int32_t k_usleep(int32_t us) {
  static bool is_woken = false;
  if (us <= 0) return 0;
  is_woken = !is_woken;
  if (is_woken) {
    wires_pass((uint64_t)(us / 2) * 1000);
    return us - us / 2;
  }
  wires_pass_ticks(((uint64_t)us + 9999) / 10000 + 1, 10000000);
  return 0;
}

#define printk printf
