// The sources of a part with a Machine Learning Core.
#pragma once

#include <sensorloom/flow/filter.hpp>
#include <sensorloom/flow/sensor.hpp>
#include <sensorloom/mlc/feature.hpp>

namespace sensorloom::flow::detail {

/// The clock of everything that emits when a window of sensor `S` ends.
template <class S>
struct Window {
  using Owner = S;
};

/// One of the part's sensors: its number, and those of its X, Y and, if it has one, Z source.
template <int number, std::size_t x, std::size_t y, std::size_t... z>
struct Axes {
  static constexpr int input = number;

  template <class S, mlc::Signal signal>
  using Sources =
      std::conditional_t<(signal >= mlc::Signal::V), List<Source<S, x>, Source<S, y>, Source<S, z>...>,
                         List<Source<S, signal == mlc::Signal::X   ? x
                                        : signal == mlc::Signal::Y ? y
                                                                   : (z + ... + 0)>>>;
};

template <class S, class Input, mlc::Signal signal, mlc::Kind statistic, bool absolute, FilterChoice filter>
struct Feature : Node {
  static constexpr const char* kind = "feature";
  /// What tells it from other features, for the host and for placement.
  static constexpr int traits[] = {absolute,       static_cast<int>(statistic),
                                   Input::input,   static_cast<int>(signal),
                                   filter.type,    filter.bits[0],
                                   filter.bits[1], filter.bits[2],
                                   filter.bits[3], filter.bits[4]};
  using Owner = S;
  using Value = float;
  using Inputs = typename Input::template Sources<S, signal>;
  using Cadence = Window<S>;
  using RestartsWith = S;
  static constexpr std::size_t max_per_tick(std::size_t first, auto...) { return first; }

  struct Plain {
    mlc::Feature<statistic, signal, absolute> feature;
    static mlc::Filter* stage() { return nullptr; }
  };
  struct Filtered : Plain {
    mlc::Filter section = filter.make();
    mlc::Filter* stage() { return &section; }
  };
  using State = std::conditional_t<filter.type == 0, Plain, Filtered>;

  template <class Tick>
  SENSORLOOM_FLATTEN static void run(Tick&, State& state, auto& out, auto&... in) {
    // A norm takes every axis, with 0 for one that the sensor lacks. Any other signal takes one.
    const float axes[3] = {in.last()...};
    constexpr bool is_norm = signal >= mlc::Signal::V;
    const auto window = static_cast<std::uint8_t>(Tick::config().*S::Traits::window);
    const float factor = S::Traits::factors[Input::input];
    const auto value =
        state.feature.push(window, axes[0], axes[is_norm], axes[2 * is_norm], factor, state.stage());
    if (value) out.push(*value);
  }
};

}  // namespace sensorloom::flow::detail
