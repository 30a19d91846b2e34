// The `_blocking` calls are left out, because they wait for ever on a stuck bus.
#pragma once
#include "gpio.h"

typedef struct i2c_inst i2c_inst_t;
#define i2c0 ((i2c_inst_t*)&wires)

static inline uint i2c_init(i2c_inst_t* i2c, uint hertz) { return i2c == i2c0 ? hertz : 0; }

static inline int i2c_message(i2c_inst_t* i2c, uint8_t address, const uint8_t* out, uint8_t* in,
                              size_t length, bool nostop, uint timeout_us) {
  wires_require(i2c == i2c0 && timeout_us >= 1000,
                "the call takes a controller, and a timeout in microseconds");
  wires_require(length > 0, "a length of 0 is invalid");
  wires_require(address >= 0x08 && address < 0x78, "a reserved address is invalid");
  // A refused data byte gives the count of those before it.
  const int results[] = {(int)length, -1, (int)length - 1, -2};
  return results[wires_i2c(address, in != NULL, out, in, length, !nostop)];
}
static inline int i2c_write_timeout_us(i2c_inst_t* i2c, uint8_t address, const uint8_t* out, size_t length,
                                       bool nostop, uint timeout_us) {
  return i2c_message(i2c, address, out, NULL, length, nostop, timeout_us);
}
static inline int i2c_read_timeout_us(i2c_inst_t* i2c, uint8_t address, uint8_t* in, size_t length,
                                      bool nostop, uint timeout_us) {
  return i2c_message(i2c, address, NULL, in, length, nostop, timeout_us);
}
