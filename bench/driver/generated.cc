#include <sensorloom/parts/STMicroelectronics/ISM330DHCX.hpp>

#include "harness.hpp"

namespace imu = hux::sensors::STMicroelectronics::ISM330DHCX;
using sensorloom::Status;

#ifdef SHARED_BETWEEN_FILES
Bus bus;
#else
// With a bus type that is local to this file the driver is too, as the hand-written one is.
namespace {
struct : Bus {
} bus;
}  // namespace
#endif

int main() {
  imu::Driver<decltype(bus)> driver(bus);
  imu::Configuration config;
  config.acc_odr = imu::configs::AccOdr{at_run_time(2)};
  config.acc_fs = imu::configs::AccFs{at_run_time(3)};
  config.gyr_odr = imu::configs::GyrOdr{at_run_time(4)};
  config.gyr_fs = imu::configs::GyrFs{at_run_time(8)};
  imu::Sample sample;
  if (driver.init(config) != Status::ok || driver.read(sample) != Status::ok) return 1;
  show(&sample, sizeof sample);
}
