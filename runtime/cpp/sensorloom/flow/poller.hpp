// Decides when to talk to one sensor. runtime/typescript has the same rules, in flow/poller.ts.
#pragma once

#include <sensorloom/flow/driver_calls.hpp>
#include <sensorloom/flow/fifo_stream.hpp>
#include <sensorloom/flow/graph.hpp>
#include <sensorloom/flow/watchdog.hpp>
#include <sensorloom/status.hpp>

namespace sensorloom::flow::detail {

template <class S, class Driver>
struct Attachment {
  using Sensor = S;
  using Calls = DriverCalls<Driver>;
  Driver& driver;
};

/// In every member, `run` is the live run's `SteadyHost`.
template <class Flow, const auto& placement, class Attached>
class Poller {
  using S = typename Attached::Sensor;
  using Part = typename S::Traits;
  using Configuration = typename S::Configuration;
  using Schedule = typename Flow::Schedule;

 public:
  constexpr explicit Poller(Attached attached) : calls_{attached.driver} {}

  std::uint64_t due_us() const { return due_us_; }

  /// If something is due, works until the driver has to wait.
  void poll(auto& run) {
    const std::uint64_t now_us = run.now_us();
    if (now_us < due_us_) return;
    if (step_ == Step::none) return advance(run, state_ == State::running ? round(run, now_us) : recover());
    // How late the host wakes during start-up shows whether it could keep up with the samples.
    if (state_ == State::cold) behind_us_ = now_us - due_us_;
    advance(run, calls_.resume());
  }

  /// Whether the chip has taken `wanted`. If it has not, the run asks again later.
  bool reconfigure(auto& run, const Configuration& wanted) {
    if (step_ != Step::none || state_ == State::cold || state_ == State::unsure) return false;
    const std::uint64_t next_us = due_us_;
    state_ = State::unsure;
    advance(run, start(Step::change, calls_.reconfigure(for_chip(wanted))));
    if (state_ != State::changed) return false;
    resume(run, wanted);
    const std::uint64_t latest_us = run.now_us() + period_us(wanted);
    due_us_ = !kStridesByClock && latest_us < next_us ? latest_us : next_us;
    if constexpr (requires { run.host.reconfigured(S{}, wanted); }) run.host.reconfigured(S{}, wanted);
    return true;
  }

 private:
  /// `unsure`: the chip's settings may differ from the active ones. `changed`: they do, because a change that
  /// had to wait has ended, and the run has yet to make it the active one.
  enum class State : std::uint8_t { cold, unsure, changed, running };
  /// The driver's call that is under way. `confirm` is a health check that a row waits for.
  enum class Step : std::uint8_t { none, init, load, restore, change, check, ask, read, confirm };

  /// The period of a sensor that is off or states no rate.
  static constexpr std::uint32_t kIdleUs = 100'000;
  static constexpr Progress kDone{Status::ok, 0};
  static constexpr bool kIsGenerated = Attached::Calls::kIsGenerated;

  static constexpr std::size_t kPlace = [] {
    std::size_t at = 0;
    while (at < std::size(placement) && placement[at].label != S::origin.label) ++at;
    return at;
  }();
  static constexpr bool kIsPlaced = kPlace < std::size(placement);
  static constexpr bool kUsesTime = Schedule::Nodes::template has<Timestamp<S>>;
  static constexpr bool kNeedsSamples = Schedule::template needs_samples<S>;
  /// Ticks that need no sample come from the clock: one for each sample if a node uses their time.
  static constexpr bool kStridesByClock = kIsPlaced && !kNeedsSamples;

  static constexpr auto kUsed = Schedule::template sources_used<S>;
  static constexpr bool kCanStream = kIsGenerated && !kIsPlaced && Part::can_stream;
  struct NoStream {};
  using Stream = std::conditional_t<kCanStream, FifoStream<Part, kUsed>, NoStream>;

  static const Configuration& active() { return Flow::config(S{}); }

  static constexpr std::uint32_t window() {
    return static_cast<std::uint32_t>(S::hux_setup.configuration.*Part::window);
  }
  static constexpr std::uint32_t stride() { return kUsesTime ? 1 : window(); }

  static constexpr float rate(const Configuration& config) {
    float fastest = 0;
    for (std::size_t index = 0; index < Part::sources.size(); ++index) {
      const float own = Part::limits(index, config).rate;
      if (Schedule::template pacing<S>[index] && own > fastest) fastest = own;
    }
    return fastest;
  }

  static constexpr std::uint32_t period_fine(float hertz) {
    return hertz > 0 ? static_cast<std::uint32_t>(kFine * 1e6f / (hertz > 0.004f ? hertz : 0.004f))
                     : kFine * kIdleUs;
  }
  static constexpr std::uint32_t period_us(const Configuration& config) {
    return period_fine(rate(config)) / kFine;
  }

