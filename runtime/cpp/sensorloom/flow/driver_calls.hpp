// runtime/typescript has the same, in flow/live-driver.ts.
#pragma once

#include <sensorloom/driver.hpp>

namespace sensorloom::flow::detail {

/// A driver's calls in the form that does not block. A hand-written driver waits by itself, so its calls are
/// always done.
template <class Driver>
struct DriverCalls {
  static constexpr bool is_generated = requires(Driver & candidate) { candidate.begin_check_health(); };

  Driver& driver;

  Progress init(const auto& config) {
    if constexpr (is_generated)
      return driver.begin_init(config);
    else
      return {driver.init(config), 0};
  }

  Progress reconfigure(const auto& config) {
    if constexpr (is_generated)
      return driver.begin_reconfigure(config);
    else
      return {driver.reconfigure(config), 0};
  }

  Progress load_program(const auto& program) {
    if constexpr (is_generated)
      return driver.begin_load_program(program);
    else
      return {driver.load_program(program), 0};
  }

  Progress data_ready(bool& is_ready) {
    if constexpr (is_generated)
      return driver.begin_data_ready(is_ready);
    else
      return {driver.data_ready(is_ready), 0};
  }

  Progress read(auto& sample) {
    if constexpr (is_generated)
      return driver.begin_read(sample);
    else
      return {driver.read(sample), 0};
  }

  Progress check_health() {
    if constexpr (is_generated)
      return driver.begin_check_health();
    else
      return {Status::ok, 0};
  }

  Progress resume() {
    if constexpr (is_generated)
      return driver.resume();
    else
      return {Status::ok, 0};
  }
};

}  // namespace sensorloom::flow::detail
