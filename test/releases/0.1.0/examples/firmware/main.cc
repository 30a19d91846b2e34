// Runs app.hpp on the board, and prints each output as a line of JSON.
#include <sensorloom/flow/live.hpp>

#include "app.hpp"
#include "board.hpp"

namespace flow = sensorloom::flow;

struct Host {
  int reports = 0;
  bool failed = false;

  std::uint64_t now_us() { return board::now_us(); }

  void output(const auto& value) {
    flow::write_json(value, board::put);
    board::put('\n');
    ++reports;
  }

  void error(const char* sensor, sensorloom::Status status) {
    for (const char* text : {sensor, ": ", to_string(status), "\n"}) board::print(text);
    failed = true;
  }
};

board::I2c bus;
part::Driver<board::I2c> driver(bus);
Host host;

int main() {
  static auto running = flow::live<SENSORLOOM_APPLICATION>(host, flow::attach(probe, driver));
  // A product would go on for ever, and after errors too.
  while (host.reports < 3 && !host.failed) board::sleep_until(running.poll());
  return host.failed;
}
