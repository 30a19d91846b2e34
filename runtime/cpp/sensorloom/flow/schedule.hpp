// Decides, while compiling, which nodes run, in which order, and how many values each can emit in a tick.
#pragma once

#include <sensorloom/flow/pace.hpp>
#include <sensorloom/flow/placement.hpp>
#include <sensorloom/flow/processing.hpp>
#include <sensorloom/flow/sensor.hpp>
#include <sensorloom/flow/slot.hpp>
#include <sensorloom/flow/timer.hpp>

namespace sensorloom::flow::detail {

template <class Application, const auto& placement>
struct Schedule {
  /// What runs for a node: itself, unless it is a tree that the sensor runs.
  template <class N>
  using Placed = typename decltype(node_for<Application, N, placement>())::type;

  template <class Seen>
  static auto walk(Seen seen, List<>) {
    return seen;
  }

  /// Adds nodes to `Seen`, each after its inputs.
  template <class Seen, class N, class... Rest>
  static auto walk(Seen seen, List<N, Rest...>) {
    if constexpr (Seen::template has<N>) {
      return walk(seen, List<Rest...>{});
    } else {
      return walk(Join<decltype(walk(seen, typename Placed<N>::Inputs{})), List<N>>{}, List<Rest...>{});
    }
  }

  using Roots = Join<OfKind<AnyReport, Application>, OfKind<AnyConfigure, Application>>;
  using Needed = decltype(walk(List<>{}, Roots{}));
  /// The nodes that an output or a configurator depends on, in the order of their declarations.
  using Nodes = decltype(walk(List<>{}, Common<Application, Needed>{}));
  using Sensors = OfKind<AnySensor, Application>;
  using Timers = OfKind<AnyTimer, Nodes>;

  template <class... All>
  static Join<typename Placed<All>::Inputs...> inputs_of(List<All...>);
  using AllInputs = decltype(inputs_of(Nodes{}));
  template <class N>
  static constexpr std::size_t readers = AllInputs::template count<N>;

  /// What node `N` can do in a tick of `S`, which is a sensor or a timer.
  template <class N, class S, class Inputs = typename Placed<N>::Inputs>
  struct InTick;
  template <class N, class S>
  struct InTick<N, S, List<>> {
    static constexpr bool runs = std::is_same_v<typename TickerOfLeaf<Placed<N>>::type, S>;
    static constexpr std::size_t max_per_tick = runs;
    static constexpr bool emits_reference = false;
  };
  template <class N, class S, class... In>
  struct InTick<N, S, List<In...>> {
    static constexpr bool runs = ((InTick<In, S>::max_per_tick > 0) || ...);
    static constexpr std::size_t max_per_tick = Placed<N>::max_per_tick(InTick<In, S>::max_per_tick...);
    static constexpr bool emits_reference = Placed<N>::emits_reference(InTick<In, S>::max_per_tick...);
    static_assert(max_per_tick <= 1024,
                  "the merges in this application could send one node more than 1024 values in a tick, which "
                  "is the limit");
  };

  template <class N, class S>
  using SlotOf = Slot<ValueOf<N>, InTick<N, S>::max_per_tick, InTick<N, S>::emits_reference>;

  /// For each source of sensor `S`, whether the run reads it.
  template <class S>
  static constexpr auto sources_used = []<std::size_t... I>(std::index_sequence<I...>) {
    return sources_to_read<S, placement, Nodes::template has<Source<S, I>>...>();
  }
  (std::make_index_sequence<std::size(S::Traits::sources)>{});

  template <class S>
  static constexpr bool needs_samples = sources_used<S> != decltype(sources_used<S>){};

  /// The sources that set the pace of its ticks: those in use, or the first if only its time is.
  template <class S>
  static constexpr auto pacing = needs_samples<S> ? sources_used<S> : decltype(sources_used<S>){true};

  /// Its ticks a second: the fastest rate among those sources, or 0 if none is running or stated.
  template <class S>
  static constexpr float tick_rate(const typename S::Configuration& config) {
    float fastest = 0;
    for (std::size_t index = 0; index < pacing<S>.size(); ++index) {
      const float rate = pacing<S>[index] ? S::Traits::limits(index, config).rate : 0;
      if (rate > fastest) fastest = rate;
    }
    return fastest;
  }

  template <class S>
  static constexpr bool is_configured = []<class... All>(List<All...>) {
    return (std::is_same_v<typename All::Target, S> || ...);
  }(OfKind<AnyConfigure, Nodes>{});
};

}  // namespace sensorloom::flow::detail
