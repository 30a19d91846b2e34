// The five kinds of channel.
#pragma once

#include <sensorloom/flow/compare.hpp>
#include <sensorloom/flow/node.hpp>

namespace sensorloom::flow::detail {

template <class... In>
struct Merge : Node {
  static constexpr bool is_uniform = all_same<ValueOf<In>...>;
  // Two Objects may have different members, and two Strings different lengths.
  static constexpr bool is_mixed =
      !is_uniform && ((is_object_output<ValueOf<In>> && ...) || (is_string_output<ValueOf<In>> && ...));
  static_assert(is_uniform || is_mixed, "the inputs of a merge channel must all have the same type");

  static constexpr const char* kind = "merge";
  using Value = std::conditional_t<is_mixed, OneOf<ValueOf<In>...>, ValueOf<First<In...>>>;
  using Inputs = List<In...>;
  using Cadence = SharedCadence<In...>;
  static constexpr std::size_t max_per_tick(auto... inputs) { return (inputs + ...); }

  SENSORLOOM_FLATTEN static void run(auto&, State&, auto& out, auto&... in) {
    const auto pass = [&](const auto& value) SENSORLOOM_FLATTEN {
      if constexpr (is_uniform) {
        out.push(value);
      } else if constexpr (is_mixed) {
        with_output(value, [&](const auto& output) { out.push(Value(output)); });
      }
    };
    (in.each(pass), ...);
  }
};

/// `zip_latest` if it `waits` for every input to be new, else `combine_latest`.
template <bool waits, class... In>
struct Latest : Node {
  static constexpr const char* kind = waits ? "zip_latest" : "combine_latest";
  using Value = inplace::tuple<ValueOf<In>...>;
  using Inputs = List<In...>;
  using Cadence = SharedCadence<In...>;
  static constexpr std::size_t max_per_tick(auto... inputs) { return (inputs + ...) > 0; }

  struct Held {
    inplace::tuple<Uninitialized<ValueOf<In>>...> values;
    bool present[sizeof...(In)]{};
  };
  // Inputs that always come together need not be kept.
  using State = std::conditional_t<std::is_void_v<Cadence>, Held, Nothing>;

  SENSORLOOM_FLATTEN static void run(auto&, State& state, auto& out, auto&... in) {
    if constexpr (std::is_void_v<Cadence>) {
      if ((in.size() + ...) != 0) hold(state, out, std::index_sequence_for<In...>{}, in...);
    } else if (((in.size() != 0) && ...)) {
      out.push(Value(in.last()...));
    }
  }

  template <std::size_t... I>
  SENSORLOOM_FLATTEN static void hold(Held& held, auto& out, std::index_sequence<I...>, auto&... in) {
    ((in.size() != 0 ? (inplace::get<I>(held.values).set(in.last()), void(held.present[I] = true)) : void()),
     ...);
    if (!(held.present[I] && ...)) return;
    out.push(Value(inplace::get<I>(held.values).value...));
    if constexpr (waits) ((held.present[I] = false), ...);
  }
};

template <class In>
struct OnChange : Node {
  static constexpr const char* kind = "on_change";
  using Value = ValueOf<In>;
  using Inputs = List<In>;
  static constexpr std::size_t max_per_tick(std::size_t input) { return input; }

  struct State {
    Uninitialized<Value> last;
    bool started = false;
  };

  SENSORLOOM_FLATTEN static void run(auto&, State& state, auto& out, auto& in) {
    in.each([&](const Value& value) SENSORLOOM_FLATTEN {
      if (state.started && !detail::differs(state.last.value, value)) return;
      state.started = true;
      state.last.set(value);
      out.push(value);
    });
  }
};

template <std::size_t length, class In>
struct Buffer : Node {
  static_assert(length > 0, "a buffer must hold at least one value");
  static constexpr const char* kind = "buffer";
  using Value = std::array<ValueOf<In>, length>;
  using Inputs = List<In>;
  static constexpr std::size_t size = length;
  // With more values in a tick, a full buffer could be overwritten before its readers run.
  static constexpr bool emits_reference(std::size_t input) { return input == 1; }
  static constexpr std::size_t max_per_tick(std::size_t input) { return (input + length - 1) / length; }

  struct State {
    std::size_t count = 0;
    Uninitialized<Value> values;
  };

  SENSORLOOM_FLATTEN static void run(auto&, State& state, auto& out, auto& in) {
    in.each([&](const ValueOf<In>& value) SENSORLOOM_FLATTEN {
      const std::size_t count = state.count;
      store(&state.values.value[count], value);
      state.count = count + 1;
      if (count + 1 < length) return;
      state.count = 0;
      out.push(state.values.value);
    });
  }
};

/// What the second argument of HUX_DECLARE_CHANNEL names.
namespace channel {

template <template <class...> class Kind>
struct OfMany {
  template <class... In>
  static constexpr auto of(const In&...) {
    static_assert(sizeof...(In) > 0, "a channel needs at least one input");
    if constexpr (sizeof...(In) > 0)
      return Kind<AsNode<In>...>{};
    else
      return Refused{};
  }
};

template <template <class> class Kind>
struct OfOne {
  template <class... In>
  static constexpr auto of(const In&...) {
    static_assert(sizeof...(In) == 1, "on_change and buffer take exactly one input");
    return Kind<AsNode<First<In..., Refused>>>{};
  }
};

template <class... In>
using Zip = Latest<true, In...>;
template <class... In>
using Combine = Latest<false, In...>;

template <std::size_t length>
struct Sized {
  template <class In>
  using Kind = Buffer<length, In>;
};

using merge = OfMany<Merge>;
using zip_latest = OfMany<Zip>;
using combine_latest = OfMany<Combine>;
using on_change = OfOne<OnChange>;
template <std::size_t length>
using buffer = OfOne<Sized<length>::template Kind>;

}  // namespace channel
}  // namespace sensorloom::flow::detail