  std::uint64_t sample_time(std::uint64_t half_periods) const {
    constexpr std::uint32_t kPeriod = period_fine(rate(S::hux_setup.configuration));
    return start_us_ + half_periods * kPeriod / (2 * kFine);
  }

  bool is_silent(std::uint64_t now_us) const {
    return kIsGenerated && !kStridesByClock && rate(active()) > 0 &&
           watchdog_.is_silent(now_us, period_fine(Part::pacing(active()).slowest_rate) / kFine);
  }

  /// The settings that the chip is given for those of the application.
  Configuration for_chip(const Configuration& config) const {
    if constexpr (kCanStream) return is_streaming_ ? Part::Fifo::streaming(config) : config;
    return config;
  }

  Progress start(Step step, Progress progress) {
    step_ = step;
    return progress;
  }

  /// Goes from call to call until one has to wait, one fails, or nothing is left to do.
  void advance(auto& run, Progress progress) {
    while (progress.done() && progress.status == Status::ok && step_ != Step::none) {
      const Step ended = step_;
      step_ = Step::none;
      progress = after(run, ended);
    }
    if (!progress.done()) {
      due_us_ = run.now_us() + progress.wait_us;
    } else if (progress.status != Status::ok) {
      fail(run, progress.status);
    }
  }

  Progress after(auto& run, Step ended) {
    switch (ended) {
      case Step::init:
        if constexpr (kIsPlaced) return start(Step::load, calls_.load_program(placement[kPlace].program));
        return started(run);
      case Step::load:
        // A program turns off what its trees do not use.
        return kStridesByClock ? started(run) : start(Step::restore, calls_.reconfigure(active()));
      case Step::restore:
        return started(run);
      case Step::change:
        state_ = State::changed;
        return kDone;
      case Step::check:
        watchdog_.checked(run.now_us());
        return look(run);
      case Step::ask:
        if (is_ready_) return start(Step::read, calls_.read(values_));
        due_us_ = run.now_us() + period_us(active()) / 8;
        behind_us_ = 0;
        return without_rows(run);
      case Step::read:
        if (is_streaming_) return drain(run);
        return has_new_nan() ? start(Step::confirm, calls_.check_health()) : deliver(run);
      case Step::confirm:
        watchdog_.checked(run.now_us());
        return deliver(run);
      case Step::none:
        break;
    }
    return kDone;
  }

  void fail(auto& run, Status status) {
    step_ = Step::none;
    if (watchdog_.failed()) run.host.error(S::origin.label, status);
    const std::uint64_t now_us = run.now_us();
    // A bus error alone leaves the chip as it was. Anything else that a generated driver reports does not.
    if ((kIsGenerated && status != Status::bus_error) || is_silent(now_us)) state_ = State::cold;
    if (state_ != State::running) {
      due_us_ = now_us + watchdog_.back_off();
    } else if constexpr (!kStridesByClock) {
      due_us_ = now_us + period_us(active());
    }
    looked_us_ = now_us;
    behind_us_ = 0;
  }

  Progress recover() {
    if (state_ != State::cold && !kIsPlaced) {
      state_ = State::unsure;
      return start(Step::restore, calls_.reconfigure(for_chip(active())));
    }
    state_ = State::cold;
    is_streaming_ = false;
    return start(Step::init, calls_.init(active()));
  }

  Progress started(auto& run) {
    if (state_ == State::cold) {
      Flow::restart_window(S{});
      samples_ = 0;
      start_us_ = run.now_us();
      watchdog_.checked(start_us_);
    }
    resume(run, active());
    due_us_ = run.now_us();
    // Half a period late, so as not to race the core.
    if constexpr (kStridesByClock) due_us_ = sample_time(2 * stride() + 1);
    return kDone;
  }

  /// The chip has taken these settings.
  void resume(auto& run, [[maybe_unused]] const Configuration& config) {
    state_ = State::running;
    looked_us_ = run.now_us();
    watchdog_.started(looked_us_);
    if constexpr (kCanStream) {
      if (is_streaming_ && !start_stream(config, looked_us_)) state_ = State::unsure;
    }
  }

  bool start_stream(const Configuration& config, std::uint64_t now_us) {
    stream_ = Stream(config, rate(config), period_fine(rate(config)), now_us);
    return is_streaming_ = stream_.is_possible();
  }

  Progress round(auto& run, std::uint64_t now_us) {
    grid_us_ = due_us_;
    round_us_ = now_us;
    if constexpr (kStridesByClock) {
      samples_ += stride();
      due_us_ = sample_time(2 * (samples_ + stride()) + 1);
    } else if constexpr (!kNeedsSamples && !kUsesTime) {
      due_us_ = ~std::uint64_t{0};
      return kDone;
    }
    return watchdog_.needs_check(now_us) ? start(Step::check, calls_.check_health()) : look(run);
  }

