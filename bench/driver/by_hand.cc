// The least that has the same duties, in blocking code for one chip on I2C. It leaves any other bank, checks
// the identity, resets with a timeout, and writes every setting that the spec has with the other bits kept.
// It then drops the old sample, waits for the first new one, and gives NaN for a source that is off.
#include <limits>

#include "harness.hpp"

Bus bus;

namespace {

constexpr int acc_ready_bit = 1, gyr_ready_bit = 2;

bool read(std::uint8_t at, void* data, std::size_t length) {
  return bus.i2c_transfer(0x6A, &at, 1, static_cast<std::uint8_t*>(data), length);
}

bool update(std::uint8_t at, std::uint8_t mask, int value) {
  std::uint8_t old = 0;
  if (mask != 0xFF && !read(at, &old, 1)) return false;
  const std::uint8_t message[] = {at, static_cast<std::uint8_t>((old & ~mask) | value)};
  return bus.i2c_transfer(0x6A, message, 2, nullptr, 0);
}

bool init() {
  std::uint8_t value;
  bus.delay_us(10000);
  if (!update(0x01, 0xFF, 0) || !read(0x0F, &value, 1) || value != 0x6B || !update(0x12, 0x01, 0x01))
    return false;
  for (int left = 100;; --left) {
    if (!read(0x12, &value, 1)) return false;
    if (!(value & 1)) break;
    if (left == 0) return false;
    bus.delay_us(1000);
  }
  return update(0x12, 0xFF, 0x44) && update(0x18, 0x02, 0x02);
}

bool configure(int acc_odr, int acc_fs, int gyr_odr, int gyr_fs) {
  std::uint8_t old_sample[14];
  // 1.6 Hz needs the low-power mode.
  return acc_odr != 11 && update(0x07, 0xFF, 0) && update(0x08, 0x01, 0) && update(0x09, 0xFF, 0) &&
         update(0x0A, 0x07, 0) && update(0x10, 0xFC, acc_odr << 4 | acc_fs << 2) &&
         update(0x11, 0xFF, gyr_odr << 4 | gyr_fs) && update(0x15, 0x10, 0) && update(0x16, 0x80, 0) &&
         read(0x20, old_sample, sizeof old_sample);
}

bool await_first_sample(int waiting) {
  for (std::uint32_t pause_us = 1000; waiting != 0 && pause_us < 1'450'000; pause_us *= 2) {
    std::uint8_t flags;
    if (!read(0x1E, &flags, 1)) return false;
    waiting &= ~flags;
    if (waiting != 0) bus.delay_us(pause_us);
  }
  return true;
}

}  // namespace

int main() {
  constexpr float nan = std::numeric_limits<float>::quiet_NaN();
  static constexpr float acc_scales[] = {0.000061f, 0.000488f, 0.000122f, 0.000244f};
  const int acc_odr = at_run_time(2), acc_fs = at_run_time(3), gyr_odr = at_run_time(4),
            gyr_fs = at_run_time(8);
  const float acc_scale = acc_odr == 0 ? nan : acc_scales[acc_fs];
  const float gyr_scale = gyr_odr == 0  ? nan
                          : gyr_fs == 1 ? 0.14f
                          : gyr_fs == 2 ? 0.004375f
                                        : 0.00875f * static_cast<float>(1 << gyr_fs / 4);
  const int running = (acc_odr != 0 ? acc_ready_bit : 0) | (gyr_odr != 0 ? gyr_ready_bit : 0);
  std::int16_t raw[7];
  if (!init() || !configure(acc_odr, acc_fs, gyr_odr, gyr_fs)) return 1;
  if (!await_first_sample(running) || !read(0x20, raw, sizeof raw)) return 1;
  float sample[7];
  for (int axis = 0; axis < 3; ++axis) {
    sample[axis] = raw[4 + axis] * acc_scale;
    sample[3 + axis] = raw[1 + axis] * gyr_scale;
  }
  sample[6] = running != 0 ? 25 + raw[0] / 256.0f : nan;
  show(sample, sizeof sample);
}
