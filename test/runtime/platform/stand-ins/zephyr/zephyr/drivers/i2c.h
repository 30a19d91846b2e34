#pragma once
#include "../device.h"

/// Zephyr has a function with the name of a member of `sensorloom_bus`.
int i2c_transfer(const struct device* device, void* messages, uint8_t count, uint16_t address);

static inline int i2c_errno(const struct device* device, wires_result result) {
  return device_is_ready(device) && result == WIRES_DONE ? 0 : -5;
}
static inline int i2c_write(const struct device* device, const uint8_t* out, uint32_t length,
                            uint16_t address) {
  return i2c_errno(device, wires_i2c(address, false, out, NULL, length, true));
}
static inline int i2c_read(const struct device* device, uint8_t* in, uint32_t length, uint16_t address) {
  return i2c_errno(device, wires_i2c(address, true, NULL, in, length, true));
}
/// The address comes second here, and both messages are sent even if they are empty.
static inline int i2c_write_read(const struct device* device, uint16_t address, const void* out,
                                 size_t out_length, void* in, size_t in_length) {
  return i2c_errno(device, wires_i2c_both(address, (const uint8_t*)out, out_length, (uint8_t*)in, in_length));
}
