// A simulated application's line to `sensorloom simulate`; generator/simulate/cpp/ has the other end. The
// functions are in host.cc, so that the system's headers cannot take names such as `read` or `alarm` from the
// application.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sensorloom::flow::host {

/// A message is a run of events, and the last one is `csv`, `ready` or `failed`.
enum class Event : std::uint8_t {
  sensor,
  table,
  node,
  unused,
  unregistered,
  csv,
  ready,
  output,
  classified,
  reconfigured,
  refused,
  counts,
  failed
};

void put(Event event);
void put(double number);
void put_long(std::int64_t number);
void put_text(const char* text);
/// Ends the message.
void send();
/// The next number from the host.
double take();
/// The host answers with rows that each start with 1, and then with a 0.
void request_csv(const char* path, const char* separator, const char* types);

/// What is running, for the message about an exception or a crash.
struct Activity {
  int node = -1;
  int sensor = -1;
  double row = 0;
};
extern volatile Activity activity;

}  // namespace sensorloom::flow::host
