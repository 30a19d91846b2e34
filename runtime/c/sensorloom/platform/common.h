// What the platforms' adapters share. Nothing here is meant to be called by a program.
#ifndef SENSORLOOM_PLATFORM_COMMON_H
#define SENSORLOOM_PLATFORM_COMMON_H

#include <sensorloom/bus.h>

/// How long a chip may hold the clock low. Some do so for a whole conversion.
#define SENSORLOOM_DETAIL_STRETCH_MS 200u

/// When to give up on a transfer of `length` bytes. A byte takes a millisecond on a slow bus of 10 kHz.
static inline uint32_t sensorloom_detail_timeout_ms(size_t length) {
  return SENSORLOOM_DETAIL_STRETCH_MS + (uint32_t)length;
}

/// A bus that has its wait and its clock, and still lacks a transfer function.
static inline sensorloom_bus sensorloom_detail_bus(void* context, void (*delay_us)(void*, uint32_t),
                                                   uint32_t (*now_us)(void*)) {
  const sensorloom_bus bus = {context, NULL, NULL, delay_us, now_us, 0};
  return bus;
}

#endif
