#pragma once
#include "pw_chrono/system_clock.h"

namespace pw::this_thread {

inline void sleep_for(chrono::SystemClock::duration time) {
  if (time.count() > 0) wires_pass_ticks(time.count() + 1, chrono::SystemClock::kTickNs);
}

}  // namespace pw::this_thread
