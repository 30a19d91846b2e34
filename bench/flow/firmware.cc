// Feeds VERSION made-up rows, and prints the ticks that it took and a checksum of its outputs.
#include <bit>

#include "board.hpp"
#include "graphs.hpp"

namespace {

constexpr int row_count = ROWS;
ImuSample imu_rows[row_count];
AirSample air_rows[row_count / 8];
std::uint32_t checksum;

// noipa keeps the rows apart, as they are when each comes from an interrupt.
[[gnu::noipa, gnu::flatten]] void on_imu(const ImuSample& sample) { VERSION::on_imu(sample); }
[[gnu::noipa, gnu::flatten]] void on_air(const AirSample& sample) { VERSION::on_air(sample); }
[[gnu::noipa]] void skip_imu(const ImuSample&) {}
[[gnu::noipa]] void skip_air(const AirSample&) {}

[[gnu::noipa]] std::uint32_t feed(void (*imu)(const ImuSample&), void (*air)(const AirSample&)) {
  const std::uint32_t start = board::ticks();
  for (int row = 0; row < row_count; ++row) {
    imu(imu_rows[row]);
    if (row % 8 == 0) air(air_rows[row / 8]);
  }
  return board::ticks() - start;
}

}  // namespace

[[gnu::noipa]] void emit(const char* name, float value) {
  checksum = checksum * 31 + std::bit_cast<std::uint32_t>(value) + static_cast<std::uint32_t>(*name);
}

int main() {
  std::uint32_t seed = 1;
  const auto next = [&] {
    return static_cast<float>((seed = seed * 1664525 + 1013904223) >> 24) / 96 - 1.3f;
  };
  for (ImuSample& row : imu_rows) row.accX = next(), row.accY = next(), row.accZ = next(), row.gyrZ = next();
  for (AirSample& row : air_rows) row.temperature = 20 + next(), row.humidity = 50 + next();
  board::start_clock();
  // The loop and the calls are the same for both versions, and would flatter the ratio.
  board::print(feed(on_imu, on_air) - feed(skip_imu, skip_air));
  board::put(' ');
  board::print(checksum);
}
