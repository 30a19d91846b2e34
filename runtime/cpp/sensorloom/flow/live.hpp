// Runs an application on drivers, with no heap, no exceptions and no thread:
//
//     auto running = flow::live<SENSORLOOM_APPLICATION>(host, flow::attach(imu, driver));
//     while (keep_going) sleep_until(running.poll());
//
// A host is any object with these members, of which the last is optional:
//
//     std::uint64_t now_us();                            // It may be 32 bits wide and wrap.
//     void output(const auto& value);                    // See write_json.
//     void error(const char* sensor, Status status);     // The run goes on.
//     void reconfigured(auto sensor, const auto& configuration);
#pragma once

#include <sensorloom/flow/prologue.hpp>

#include <sensorloom/flow/clock.hpp>
#include <sensorloom/flow/json.hpp>
#include <sensorloom/flow/poller.hpp>

namespace sensorloom::flow {

/// Gives a sensor its driver, for `live`. The first argument is the sensor's label.
/// @param driver A generated driver, or any object with the same `init`, `reconfigure`, `data_ready` and
/// `read`. It must outlive the run. The run calls `init` itself.
template <class S, class Driver>
constexpr detail::Attachment<S, Driver> attach(S, Driver& driver) {
  static_assert(
      requires(typename S::Sample sample) { driver.read(sample); }, "this driver is for another part");
  return {driver};
}

/// A running application, as `live` returns it.
template <class Application, const auto& placement, class Host, class... Attached>
class Live {
  using Flow = Graph<Application, placement>;
  using Sensors = typename Flow::Schedule::Sensors;
  using Timers = typename Flow::Schedule::Timers;
  using Given = detail::List<typename Attached::Sensor...>;

  static_assert(Given::size == Sensors::size && detail::Common<Sensors, Given>::size == Sensors::size,
                "attach exactly one driver to each of the application's sensors");
  static_assert(detail::is_current<Application>(placement),
                "the application has changed since its trees were placed; run `sensorloom place` again");

 public:
  /// Every node starts afresh. The first `poll` initialises the drivers and starts the timers.
  explicit Live(Host& host, Attached... attached)
      : run_{host, {}}, pollers_(detail::Poller<Flow, placement, Attached>(attached)...) {
    Flow::reset();
  }

  /// Does whatever is due. It never waits for a generated driver. To stop the application, stop calling it.
  /// @return The time by which you must call it again, in microseconds on the host's clock.
  std::uint64_t poll() {
    Sensors::each([this](auto sensor) {
      // A timer ticks after the rows of its own time, and before any later row.
      this->tick_timers(false);
      this->poller(sensor).poll(run_);
      this->settle();
    });
    tick_timers(true);
    std::uint64_t due_us = ~std::uint64_t{0};
    if constexpr (Timers::size > 0) due_us = timers_.due_us();
    Sensors::each([&, this](auto sensor) {
      if (this->poller(sensor).due_us() < due_us) due_us = this->poller(sensor).due_us();
    });
    return run_.clock.wake_us(due_us);
  }

 private:
  void settle() {
    Flow::settle([this]<class S>(S target, const auto& config, bool allowed) {
      if (!allowed) run_.host.error(S::origin.label, Status::invalid_configuration);
      return allowed && this->poller(target).reconfigure(run_, config);
    });
  }

  void tick_timers([[maybe_unused]] bool including_now) {
    if constexpr (Timers::size > 0) {
      const std::uint64_t now_us = run_.now_us();
      timers_.start(now_us);
      timers_.tick_before(now_us + including_now, [this](auto timer, std::uint64_t time_us) {
        Flow::tick(timer, time_us, [this](const auto& output) { run_.host.output(output); });
        this->settle();
      });
    }
  }

  template <class S>
  auto& poller(S) {
    return inplace::get<Given::template index<S>>(pollers_);
  }

  detail::SteadyHost<Host> run_;
  inplace::tuple<detail::Poller<Flow, placement, Attached>...> pollers_;
  [[no_unique_address]] detail::TimerQueue<Timers> timers_;
};

/// Prepares an application to run on drivers. Nothing happens until you call `poll` on the result.
/// @tparam Application Write `SENSORLOOM_APPLICATION`.
/// @tparam placement The constant in the header that `sensorloom place` writes. Without it, every tree runs
/// on the processor.
/// @param host Has the members that the top of this file lists. It must outlive the run.
/// @param attached One result of `attach` for each of the application's sensors, in any order.
/// @pre No other run of this application may be in use, because the nodes' state is static.
template <class Application, const auto& placement = detail::unplaced, class Host, class... Attached>
auto live(Host& host, Attached... attached) {
  return Live<Application, placement, Host, Attached...>(host, attached...);
}

}  // namespace sensorloom::flow

#include <sensorloom/flow/epilogue.hpp>
