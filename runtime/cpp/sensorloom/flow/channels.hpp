// The channels, which route values and run none of the application's code.
#pragma once

#include <sensorloom/flow/buffer.hpp>
#include <sensorloom/flow/compare.hpp>
#include <sensorloom/flow/node.hpp>

namespace sensorloom::flow::detail {

template <class... In>
struct Merge : Node {
  static constexpr bool is_uniform = all_same<ValueOf<In>...>;
  // Two Objects may have different members, and two Strings or arrays different lengths.
  static constexpr bool is_mixed =
      !is_uniform && ((is_object_output<ValueOf<In>> && ...) || (is_string_output<ValueOf<In>> && ...) ||
                      (is_array_output<ValueOf<In>> && ...));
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

/// The latest value of each input.
template <class... In>
class Held {
 public:
  SENSORLOOM_FLATTEN void take(auto&... in) { take_each(Indices{}, in...); }
  SENSORLOOM_FLATTEN bool is_complete() const { return is_complete(Indices{}); }
  SENSORLOOM_FLATTEN void forget() { forget(Indices{}); }

  /// A tuple of the `leading` values and then these. It must be complete.
  template <class Tuple>
  SENSORLOOM_FLATTEN Tuple make(const auto&... leading) const {
    return make_from<Tuple>(Indices{}, leading...);
  }

 private:
  using Indices = std::index_sequence_for<In...>;

  template <std::size_t... I>
  SENSORLOOM_FLATTEN void take_each(std::index_sequence<I...>, auto&... in) {
    ((in.size() != 0 ? (inplace::get<I>(values_).set(in.last()), void(present_[I] = true)) : void()), ...);
  }
  template <std::size_t... I>
  SENSORLOOM_FLATTEN bool is_complete(std::index_sequence<I...>) const {
    return (present_[I] && ...);
  }
  template <std::size_t... I>
  SENSORLOOM_FLATTEN void forget(std::index_sequence<I...>) {
    ((present_[I] = false), ...);
  }
  template <class Tuple, std::size_t... I>
  SENSORLOOM_FLATTEN Tuple make_from(std::index_sequence<I...>, const auto&... leading) const {
    return Tuple(leading..., inplace::get<I>(values_).value...);
  }

  inplace::tuple<Uninitialized<ValueOf<In>>...> values_;
  bool present_[sizeof...(In)]{};
};

/// `zip_latest` if it `waits` for every input to be new, else `combine_latest`.
template <bool waits, class... In>
struct Latest : Node {
  static constexpr const char* kind = waits ? "zip_latest" : "combine_latest";
  using Value = inplace::tuple<ValueOf<In>...>;
  using Inputs = List<In...>;
  using Cadence = SharedCadence<In...>;
  static constexpr std::size_t max_per_tick(auto... inputs) { return (inputs + ...) > 0; }

  // Inputs that always come together need not be kept.
  using State = std::conditional_t<std::is_void_v<Cadence>, Held<In...>, Nothing>;

  SENSORLOOM_FLATTEN static void run(auto&, State& state, auto& out, auto&... in) {
    if constexpr (std::is_void_v<Cadence>) {
      if ((in.size() + ...) == 0) return;
      state.take(in...);
      if (!state.is_complete()) return;
      out.push(state.template make<Value>());
      if constexpr (waits) state.forget();
    } else if (((in.size() != 0) && ...)) {
      out.push(Value(in.last()...));
    }
  }
};

template <class In>
struct OnChange : Selecting<In> {
  static constexpr const char* kind = "on_change";
  using Value = ValueOf<In>;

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

/// Emits each value of `Lead` in a tuple with the latest values of `Others`.
template <class... In>
struct WithLatest;
template <class Lead, class... Others>
struct WithLatest<Lead, Others...> : Node {
  static_assert(sizeof...(Others) > 0, "with_latest needs at least two inputs");
  static constexpr const char* kind = "with_latest";
  using Value = inplace::tuple<ValueOf<Lead>, ValueOf<Others>...>;
  using Inputs = List<Lead, Others...>;
  using State = Held<Others...>;
  static constexpr std::size_t max_per_tick(std::size_t lead, auto...) { return lead; }

  SENSORLOOM_FLATTEN static void run(auto&, State& held, auto& out, auto& lead, auto&... others) {
    held.take(others...);
    if (!held.is_complete()) return;
    lead.each([&](const ValueOf<Lead>& value)
                  SENSORLOOM_FLATTEN { out.push(held.template make<Value>(value)); });
  }
};

template <class In>
struct Timed : OneForOne<In> {
  static constexpr const char* kind = "timed";
  using Value = inplace::tuple<ValueOf<In>, std::uint64_t>;

  SENSORLOOM_FLATTEN static void run(auto& tick, Nothing&, auto& out, auto& in) {
    in.each([&](const ValueOf<In>& value)
                SENSORLOOM_FLATTEN { out.push(Value(value, tick.time_us / 1000)); });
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
    static_assert(sizeof...(In) == 1, "timed, on_change and buffer take exactly one input");
    return Kind<AsNode<First<In..., Refused>>>{};
  }
};

template <class... In>
using Zip = Latest<true, In...>;
template <class... In>
using Combine = Latest<false, In...>;

template <std::size_t length, std::size_t hop>
struct Sized {
  template <class In>
  using Kind = std::conditional_t<hop == length, Buffer<length, In>, SlidingBuffer<length, hop, In>>;
};

// These are values and not types, so that a macro can take `buffer<3, 2>` and the inputs as one list.
inline constexpr OfMany<Merge> merge;
inline constexpr OfMany<Zip> zip_latest;
inline constexpr OfMany<Combine> combine_latest;
inline constexpr OfMany<WithLatest> with_latest;
inline constexpr OfOne<OnChange> on_change;
inline constexpr OfOne<Timed> timed;
template <std::size_t length, std::size_t hop = length>
inline constexpr OfOne<Sized<length, hop>::template Kind> buffer{};

template <class Kind, class... In>
auto make(const Kind&, const In&... inputs) -> decltype(Kind::of(inputs...));

}  // namespace channel
}  // namespace sensorloom::flow::detail
