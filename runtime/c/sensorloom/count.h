#ifndef SENSORLOOM_COUNT_H
#define SENSORLOOM_COUNT_H

#include <stdbool.h>
#include <stdint.h>

/// A converter's exact result. It is a measurement only if `is_valid` is set.
typedef struct sensorloom_count {
  int32_t value;
  bool is_valid;
} sensorloom_count;

/// The same, for a count of 32 bits without a sign.
typedef struct sensorloom_unsigned_count {
  uint32_t value;
  bool is_valid;
} sensorloom_unsigned_count;

#endif
