#pragma once
#include "../../wires.h"

static inline uint64_t time_us_64(void) { return wires.now_ns / 1000; }
static inline void sleep_us(uint64_t us) { wires_pass_ticks(us, 1000); }
