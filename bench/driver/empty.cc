#include "harness.hpp"

Bus bus;

int main() {
  const std::uint8_t code = at_run_time(0);
  bus.delay_us(0);
  bus.i2c_transfer(0, &code, 1, nullptr, 0);
  show(&code, 1);
}
