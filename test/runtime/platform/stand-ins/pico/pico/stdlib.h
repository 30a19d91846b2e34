#pragma once
#include "../hardware/gpio.h"
#include "time.h"

static inline bool stdio_init_all(void) { return true; }
