// Stands in for AVR's Wire, or with RTOS defined for the ESP32's.
#pragma once
#include "Arduino.h"

#ifdef RTOS
#define I2C_BUFFER_LENGTH 128
#else
#define BUFFER_LENGTH 32
#endif

class TwoWire {
 public:
  void beginTransmission(uint8_t address) {
    address_ = address;
    length_ = 0;
  }

  /// It claims to have taken every byte, even those that it drops.
  size_t write(const uint8_t* data, size_t length) {
    for (size_t i = 0; i < length && length_ < sizeof buffer_; i++) buffer_[length_++] = data[i];
    return length;
  }

  uint8_t endTransmission(bool stop) {
    const uint8_t codes[] = {0, 2, 3, 5};
    return codes[timed(wires_i2c(address_, false, buffer_, nullptr, length_, stop))];
  }

  int read() { return next_ < length_ ? buffer_[next_++] : -1; }

#ifdef RTOS
  size_t requestFrom(uint8_t address, size_t length) { return request(address, length); }

 private:
  bool has_timeout_ = true;
  uint8_t buffer_[I2C_BUFFER_LENGTH];
#else
  uint8_t requestFrom(uint8_t address, uint8_t length) { return request(address, length); }
  uint8_t requestFrom(int address, int length) { return request(address, length); }
  void setWireTimeout(uint32_t us = 25000, bool = false) { has_timeout_ = us > 0; }

 private:
  bool has_timeout_ = false;
  uint8_t buffer_[BUFFER_LENGTH];
#endif

  wires_result timed(wires_result result) {
    wires_require(result != WIRES_STUCK || has_timeout_, "without a timeout, Wire waits for ever");
    return result;
  }

  size_t request(uint8_t address, size_t length) {
    next_ = 0;
    length_ = min(length, sizeof buffer_);
    if (timed(wires_i2c(address, true, nullptr, buffer_, length_, true)) != WIRES_DONE) length_ = 0;
    return length_;
  }

  uint8_t address_ = 0;
  size_t length_ = 0, next_ = 0;
};
