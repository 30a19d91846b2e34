#pragma once
#include "../wires.h"

static inline void esp_rom_delay_us(uint32_t us) {
  wires_require(us <= 10000, "a long spin starves the other tasks");
  wires_pass(us * 1000ull);
}
