// Makes recorded rows look as the sensor would give them. runtime/typescript has the same rules, in
// flow/emulator.ts.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace sensorloom::flow::host {

class EmulatedSource {
 public:
  /// Measures `recorded` into `value` if the source is due; otherwise `value` stays.
  template <class Limits>
  bool admit(const Limits& limits, double time_us, float recorded, float& value) {
    if (limits.rate == 0) return false;
    if (limits.rate > 0) {
      const double period_us = 1e6 / limits.rate, due_us = last_us_ + period_us;
      const bool is_in_step = time_us >= last_us_ - slack_us && time_us < due_us + period_us;
      if (is_in_step && time_us <= due_us - slack_us) return false;
      last_us_ = is_in_step ? due_us : time_us;
    }
    const double limit = limits.range > 0 ? limits.range : infinity;
    const double step = limits.step, zero = limits.zero;
    if (step != 0) {
      const double a = (-limit - zero) / step, b = (limit - zero) / step;
      const double count = clamp(std::floor((recorded - zero) / step + 0.5), std::ceil(std::min(a, b)),
                                 std::floor(std::max(a, b)));
      value = static_cast<float>(zero + step * clamp(count, limits.lowest, limits.highest));
    } else {
      value = static_cast<float>(clamp(recorded, -limit, limit));
    }
    return true;
  }

 private:
  /// Logs often hold whole milliseconds, so a row may be that much early and still be on time.
  static constexpr double slack_us = 1000;
  static constexpr double infinity = std::numeric_limits<double>::infinity();

  static double clamp(double number, double a, double b) {
    return std::min(std::max(number, std::min(a, b)), std::max(a, b));
  }

  double last_us_ = -infinity;
};

}  // namespace sensorloom::flow::host
