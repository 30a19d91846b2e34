#pragma once
#include "../wires.h"

static inline int64_t esp_timer_get_time(void) { return (int64_t)(wires.now_ns / 1000); }
