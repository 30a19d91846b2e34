// The signal blocks. Each is a node with one input that runs like a processing node, so the scheduler knows
// none of them. `settings` is what the second argument of HUX_DECLARE_BLOCK gives.
#pragma once

#include <sensorloom/flow/compare.hpp>
#include <sensorloom/flow/pace.hpp>
#include <sensorloom/signal/butterworth.hpp>
#include <sensorloom/signal/spectrum.hpp>
#include <sensorloom/signal/statistics.hpp>

namespace sensorloom::flow::detail {

namespace signal = sensorloom::detail::signal;

template <const auto& settings, class In>
struct ButterworthBlock : OneForOne<In> {
  static constexpr const char* kind = "stateful";
  static constexpr const char* block_name = settings.is_low_pass ? "low_pass" : "high_pass";
  static constexpr bool follows_rate = !settings.has_rate;
  using Value = signal::RealFor<ValueOf<In>>;
  using Filter = signal::Butterworth<Value>;

  static_assert(settings.hz > 0, "a filter's cutoff must be above 0");
  static_assert(follows_rate || settings.rate > 2 * settings.hz,
                "a filter's rate must be above twice its cutoff");
  static_assert(!follows_rate || PaceOf<In>::pace.stride > 0,
                "this filter cannot tell how often its input emits; give the rate in Hz as well, as in "
                "low_pass(5, rate)");

  struct State {
    Filter filter;
    typename Filter::Tuning tuning;
    Value tuned_for = 0;
  };

  template <class Tick>
  SENSORLOOM_FLATTEN static void run(Tick&, State& state, auto& out, auto& in) {
    in.each([&](const ValueOf<In>& value) SENSORLOOM_FLATTEN {
      out.push(
          state.filter.template push<settings.is_low_pass>(tuning<Tick>(state), static_cast<Value>(value)));
    });
  }

 private:
  using Ticker = typename PaceOf<In>::Ticker;
  static constexpr Value cutoff_hz = static_cast<Value>(settings.hz);

  template <class Tick>
  static constexpr Value rate() {
    constexpr Pace pace = PaceOf<In>::pace;
    if constexpr (!follows_rate || pace.stride == 0) {
      return static_cast<Value>(follows_rate ? 4 * settings.hz : settings.rate);
    } else if constexpr (requires { Ticker::period_us; }) {
      return static_cast<Value>(1e6 / static_cast<double>(Ticker::period_us) / pace.stride);
    } else {
      const Value of_ticks =
          static_cast<Value>(Tick::template rate_of<Ticker>()) / static_cast<Value>(pace.stride);
      if constexpr (!pace.is_windowed)
        return of_ticks;
      else
        return of_ticks / static_cast<Value>(static_cast<int>(Tick::config().*Ticker::Traits::window));
    }
  }

  template <class Tick>
  SENSORLOOM_FLATTEN static typename Filter::Tuning tuning([[maybe_unused]] State& state) {
    if constexpr (follows_rate && Tick::template is_configured<Ticker>) {
      const Value now = rate<Tick>();
      if (now != state.tuned_for && now > 0) state.tuning = Filter::tune(cutoff_hz / (state.tuned_for = now));
      return state.tuning;
    } else {
      constexpr Value fixed = rate<Tick>();
      static_assert(fixed > 0,
                    "this filter cannot take its rate from a sensor that is off or whose spec gives no rate; "
                    "give the rate in "
                    "Hz as well, as in low_pass(5, rate)");
      static_assert(!(fixed > 0) || fixed > 2 * cutoff_hz,
                    "a filter's input must come at more than twice its cutoff");
      constexpr auto coefficients = Filter::tune(fixed > 0 ? cutoff_hz / fixed : 1);
      return coefficients;
    }
  }
};

enum class Statistic { mean, rms, median, smallest, largest };

template <const auto& settings, class In>
struct StatisticBlock : OneForOne<In> {
  static constexpr const char* kind = "map";
  static constexpr const char* block_name = settings.name;

  static auto of(const ValueOf<In>& window) {
    if constexpr (settings.statistic == Statistic::mean)
      return signal::mean(window);
    else if constexpr (settings.statistic == Statistic::rms)
      return signal::rms(window);
    else if constexpr (settings.statistic == Statistic::median)
      return signal::median(window);
    else
      return signal::extreme<settings.statistic == Statistic::largest>(window);
  }
  using Value = decltype(of(std::declval<ValueOf<In>>()));

  SENSORLOOM_FLATTEN static void run(auto&, Nothing&, auto& out, auto& in) {
    in.each([&](const ValueOf<In>& window) SENSORLOOM_FLATTEN { out.push(of(window)); });
  }
};

template <const auto&, class In>
struct SpectrumBlock : OneForOne<In> {
  static constexpr std::size_t length = std::tuple_size_v<ValueOf<In>>;
  static constexpr bool fits = length >= 2 && length <= 16384 && (length & (length - 1)) == 0;
  static_assert(fits, "a spectrum needs a buffer whose size is a power of two, from 2 to 16384");
  static constexpr const char* kind = "map";
  static constexpr const char* block_name = "spectrum";
  using State = signal::Spectrum<signal::RealFor<typename ValueOf<In>::value_type>, fits ? length : 2>;
  using Value = typename State::Amplitudes;
  static constexpr bool emits_reference(std::size_t input) { return input == 1; }

