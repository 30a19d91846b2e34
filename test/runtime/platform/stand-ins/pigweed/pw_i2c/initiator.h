#pragma once
#include "../status.h"
#include "pw_chrono/system_clock.h"

namespace pw::i2c {

struct Address {
  static Address SevenBit(uint16_t value) { return {value}; }
  uint16_t value;
};

struct Initiator {
  /// Either half may be empty, but not both.
  Status WriteReadFor(Address address, const void* out, size_t out_length, void* in, size_t in_length,
                      chrono::SystemClock::duration timeout) {
    wires_require(timeout.count() > 0, "a timeout that rounds to no ticks does not wait");
    wires_result result = out_length + in_length > 0 ? WIRES_DONE : WIRES_STUCK;
    if (out_length > 0) {
      result = wires_i2c(address.value, false, static_cast<const uint8_t*>(out), nullptr, out_length,
                         in_length == 0);
    }
    if (in_length > 0 && result == WIRES_DONE) {
      result = wires_i2c(address.value, true, nullptr, static_cast<uint8_t*>(in), in_length, true);
    }
    return {result == WIRES_DONE};
  }
};

}  // namespace pw::i2c
