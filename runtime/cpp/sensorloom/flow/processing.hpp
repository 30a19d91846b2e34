// The nodes that run the application's own code.
#pragma once

#include <sensorloom/flow/node.hpp>
#include <sensorloom/flow/output.hpp>

namespace sensorloom::flow::detail {

template <class Result>
constexpr auto checked_result() {
  constexpr bool returns = !std::is_void_v<Result>;
  constexpr bool copyable = std::is_trivially_copyable_v<Result>;
  static_assert(returns, "a processing node must return a value");
  static_assert(!returns || copyable,
                "the result of a processing node must be trivially copyable: use std::array, hux::tuple and "
                "hux::string in place of std::vector, std::tuple and std::string");
  static_assert(!std::is_pointer_v<Result>, "the result of a processing node must not be a pointer");
  return std::type_identity<std::conditional_t<copyable, Result, float>>{};
}

/// `Body::hux_run` takes the input and the state.
template <class Body, class Kept, class In>
struct Processing : OneForOne<In> {
  static constexpr const char* kind = std::is_same_v<Kept, Nothing> ? "map" : "stateful";
  using State = Kept;
  using Result = decltype(Body::hux_run(std::declval<ValueOf<In>&>(), std::declval<State&>()));
  using Value = typename decltype(checked_result<Result>())::type;

  template <class Tick>
  SENSORLOOM_FLATTEN static void run(Tick&, State& state, auto& out, auto& in) {
    in.each([&](ValueOf<In>& value) SENSORLOOM_FLATTEN {
      // The body may change its input, as in sorting a buffer, and no other reader must see that.
      constexpr bool is_its_own = Tick::template readers<In> == 1 && !In::reuses_emitted;
      std::conditional_t<is_its_own, ValueOf<In>&, ValueOf<In>> input = value;
      if constexpr (std::is_same_v<Result, Value>) out.push(Body::hux_run(input, state));
    });
  }
};

/// Passes on the values for which `Body::hux_run` returns true.
template <class Body, class In>
struct Selection : Selecting<In> {
  static constexpr const char* kind = "filter";
  using Result = decltype(Body::hux_run(std::declval<ValueOf<In>&>(), std::declval<Nothing&>()));
  static constexpr bool is_test = std::is_constructible_v<bool, Result>;
  static_assert(is_test, "a filter must return true or false");

  SENSORLOOM_FLATTEN static void run(auto&, Nothing& state, auto& out, auto& in) {
    in.each([&](const ValueOf<In>& value) SENSORLOOM_FLATTEN {
      // The body may change its input, but the value goes on as it came.
      ValueOf<In> input = value;
      if constexpr (is_test) {
        if (Body::hux_run(input, state)) out.push(value);
      }
    });
  }
};

/// A string literal as a template argument.
template <std::size_t size>
struct Literal {
  constexpr Literal(const char (&given)[size]) {
    for (std::size_t at = 0; at < size; ++at) text[at] = given[at];
  }
  char text[size]{};
};

/// Makes each value of `In` an output value, for HUX_REPORT.
template <Literal name, Literal file, int line, class Schema, class In>
struct Naming : OneForOne<In> {
  static constexpr const char* kind = "map";
  static constexpr const char* block_name = "naming";
  static constexpr Origin origin{name.text, file.text, line};
  using Value = Output<decltype(Schema::of(std::declval<ValueOf<In>>()))>;

  SENSORLOOM_FLATTEN static void run(auto&, Nothing&, auto& out, auto& in) {
    in.each([&](const ValueOf<In>& value) SENSORLOOM_FLATTEN {
      out.push(Value{name.text, Schema::of(value)});
    });
  }
};

struct AnyReport {};

/// Hands each value to the sink.
template <class In>
struct Report : Node, AnyReport {
  static constexpr const char* kind = "output";
  using Value = Nothing;
  using Inputs = List<In>;
  static constexpr std::size_t max_per_tick(std::size_t input) { return input; }

  SENSORLOOM_FLATTEN static void run(auto& tick, State&, auto& out, auto& in) {
    in.each([&](const ValueOf<In>& value) SENSORLOOM_FLATTEN {
      with_output(value, tick.sink);
      out.push(Nothing{});
    });
  }
};

template <class T>
constexpr auto report(const T&) {
  constexpr bool is_reportable = requires { requires is_output<ValueOf<T>>; };
  static_assert(
      is_reportable,
      "HUX_REGISTER_OUTPUT needs a node that returns an output value, made with HUX_DECLARE_OUTPUT_VALUE");
  return ListIf<is_reportable, Report<T>>{};
}

}  // namespace sensorloom::flow::detail
