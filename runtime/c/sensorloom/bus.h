#ifndef SENSORLOOM_BUS_H
#define SENSORLOOM_BUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// How drivers reach their chips. Set exactly one of the two transfer functions, and `delay_us`.
/// A driver keeps a copy, so only `context` must outlive it. Several drivers may share an I2C bus.
typedef struct sensorloom_bus {
  /// Passed to each function as it is.
  void* context;

  /// Writes `out` to the 7-bit `address`, then reads `in` after a repeated start. Either length may be 0, and
  /// that half must then be left out. Returns false if the chip does not acknowledge, or on any other
  /// failure.
  bool (*i2c_transfer)(void* context, uint8_t address, const uint8_t* out, size_t out_length, uint8_t* in,
                       size_t in_length);

  /// Writes `out`, then clocks in `in`, all under one chip select. Either length may be 0. Returns false on
  /// failure.
  bool (*spi_transfer)(void* context, const uint8_t* out, size_t out_length, uint8_t* in, size_t in_length);

  /// Waits for at least that long, which may be several seconds. It must never return early.
  void (*delay_us)(void* context, uint32_t microseconds);

  /// A clock in microseconds, which may wrap. It may be null.
  uint32_t (*now_us)(void* context);

  /// The most bytes that one transfer can read, or 0 for no limit. Drivers split longer reads of registers to
  /// fit.
  size_t max_transfer;
} sensorloom_bus;

#endif
