// Machine Learning Core programs, as a driver's `load_program` takes them.
#ifndef SENSORLOOM_PROGRAM_H
#define SENSORLOOM_PROGRAM_H

#include <sensorloom/compiler.h>
#include <stddef.h>
#include <stdint.h>

/// A write of `value` to the register at `address`. If `wait_ms` is not 0, the step is a pause instead.
typedef struct sensorloom_program_step {
  uint8_t address;
  uint8_t value;
  uint16_t wait_ms;
} sensorloom_program_step;

/// A view of a table of steps. For a table of another layout, give it a `step_at` of your own.
typedef struct sensorloom_program {
  const void* table;
  size_t length;
  sensorloom_program_step (*step_at)(const void* table, size_t index);
} sensorloom_program;

SENSORLOOM_FUNCTION sensorloom_program_step sensorloom_detail_step_at(const void* table, size_t index) {
  return ((const sensorloom_program_step*)table)[index];
}

SENSORLOOM_FUNCTION sensorloom_program_step sensorloom_detail_pair_at(const void* table, size_t index) {
  const uint8_t* pair = (const uint8_t*)table + 2 * index;
  const sensorloom_program_step step = {pair[0], pair[1], 0};
  return step;
}

/// Makes a program of `length` steps. The steps are not copied, so they must last until they are loaded.
SENSORLOOM_FUNCTION sensorloom_program sensorloom_program_of(const sensorloom_program_step* steps,
                                                             size_t length) {
  const sensorloom_program program = {steps, length, sensorloom_detail_step_at};
  return program;
}

/// Makes a program of pairs of bytes, such as an array of ST's `ucf_line_t`.
/// @param pairs Each pair is an address and then a value. They must last until they are loaded.
/// @param length The number of pairs, and not of bytes.
SENSORLOOM_FUNCTION sensorloom_program sensorloom_program_of_pairs(const void* pairs, size_t length) {
  const sensorloom_program program = {pairs, length, sensorloom_detail_pair_at};
  return program;
}

#endif
