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
    if (call_ == Call::none) return advance(run, state_ == State::running ? round(run, now_us) : recover());
    // How late the host wakes during start-up shows whether it could keep up with the samples.
    if (state_ == State::cold) behind_us_ = now_us - due_us_;
    advance(run, calls_.resume());
  }

  /// Whether the chip has taken `wanted`. If it has not, the run asks again later.
  bool reconfigure(auto& run, const Configuration& wanted) {
    if (call_ != Call::none || state_ == State::cold || state_ == State::unsure) return false;
    const std::uint64_t next_us = due_us_;
    state_ = State::unsure;
    advance(run, start(Call::change, calls_.reconfigure(for_chip(wanted))));
    if (state_ != State::changed) return false;
    resume(run, wanted);
    const std::uint64_t latest_us = run.now_us() + period_us(wanted);
    due_us_ = !strides_by_clock && latest_us < next_us ? latest_us : next_us;
    if constexpr (requires { run.host.reconfigured(S{}, wanted); }) run.host.reconfigured(S{}, wanted);
    return true;
  }

 private:
  /// `unsure`: the chip's settings may differ from the active ones. `changed`: they do, because a change that
  /// had to wait has ended, and the run has yet to make it the active one.
  enum class State : std::uint8_t { cold, unsure, changed, running };
  /// The driver's call that is under way. `confirm` is a health check that a row waits for.
  enum class Call : std::uint8_t { none, init, load, restore, change, check, ask, read, confirm };

  /// The period of a sensor that is off or states no rate.
  static constexpr std::uint32_t idle_us = 100'000;
  static constexpr Progress finished{Status::ok, 0};
  static constexpr bool is_generated = Attached::Calls::is_generated;

  static constexpr std::size_t placement_index = [] {
    std::size_t at = 0;
    while (at < std::size(placement) && placement[at].label != S::origin.label) ++at;
    return at;
  }();
  static constexpr bool has_placed_trees = placement_index < std::size(placement);
  static constexpr bool uses_time = Schedule::Nodes::template has<Timestamp<S>>;
  static constexpr bool needs_samples = Schedule::template needs_samples<S>;
  /// Ticks that need no sample come from the clock: one for each sample if a node uses their time.
  static constexpr bool strides_by_clock = has_placed_trees && !needs_samples;

  static constexpr auto sources_used = Schedule::template sources_used<S>;
  static constexpr bool can_stream = is_generated && !has_placed_trees && Part::can_stream;
  struct NoStream {};
  using Stream = std::conditional_t<can_stream, FifoStream<Part, sources_used>, NoStream>;

  static const Configuration& active() { return Flow::config(S{}); }

  static constexpr std::uint32_t window() {
    return static_cast<std::uint32_t>(S::hux_setup.configuration.*Part::window);
  }
  static constexpr std::uint32_t stride() { return uses_time ? 1 : window(); }

  static constexpr float rate(const Configuration& config) { return Schedule::template tick_rate<S>(config); }

  static constexpr std::uint32_t period_sixteenths(float hertz) {
    return hertz > 0
               ? static_cast<std::uint32_t>(sixteenths_per_us * 1e6f / (hertz > 0.004f ? hertz : 0.004f))
               : sixteenths_per_us * idle_us;
  }
  static constexpr std::uint32_t period_us(const Configuration& config) {
    return period_sixteenths(rate(config)) / sixteenths_per_us;
  }

  std::uint64_t sample_time(std::uint64_t half_periods) const {
    constexpr std::uint32_t period = period_sixteenths(rate(S::hux_setup.configuration));
    return start_us_ + half_periods * period / (2 * sixteenths_per_us);
  }

  bool is_silent(std::uint64_t now_us) const {
    return is_generated && !strides_by_clock && rate(active()) > 0 &&
           watchdog_.is_silent(now_us,
                               period_sixteenths(Part::pacing(active()).slowest_rate) / sixteenths_per_us);
  }

  /// The settings that the chip is given for those of the application.
  Configuration for_chip(const Configuration& config) const {
    if constexpr (can_stream) return is_streaming_ ? Part::Fifo::streaming(config) : config;
    return config;
  }

  Progress start(Call call, Progress progress) {
    call_ = call;
    return progress;
  }

  /// Goes from call to call until one has to wait, one fails, or nothing is left to do.
  void advance(auto& run, Progress progress) {
    while (progress.done() && progress.status == Status::ok && call_ != Call::none) {
      const Call ended = call_;
      call_ = Call::none;
      progress = after(run, ended);
    }
    if (!progress.done()) {
      due_us_ = run.now_us() + progress.wait_us;
    } else if (progress.status != Status::ok) {
      fail(run, progress.status);
    }
  }

  Progress after(auto& run, Call ended) {
    switch (ended) {
      case Call::init:
        if constexpr (has_placed_trees)
          return start(Call::load, calls_.load_program(placement[placement_index].program));
        return started(run);
      case Call::load:
        // A program turns off what its trees do not use.
        return strides_by_clock ? started(run) : start(Call::restore, calls_.reconfigure(active()));
      case Call::restore:
        return started(run);
      case Call::change:
        state_ = State::changed;
        return finished;
      case Call::check:
        watchdog_.checked(run.now_us());
        return look(run);
      case Call::ask:
        if (is_ready_) return start(Call::read, calls_.read(values_));
        due_us_ = run.now_us() + period_us(active()) / 8;
        behind_us_ = 0;
        return without_rows(run);
      case Call::read:
        if (is_streaming_) return drain(run);
        return has_new_nan() ? start(Call::confirm, calls_.check_health()) : deliver(run);
      case Call::confirm:
        watchdog_.checked(run.now_us());
        return deliver(run);
      case Call::none:
        break;
    }
    return finished;
  }

  void fail(auto& run, Status status) {
    call_ = Call::none;
    if (watchdog_.failed()) run.host.error(S::origin.label, status);
    const std::uint64_t now_us = run.now_us();
    // A bus error alone leaves the chip as it was. Anything else that a generated driver reports does not.
    if ((is_generated && status != Status::bus_error) || is_silent(now_us)) state_ = State::cold;
    if (state_ != State::running) {
      due_us_ = now_us + watchdog_.back_off();
    } else if constexpr (!strides_by_clock) {
      due_us_ = now_us + period_us(active());
    }
    looked_us_ = now_us;
    behind_us_ = 0;
  }

  Progress recover() {
    if (state_ != State::cold && !has_placed_trees) {
      state_ = State::unsure;
      return start(Call::restore, calls_.reconfigure(for_chip(active())));
    }
    state_ = State::cold;
    is_streaming_ = false;
    return start(Call::init, calls_.init(active()));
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
    if constexpr (strides_by_clock) due_us_ = sample_time(2 * stride() + 1);
    return finished;
  }

  /// The chip has taken these settings.
  void resume(auto& run, [[maybe_unused]] const Configuration& config) {
    state_ = State::running;
    looked_us_ = run.now_us();
    watchdog_.started(looked_us_);
    if constexpr (can_stream) {
      if (is_streaming_ && !start_stream(config, looked_us_)) state_ = State::unsure;
    }
  }

  bool start_stream(const Configuration& config, std::uint64_t now_us) {
    stream_ = Stream(config, rate(config), period_sixteenths(rate(config)), now_us);
    return is_streaming_ = stream_.is_possible();
  }

  Progress round(auto& run, std::uint64_t now_us) {
    grid_us_ = due_us_;
    round_us_ = now_us;
    if constexpr (strides_by_clock) {
      samples_ += stride();
      due_us_ = sample_time(2 * (samples_ + stride()) + 1);
      // A chip that has lost power reports the result 0, which would pass for a class.
      if (samples_ % window() == 0) return start(Call::check, calls_.check_health());
    } else if constexpr (!needs_samples && !uses_time) {
      due_us_ = ~std::uint64_t{0};
      return finished;
    }
    return watchdog_.needs_check(now_us) ? start(Call::check, calls_.check_health()) : look(run);
  }

  Progress look([[maybe_unused]] auto& run) {
    if constexpr (strides_by_clock) {
      due_us_ = sample_time(2 * (samples_ + stride()) + 1);
      tick(run, sample_time(2 * samples_));
      return finished;
    } else if constexpr (can_stream) {
      if (is_streaming_)
        return stream_.has_unbatched() ? start(Call::read, calls_.read(values_)) : drain(run);
      if (is_falling_behind() && start_stream(active(), round_us_)) return recover();
    }
    // Where there is no flag to ask for, a generated driver's `read` does the waiting, unless the part is
    // off.
    const bool must_ask = Part::pacing(active()).has_flag || !(rate(active()) > 0) || !is_generated;
    return must_ask ? start(Call::ask, calls_.data_ready(is_ready_))
                    : start(Call::read, calls_.read(values_));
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
      had_nan_ = had_nan_ || (sources_used[index] && value != value);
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
    if constexpr (has_placed_trees) samples_ = (samples_ + 1) % window();
    tick(run, run.now_us());
    return finished;
  }

  Progress drain([[maybe_unused]] auto& run) {
    if constexpr (can_stream) {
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
    return finished;
  }

  void tick(auto& run, std::uint64_t time_us) {
    const auto sink = [&](const auto& output) { run.host.output(output); };
    watchdog_.heard(time_us);
    if constexpr (has_placed_trees) {
      std::uint8_t results[placement[placement_index].trees.size()];
      // If we are so late that the next window has ended too, this one's results are gone.
      const bool is_late = strides_by_clock && run.now_us() >= sample_time(2 * (samples_ + window()));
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
  Call call_ = Call::none;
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
