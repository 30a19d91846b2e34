// Decides, while compiling, which nodes run, in which order, and how many values each can emit in a tick.
#pragma once

#include <sensorloom/flow/placement.hpp>
#include <sensorloom/flow/processing.hpp>
#include <sensorloom/flow/sensor.hpp>
#include <sensorloom/flow/slot.hpp>

namespace sensorloom::flow::detail {

template <class Application, const auto& placement>
struct Schedule {
  /// What runs for a node: itself, unless it is a tree that the sensor runs.
  template <class N>
  using Step = typename decltype(step_for<Application, N, placement>())::type;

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
      return walk(Join<decltype(walk(seen, typename Step<N>::Inputs{})), List<N>>{}, List<Rest...>{});
    }
  }

  using Roots = Join<OfKind<AnyReport, Application>, OfKind<AnyConfigure, Application>>;
  using Needed = decltype(walk(List<>{}, Roots{}));
  /// The nodes that an output or a configurator depends on, in the order of their declarations.
  using Nodes = decltype(walk(List<>{}, Common<Application, Needed>{}));
  using Sensors = OfKind<AnySensor, Application>;

  template <class... All>
  static Join<typename Step<All>::Inputs...> inputs_of(List<All...>);
  using AllInputs = decltype(inputs_of(Nodes{}));
  template <class N>
  static constexpr std::size_t readers = AllInputs::template count<N>;

  /// What node `N` can do in a tick of sensor `S`.
  template <class N, class S, class Inputs = typename Step<N>::Inputs>
  struct Load;
  template <class N, class S>
  struct Load<N, S, List<>> {
    static constexpr std::size_t most = requires { requires std::is_same_v<typename Step<N>::Owner, S>; };
    static constexpr bool lends = false;
  };
  template <class N, class S, class... In>
  struct Load<N, S, List<In...>> {
    static constexpr std::size_t most = Step<N>::most(Load<In, S>::most...);
    static constexpr bool lends = Step<N>::lends(Load<In, S>::most...);
    static_assert(most <= 1024, "merges must not bring one node more than 1024 values in a tick");
  };

  template <class N, class S>
  using SlotOf = Slot<ValueOf<N>, Load<N, S>::most, Load<N, S>::lends>;

  /// For each source of sensor `S`, whether any node reads it.
  template <class S>
  static constexpr auto sources_used = []<std::size_t... I>(std::index_sequence<I...>) {
    return std::array<bool, sizeof...(I)>{Nodes::template has<Source<S, I>>...};
  }
  (std::make_index_sequence<std::size(S::Traits::sources)>{});

  template <class S>
  static constexpr bool needs_samples = sources_used<S> != decltype(sources_used<S>){};

  /// The sources that set the pace of its ticks: those in use, or the first if only its time is.
  template <class S>
  static constexpr auto pacing = needs_samples<S> ? sources_used<S> : decltype(sources_used<S>){true};

  template <class S>
  static constexpr bool is_configured = []<class... All>(List<All...>) {
    return (std::is_same_v<typename All::Target, S> || ...);
  }(OfKind<AnyConfigure, Nodes>{});
};

}  // namespace sensorloom::flow::detail
