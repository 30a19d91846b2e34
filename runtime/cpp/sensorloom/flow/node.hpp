// What every node of a graph has in common. A node is an empty type with these members:
//   Value            The type that it emits.
//   Inputs           A List of the nodes that it reads.
//   Cadence          A type shared by nodes that emit on exactly the same ticks, or void if it has its own.
//   State            What it keeps between ticks.
//   max_per_tick(…)  The most values that it emits in a tick, given that number for each input.
//   run(…)           What it does in a tick.
#pragma once

#include <sensorloom/flow/inplace.hpp>
#include <sensorloom/flow/list.hpp>

namespace sensorloom::flow::detail {

struct Nothing {};

/// A declaration's label and place in the application's source.
struct Origin {
  const char* label = "";
  const char* file = "";
  int line = 0;
};

struct Node {
  using Cadence = void;
  using State = Nothing;
  /// The sensor whose reconfiguration resets the state, if any.
  using RestartsWith = void;
  /// Whether its readers get a reference into its state, to save a copy.
  static constexpr bool emits_reference(auto...) { return false; }
  /// Whether such a reference shows values that it will emit again, so that no reader may change them.
  static constexpr bool reuses_emitted = false;
  static constexpr Origin origin{};
  /// Which signal block it is, if any, and whether that takes its rate from upstream. Only reports use these.
  static constexpr const char* block_name = "";
  static constexpr bool follows_rate = false;
};

template <class T>
concept IsNode = std::is_base_of_v<Node, T>;

template <class N>
using ValueOf = typename N::Value;

template <class N>
using CadenceOf = std::conditional_t<std::is_void_v<typename N::Cadence>, N, typename N::Cadence>;

template <class... Nodes>
using SharedCadence = std::conditional_t<all_same<CadenceOf<Nodes>...>, CadenceOf<First<Nodes...>>, void>;

/// The base of a node that emits one value for each value of its input.
template <class In>
struct OneForOne : Node {
  using Inputs = List<In>;
  using Cadence = CadenceOf<In>;
  static constexpr std::size_t max_per_tick(std::size_t input) { return input; }
};

/// The base of a node that passes on some of its input's values.
template <class In>
struct Selecting : Node {
  using Value = ValueOf<In>;
  using Inputs = List<In>;
  static constexpr std::size_t max_per_tick(std::size_t input) { return input; }
};

/// Stands in for a node that was refused, so that one mistake gives one error.
struct Refused : Node {
  using Value = float;
  using Inputs = List<>;
};

template <class T>
constexpr auto as_node() {
  static_assert(IsNode<T>,
                "an input must be a source such as imu.get_accX(), a channel or a processing node");
  return std::conditional_t<IsNode<T>, T, Refused>{};
}

template <class T>
using AsNode = decltype(as_node<std::remove_cvref_t<T>>());

template <class T>
SENSORLOOM_FLATTEN inline void store(T* place, const T& value) {
  if constexpr (std::is_scalar_v<T>) {
    *place = value;
  } else {
    // Not an assignment, which a struct with a const member lacks.
    __builtin_memcpy(static_cast<void*>(place), &value, sizeof(T));
  }
}

/// Holds a value that may not have come yet. It starts as zeros, and so takes no flash.
template <class T>
union Uninitialized {
  constexpr Uninitialized() : empty() {}
  SENSORLOOM_FLATTEN void set(const T& next) { store(&value, next); }

  Nothing empty;
  T value;
};

}  // namespace sensorloom::flow::detail