  Progress look([[maybe_unused]] auto& run) {
    if constexpr (kStridesByClock) {
      due_us_ = sample_time(2 * (samples_ + stride()) + 1);
      tick(run, sample_time(2 * samples_));
      return kDone;
    } else if constexpr (kCanStream) {
      if (is_streaming_)
        return stream_.has_unbatched() ? start(Step::read, calls_.read(values_)) : drain(run);
      if (is_falling_behind() && start_stream(active(), round_us_)) return recover();
    }
    // Where there is no flag to ask for, a generated driver's `read` does the waiting.
    return Part::pacing(active()).has_flag || !kIsGenerated ? start(Step::ask, calls_.data_ready(is_ready_))
                                                            : start(Step::read, calls_.read(values_));
  }

  /// Whether samples come faster than the host looks for them.
  bool is_falling_behind() {
    const std::uint32_t period = period_us(active());
    behind_us_ += round_us_ - looked_us_;
    behind_us_ = behind_us_ > period ? behind_us_ - period : 0;
    looked_us_ = round_us_;
    return behind_us_ > period;
  }

  /// A chip that has lost power often shows it by a pattern for "no measurement".
  bool has_new_nan() {
    const bool had_nan = had_nan_;
    had_nan_ = false;
    for (std::size_t index = 0; index < Part::sources.size(); ++index) {
      const float value = values_.*Part::sources[index].value;
      had_nan_ = had_nan_ || (kUsed[index] && value != value);
    }
    return had_nan_ && !had_nan;
  }

  Progress without_rows(auto& run) { return {is_silent(run.now_us()) ? Status::timeout : Status::ok, 0}; }

  Progress deliver(auto& run) {
    const std::uint32_t period = period_us(active());
    const auto pacing = Part::pacing(active());
    if (pacing.has_flag && !(pacing.flag_rate > rate(active()))) {
      // With a flag that keeps our pace, look a little early, since the sensor's clock may be the faster.
      due_us_ = round_us_ + period - period / 8;
    } else {
      due_us_ = grid_us_ + period > round_us_ + period / 2 ? grid_us_ + period : round_us_ + period / 2;
    }
    if constexpr (kIsPlaced) samples_ = (samples_ + 1) % window();
    tick(run, run.now_us());
    return kDone;
  }

  Progress drain([[maybe_unused]] auto& run) {
    if constexpr (kCanStream) {
      if (stream_.has_unbatched()) stream_.hold(values_);
      const std::uint64_t now_us = run.now_us();
      bool is_overrun = false, has_words = false, has_rows = false;
      const auto take = [&](const typename S::Sample& word) {
        if (is_overrun && !has_words) {
          run.host.error(S::origin.label, Status::timeout);
          stream_.skip_to(now_us);
        }
        has_words = true;
        if (!stream_.take(word)) return;
        has_rows = true;
        Flow::tick(S{}, stream_.row(), stream_.row_us(),
                   [&](const auto& output) { run.host.output(output); });
      };
      const Status status = calls_.driver.read_fifo(take, &is_overrun);
      if (has_rows) {
        stream_.follow(now_us);
        watchdog_.heard(now_us);
      }
      due_us_ = now_us + stream_.interval_us();
      return status != Status::ok || has_rows ? Progress{status, 0} : without_rows(run);
    }
    return kDone;
  }

  void tick(auto& run, std::uint64_t time_us) {
    const auto sink = [&](const auto& output) { run.host.output(output); };
    watchdog_.heard(time_us);
    if constexpr (kIsPlaced) {
      std::uint8_t results[placement[kPlace].trees.size()];
      // If we are so late that the next window has ended too, this one's results are gone.
      const bool is_late = kStridesByClock && run.now_us() >= sample_time(2 * (samples_ + window()));
      const bool is_due = samples_ % window() == 0 && !is_late;
      const Status status = is_due ? calls_.driver.read_results(results, sizeof results) : Status::ok;
      if (status != Status::ok && watchdog_.failed()) run.host.error(S::origin.label, status);
      Flow::tick(S{}, values_, time_us, sink, is_due && status == Status::ok ? results : nullptr);
    } else {
      Flow::tick(S{}, values_, time_us, sink);
    }
  }

  typename Attached::Calls calls_;
  State state_ = State::cold;
  Step step_ = Step::none;
  bool is_ready_ = false, had_nan_ = false, is_streaming_ = false;
  std::uint64_t due_us_ = 0;
  /// When this round of calls was due, and when it began.
  std::uint64_t grid_us_ = 0, round_us_ = 0;
  /// When the ready flag was last looked at, and how far the looks have fallen behind the samples.
  std::uint64_t looked_us_ = 0, behind_us_ = 0;
  /// When the sensor's core started, and the samples that it has had since.
  std::uint64_t start_us_ = 0, samples_ = 0;
  Watchdog watchdog_;
  typename S::Sample values_{};
  [[no_unique_address]] Stream stream_;
};

}  // namespace sensorloom::flow::detail
