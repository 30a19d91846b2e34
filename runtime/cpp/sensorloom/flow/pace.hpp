// How often a node emits, where that is a fixed share of the ticks of one sensor or timer.
// runtime/typescript has the same rules, in flow/pace.ts.
#pragma once

#include <sensorloom/flow/node.hpp>

namespace sensorloom::flow::detail {

struct Pace {
  /// The node emits once in this many ticks or windows. It is 0 if the node has no fixed pace.
  std::int64_t stride = 0;
  /// How many have passed when it first emits, or 0 if that depends on another input.
  std::int64_t first = 0;
  /// Whether it counts the sensor's feature windows rather than its ticks.
  bool is_windowed = false;
};

/// The pace of `zip_latest` or `combine_latest`, whose inputs all follow one sensor or timer.
constexpr Pace joint_pace(bool waits, std::initializer_list<Pace> inputs) {
  Pace joint = *inputs.begin();
  // Inputs that take turns would make combine_latest emit for each of them.
  const bool must_coincide = !waits && joint.stride > 1 && inputs.size() > 1;
  for (const Pace& input : inputs) {
    if (input.stride != joint.stride || input.is_windowed != joint.is_windowed) return {};
    const bool is_known = input.first > 0 && joint.first > 0;
    if (must_coincide && !(is_known && (input.first - joint.first) % joint.stride == 0)) return {};
    joint.first = !is_known ? 0 : input.first > joint.first ? input.first : joint.first;
  }
  return joint;
}

template <class N>
struct TickerOfLeaf {
  using type = N;
};
template <class N>
requires requires { typename N::Owner; }
struct TickerOfLeaf<N> {
  using type = typename N::Owner;
};

/// `Ticker` is the sensor or timer whose ticks `pace` counts.
template <class N, class Inputs = typename N::Inputs>
struct PaceOf {
  using Ticker = typename TickerOfLeaf<N>::type;
  static constexpr Pace pace{1, 1};
};

template <class N, class Lead, class... Others>
struct PaceOf<N, List<Lead, Others...>> {
  using Ticker = typename PaceOf<Lead>::Ticker;
  static constexpr Pace pace = [] {
    constexpr std::string_view kind = N::kind;
    Pace lead = PaceOf<Lead>::pace;
    if (kind == "filter" || kind == "on_change" || (kind == "merge" && sizeof...(Others) > 0)) return Pace{};
    if (kind == "zip_latest" || kind == "combine_latest") {
      if (!all_same<Ticker, typename PaceOf<Others>::Ticker...>) return Pace{};
      return joint_pace(kind == "zip_latest", {lead, PaceOf<Others>::pace...});
    }
    if (kind == "feature") lead.is_windowed = true;
    if (kind == "with_latest") lead.first = 0;
    if constexpr (kind == "buffer") {
      if (lead.first > 0) lead.first += lead.stride * static_cast<std::int64_t>(N::size - 1);
      lead.stride *= static_cast<std::int64_t>(N::hop);
    }
    return lead;
  }();
};

}  // namespace sensorloom::flow::detail
