// Decides when to talk to one sensor. runtime/typescript has the same rules, in flow/poller.ts.
#pragma once

#include <sensorloom/flow/graph.hpp>
#include <sensorloom/status.hpp>

namespace sensorloom::flow::detail {

template <class S, class Driver>
struct Attachment {
  using Sensor = S;
  Driver& driver;
};

template <class Flow, const auto& placement, class Attached>
class Poller {
  using S = typename Attached::Sensor;
  using Part = typename S::Traits;
  using Schedule = typename Flow::Schedule;

 public:
  constexpr explicit Poller(Attached attached) : driver_(attached.driver) {}

  std::uint64_t due_us() const { return due_us_; }

  /// Takes the sensor's next step, if it is due.
  void poll(auto& host) {
    const std::uint64_t now_us = host.now_us();
    if (now_us < due_us_) return;
    if (state_ != State::running) {
      if (succeeded(host, recover(host))) {
        state_ = State::running;
      } else {
        due_us_ = host.now_us() + kIdleUs;
      }
    } else if constexpr (kStridesByClock) {
      samples_ += stride();
      due_us_ = sample_time(2 * (samples_ + stride()) + 1);
      tick(host, {}, sample_time(2 * samples_));
    } else if constexpr (Schedule::template needs_samples<S> || kUsesTime) {
      sample(host, now_us);
    } else {
      due_us_ = ~std::uint64_t{0};
    }
  }

  /// After a failure it returns false, and brings the part back to its old configuration before anything
  /// else.
  bool reconfigure(auto& host, const typename S::Configuration& config) {
    if (state_ != State::running) return false;
    if (!succeeded(host, driver_.reconfigure(config))) {
      state_ = State::unsure;
      due_us_ = host.now_us() + kIdleUs;
      return false;
    }
    const std::uint64_t latest_us = host.now_us() + period(config) / kFine;
    if (!kStridesByClock && latest_us < due_us_) due_us_ = latest_us;
    if constexpr (requires { host.reconfigured(S{}, config); }) host.reconfigured(S{}, config);
    return true;
  }

 private:
  /// `unsure`: a reconfiguration stopped halfway.
  enum class State : std::uint8_t { cold, unsure, running };

  /// For a sensor that is off or states no rate, and after a failure to start or reconfigure.
  static constexpr std::uint32_t kIdleUs = 100'000;
  /// Periods are in sixteenths of a microsecond, which keeps 64-bit floats out of the firmware.
  static constexpr std::uint32_t kFine = 16;

  static constexpr std::size_t kPlace = [] {
    std::size_t at = 0;
    while (at < std::size(placement) && placement[at].label != S::origin.label) ++at;
    return at;
  }();
  static constexpr bool kIsPlaced = kPlace < std::size(placement);
  static constexpr bool kUsesTime = Schedule::Nodes::template has<Timestamp<S>>;
  /// Ticks that need no sample come from the clock: one for each sample if a node uses their time.
  static constexpr bool kStridesByClock = kIsPlaced && !Schedule::template needs_samples<S>;

  static constexpr std::uint32_t window() {
    return static_cast<std::uint32_t>(S::hux_setup.configuration.*Part::window);
  }
  static constexpr std::uint32_t stride() { return kUsesTime ? 1 : window(); }

  static constexpr float fastest(const typename S::Configuration& config, bool of_those_used) {
    float rate = 0;
    for (std::size_t index = 0; index < Part::sources.size(); ++index) {
      const float own = Part::limits(index, config).rate;
      if ((of_those_used ? Schedule::template pacing<S>[index] : Part::sources[index].column) && own > rate)
        rate = own;
    }
    return rate;
  }

  static constexpr std::uint32_t period(const typename S::Configuration& config) {
    const float rate = fastest(config, true);
    return rate > 0 ? static_cast<std::uint32_t>(kFine * 1e6f / (rate > 0.004f ? rate : 0.004f))
                    : kFine * kIdleUs;
  }

  std::uint64_t sample_time(std::uint64_t half_periods) const {
    constexpr std::uint32_t kPeriod = period(S::hux_setup.configuration);
    return start_us_ + half_periods * kPeriod / (2 * kFine);
  }

  static bool succeeded(auto& host, Status status) {
    if (status != Status::ok) host.error(S::origin.label, status);
    return status == Status::ok;
  }

  Status recover(auto& host) {
    const auto& config = Flow::config(S{});
    if (state_ == State::unsure && !kIsPlaced) return driver_.reconfigure(config);
    Status status = driver_.init(config);
    if constexpr (kIsPlaced) {
      if (status == Status::ok) status = driver_.load_program(placement[kPlace].program);
      // A program turns off what its trees do not use.
      if (status == Status::ok && !kStridesByClock) status = driver_.reconfigure(config);
      Flow::restart_window(S{});
      samples_ = 0;
    }
    due_us_ = start_us_ = host.now_us();
    // Half a period late, so as not to race the core.
    if constexpr (kStridesByClock) due_us_ = sample_time(2 * stride() + 1);
    return status;
  }

  void sample(auto& host, std::uint64_t now_us) {
    const auto& config = Flow::config(S{});
    const std::uint32_t period_us = period(config) / kFine;
    const std::uint64_t next_on_grid_us = due_us_ + period_us;
    due_us_ = now_us + period_us;
    bool is_ready = false;
    if (!succeeded(host, driver_.data_ready(is_ready))) return;
    if (!is_ready) {
      due_us_ = now_us + period_us / 8;
      return;
    }
    typename S::Sample values{};
    if (!succeeded(host, driver_.read(values))) return;
    if (Part::has_ready_flags && !(fastest(config, false) > fastest(config, true))) {
      // With a flag to go by, look a little early, since the sensor's clock may be the faster.
      due_us_ -= period_us / 8;
    } else {
      due_us_ = next_on_grid_us > now_us + period_us / 2 ? next_on_grid_us : now_us + period_us / 2;
    }
    if constexpr (kIsPlaced) samples_ = (samples_ + 1) % window();
    tick(host, values, now_us);
  }

  void tick(auto& host, const typename S::Sample& values, std::uint64_t time_us) {
    const auto sink = [&](const auto& output) { host.output(output); };
    if constexpr (kIsPlaced) {
      std::uint8_t results[placement[kPlace].trees.size()];
      // If we are so late that the next window has ended too, this one's results are gone.
      const bool is_late = kStridesByClock && host.now_us() >= sample_time(2 * (samples_ + window()));
      const bool has_results = samples_ % window() == 0 && !is_late &&
                               succeeded(host, driver_.read_results(results, sizeof results));
      Flow::tick(S{}, values, time_us, sink, has_results ? results : nullptr);
    } else {
      Flow::tick(S{}, values, time_us, sink);
    }
  }

  decltype(Attached::driver) driver_;
  State state_ = State::cold;
  std::uint64_t due_us_ = 0;
  /// When the sensor's core started, and the samples that it has had since.
  std::uint64_t start_us_ = 0, samples_ = 0;
};

}  // namespace sensorloom::flow::detail
