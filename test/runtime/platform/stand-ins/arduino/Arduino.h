// Stands in for the AVR core. With RTOS defined, `delay` counts ticks, as the ESP32's does.
#pragma once
#include "../wires.h"

enum { LOW, HIGH, OUTPUT = 1, MSBFIRST = 1 };
static bool is_output = false;

inline uint32_t micros() {
  wires_pass(500);
  return static_cast<uint32_t>(wires.now_ns / 4000 * 4);
}

inline void delay(uint32_t ms) {
#ifdef RTOS
  wires_pass_ticks(ms, 1000000);
#else
  wires_pass(ms * 1000000ull);
#endif
}

/// It counts quarters of a microsecond in 16 bits.
inline void delayMicroseconds(uint16_t us) { wires_pass(static_cast<uint16_t>(us * 4) * 250ull); }

inline void pinMode(uint8_t, uint8_t mode) { is_output = mode == OUTPUT; }
inline void digitalWrite(uint8_t, uint8_t level) { wires_select(is_output && level == LOW); }

#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