  SENSORLOOM_FLATTEN static void run(auto&, State& state, auto& out, auto& in) {
    if constexpr (fits)
      in.each([&](const ValueOf<In>& window) SENSORLOOM_FLATTEN { out.push(state.amplitudes(window)); });
  }
};

template <const auto& settings, class In>
struct HysteresisBlock : OneForOne<In> {
  static_assert(settings.low < settings.high, "hysteresis needs its low level below its high one");
  static constexpr const char* kind = "stateful";
  static constexpr const char* block_name = "hysteresis";
  using Value = bool;
  using State = bool;

  SENSORLOOM_FLATTEN static void run(auto&, bool& is_on, auto& out, auto& in) {
    using Real = signal::RealFor<ValueOf<In>>;
    constexpr Real low = static_cast<Real>(settings.low), high = static_cast<Real>(settings.high);
    in.each([&](const ValueOf<In>& value) SENSORLOOM_FLATTEN {
      is_on = static_cast<Real>(value) >= high || (is_on && !(static_cast<Real>(value) <= low));
      out.push(is_on);
    });
  }
};

template <const auto& settings, class In>
struct DebounceBlock : Selecting<In> {
  static_assert(settings.ms >= 0 && settings.ms <= 1e12, "debounce needs a time of 0 ms or more");
  static constexpr const char* kind = "filter";
  static constexpr const char* block_name = "debounce";

  struct State {
    std::uint64_t since_ms = 0;
    Uninitialized<ValueOf<In>> held, given;
    bool is_holding = false, has_given = false;
  };

  SENSORLOOM_FLATTEN static void run(auto& tick, State& state, auto& out, auto& in) {
    constexpr auto whole_ms = static_cast<std::uint64_t>(settings.ms > 0 ? settings.ms : 0);
    constexpr std::uint64_t hold_ms = whole_ms + (static_cast<double>(whole_ms) < settings.ms);
    in.each([&](const ValueOf<In>& value) SENSORLOOM_FLATTEN {
      const std::uint64_t now_ms = tick.time_us / 1000;
      if (!state.is_holding || detail::differs(state.held.value, value) || now_ms < state.since_ms) {
        state.is_holding = true;
        state.held.set(value);
        state.since_ms = now_ms;
      }
      if (now_ms < state.since_ms + hold_ms) return;
      if (state.has_given && !detail::differs(state.given.value, value)) return;
      state.has_given = true;
      state.given.set(value);
      out.push(value);
    });
  }
};

enum class Takes { numbers, buffers, anything };

/// The base of a block's settings: which node they make, and what its input must emit.
template <template <const auto&, class> class Kind, Takes takes>
struct BlockSettings {
  template <const auto& settings, class In>
  static constexpr auto node() {
    constexpr bool has_numbers = std::is_arithmetic_v<ValueOf<In>>;
    constexpr bool has_buffers = is_array<ValueOf<In>> && requires {
      requires std::is_arithmetic_v<typename ValueOf<In>::value_type>;
    };
    constexpr bool fits = takes == Takes::numbers ? has_numbers : takes == Takes::anything || has_buffers;
    static_assert(fits || takes != Takes::numbers, "the input of this block must emit numbers");
    static_assert(fits || takes != Takes::buffers, "the input of this block must be a buffer of numbers");
    if constexpr (fits)
      return Kind<settings, In>{};
    else
      return Refused{};
  }
};

template <const auto& settings, class In>
using BlockNode = decltype(settings.template node<settings, AsNode<In>>());

/// What the second argument of HUX_DECLARE_BLOCK names.
namespace block {

struct ButterworthSettings : BlockSettings<ButterworthBlock, Takes::numbers> {
  bool is_low_pass;
  double hz;
  bool has_rate = false;
  double rate = 0;
};
struct StatisticSettings : BlockSettings<StatisticBlock, Takes::buffers> {
  Statistic statistic;
  const char* name;
};
struct HysteresisSettings : BlockSettings<HysteresisBlock, Takes::numbers> {
  double low, high;
};
struct DebounceSettings : BlockSettings<DebounceBlock, Takes::anything> {
  double ms;
};

constexpr ButterworthSettings low_pass(double hz) { return {{}, true, hz}; }
constexpr ButterworthSettings low_pass(double hz, double rate) { return {{}, true, hz, true, rate}; }
constexpr ButterworthSettings high_pass(double hz) { return {{}, false, hz}; }
constexpr ButterworthSettings high_pass(double hz, double rate) { return {{}, false, hz, true, rate}; }
constexpr HysteresisSettings hysteresis(double low, double high) { return {{}, low, high}; }
constexpr DebounceSettings debounce(double ms) { return {{}, ms}; }

// These take no parentheses, so Arduino's macros `min` and `max` leave them alone.
inline constexpr StatisticSettings mean{{}, Statistic::mean, "mean"};
inline constexpr StatisticSettings rms{{}, Statistic::rms, "rms"};
inline constexpr StatisticSettings median{{}, Statistic::median, "median"};
inline constexpr StatisticSettings min{{}, Statistic::smallest, "min"};
inline constexpr StatisticSettings max{{}, Statistic::largest, "max"};
inline constexpr BlockSettings<SpectrumBlock, Takes::buffers> spectrum;

}  // namespace block
}  // namespace sensorloom::flow::detail
