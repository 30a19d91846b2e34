// Runs the application on the real driver, against a simulated IMU that measures the log on standard input:
// a header, then x, y and z in mg. With -DPLACED it takes the placement.hpp that `sensorloom place` wrote.
#include <cstdio>
#include <sensorloom/flow/live.hpp>
#include <sensorloom/mlc/simulated_imu.hpp>

#include "app.hpp"
#ifdef PLACED
#include "placement.hpp"
#endif

namespace flow = sensorloom::flow;

struct Host {
  std::uint64_t time_us = 0;

  std::uint64_t now_us() const { return time_us; }
  void output(const auto& value) const {
    flow::write_json(value, [](char letter) { std::putchar(letter); });
    std::putchar('\n');
  }
  void error(const char* sensor, sensorloom::Status status) const {
    std::fprintf(stderr, "%s: %s\n", sensor, to_string(status));
  }
};

static bool read_row(part::Sample& sample) {
  double x, y, z;
  if (std::scanf("%lf,%lf,%lf", &x, &y, &z) != 3) return false;
  sample.accX = static_cast<float>(x / 1000);
  sample.accY = static_cast<float>(y / 1000);
  sample.accZ = static_cast<float>(z / 1000);
  return true;
}

int main() {
  static sensorloom::SimulatedImu<part::Part> device;
  auto bus = device.i2c();
  part::Driver<decltype(bus)> driver(bus);
  Host host;
#ifdef PLACED
  auto running =
      flow::live<SENSORLOOM_APPLICATION, sensorloom::placed::placement>(host, flow::attach(imu, driver));
#else
  auto running = flow::live<SENSORLOOM_APPLICATION>(host, flow::attach(imu, driver));
#endif
  if (std::scanf("%*[^\n]") == EOF) return 1;

  // Time passes only while the application sleeps, and the IMU measures 26 times a second.
  part::Sample sample{};
  std::size_t setup_bytes = 0;
  for (std::uint64_t measured = 0;;) {
    if ((measured + 1) * 1'000'000 > host.time_us * 26) {
      host.time_us = running.poll();
    } else if (read_row(sample)) {
      if (measured++ == 0) setup_bytes = device.bytes;
      device.set_sample(sample);
    } else {
      break;
    }
  }
  std::fprintf(stderr, "%zu bytes on the bus, after %zu to start\n", device.bytes - setup_bytes, setup_bytes);
}
