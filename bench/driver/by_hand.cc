// The least that does the same: identity, reset with a timeout, every setting that the spec has with the
// other bits kept, and one scaled sample.
#include "harness.hpp"

Bus bus;

namespace {

bool read(std::uint8_t at, void* data, std::size_t length) {
  return bus.i2c_transfer(0x6A, &at, 1, static_cast<std::uint8_t*>(data), length);
}

bool update(std::uint8_t at, std::uint8_t mask, int value) {
  std::uint8_t old = 0;
  if (mask != 0xFF && !read(at, &old, 1)) return false;
  const std::uint8_t message[] = {at, static_cast<std::uint8_t>((old & ~mask) | value)};
  return (mask != 0xFF && message[1] == old) || bus.i2c_transfer(0x6A, message, 2, nullptr, 0);
}

bool init() {
  std::uint8_t value;
  bus.delay_us(10000);
  if (!read(0x0F, &value, 1) || value != 0x6B || !update(0x12, 0x01, 0x01)) return false;
  for (int left = 100;; --left) {
    if (!read(0x12, &value, 1)) return false;
    if (!(value & 1)) break;
    if (left == 0) return false;
    bus.delay_us(1000);
  }
  return update(0x12, 0xFF, 0x44) && update(0x18, 0x02, 0x02);
}

bool configure(int acc_odr, int acc_fs, int gyr_odr, int gyr_fs) {
  return update(0x07, 0xFF, 0) && update(0x08, 0x01, 0) && update(0x09, 0xFF, 0) && update(0x0A, 0x07, 0) &&
         update(0x10, 0xFC, acc_odr << 4 | acc_fs << 2) && update(0x11, 0xFF, gyr_odr << 4 | gyr_fs) &&
         update(0x15, 0x10, 0) && update(0x16, 0x80, 0);
}

}  // namespace

int main() {
  static constexpr float acc_scales[] = {0.000061f, 0.000488f, 0.000122f, 0.000244f};
  const int acc_odr = at_run_time(2), acc_fs = at_run_time(3), gyr_odr = at_run_time(4),
            gyr_fs = at_run_time(8);
  const float gyr_scale = gyr_fs == 1   ? 0.14f
                          : gyr_fs == 2 ? 0.004375f
                                        : 0.00875f * static_cast<float>(1 << gyr_fs / 4);
  std::int16_t raw[7];
  if (!init() || !configure(acc_odr, acc_fs, gyr_odr, gyr_fs) || !read(0x20, raw, sizeof raw)) return 1;
  float sample[7];
  for (int axis = 0; axis < 3; ++axis) {
    sample[axis] = raw[4 + axis] * acc_scales[acc_fs];
    sample[3 + axis] = raw[1 + axis] * gyr_scale;
  }
  sample[6] = 25 + raw[0] / 256.0f;
  show(sample, sizeof sample);
}
