// A clock with 128 ticks a second, so that a tick is not a whole number of microseconds.
#pragma once
#include <chrono>

#include "../../wires.h"

namespace pw::chrono {

struct SystemClock {
  using duration = std::chrono::duration<int64_t, std::ratio<1, 128>>;
  using time_point = std::chrono::time_point<SystemClock, duration>;
  static constexpr uint64_t kTickNs = 7812500;

  static time_point now() { return time_point(duration(wires.now_ns / kTickNs)); }

  template <class Duration>
  static constexpr duration for_at_least(Duration time) {
    return std::chrono::ceil<duration>(time);
  }
};

}  // namespace pw::chrono
