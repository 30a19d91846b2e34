// Timers, and when they tick in a live run. runtime/typescript has the same rules, in flow/timers.ts.
#pragma once

#include <sensorloom/flow/node.hpp>

namespace sensorloom::flow::detail {

struct AnyTimer {};

/// Gives 0 for a period that a timer cannot have.
constexpr std::uint64_t timer_period_us(double ms) {
  return ms >= 0.001 && ms <= 1e12 ? static_cast<std::uint64_t>(ms * 1000 + 0.5) : 0;
}

/// Like a sensor, a timer has ticks of its own. It is the only node that starts them.
template <std::uint64_t period>
struct Timer : Node, AnyTimer {
  static_assert(period > 0, "a timer's period must be from 0.001 to 1e12 ms");
  static constexpr const char* kind = "timer";
  static constexpr std::uint64_t period_us = period;
  using Value = std::uint64_t;
  using Inputs = List<>;
  using Sample = Nothing;

  SENSORLOOM_FLATTEN static void run(auto& tick, Nothing&, auto& out) { out.push(tick.time_us / 1000); }
};

/// When each timer of a live run is next due.
template <class Timers>
class TimerQueue;

template <class... Timers>
class TimerQueue<List<Timers...>> {
 public:
  /// The timers count from the first call. Later calls do nothing.
  void start(std::uint64_t now_us) {
    if (std::exchange(has_started_, true)) return;
    ((due_us_of<Timers>() = now_us + Timers::period_us), ...);
  }

  std::uint64_t due_us() const {
    std::uint64_t earliest_us = ~std::uint64_t{0};
    for (const std::uint64_t due : dues_us_) earliest_us = due < earliest_us ? due : earliest_us;
    return earliest_us;
  }

  /// Calls `tick(timer, time_us)` for each tick before `end_us`, in order. None is skipped, however late.
  void tick_before(std::uint64_t end_us, auto&& tick) {
    for (std::uint64_t time_us; (time_us = due_us()) < end_us;) {
      List<Timers...>::each([&, this]<class T>(T timer) {
        if (this->due_us_of<T>() != time_us) return;
        this->due_us_of<T>() += T::period_us;
        tick(timer, time_us);
      });
    }
  }

 private:
  template <class T>
  std::uint64_t& due_us_of() {
    return dues_us_[List<Timers...>::template index<T>];
  }

  std::uint64_t dues_us_[sizeof...(Timers)]{};
  bool has_started_ = false;
};

template <>
class TimerQueue<List<>> {};

}  // namespace sensorloom::flow::detail
