#pragma once
#include "FreeRTOS.h"

/// A delay of 0 does not wait, and one of 1 waits only until the next tick.
static inline void vTaskDelay(TickType_t ticks) { wires_pass_ticks(ticks, 1000000000 / configTICK_RATE_HZ); }
