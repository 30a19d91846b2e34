// Runs an application, one tick at a time.
#pragma once

#include <sensorloom/flow/prologue.hpp>

#include <new>
#include <sensorloom/flow/application.hpp>
#include <sensorloom/flow/schedule.hpp>

namespace sensorloom::flow {

/// Runs an application on samples that you supply. To run it on drivers, use `live` instead. Give
/// `SENSORLOOM_APPLICATION` as `Application`. All state is static, so each application has only one graph.
template <class Application, const auto& placement = detail::unplaced>
class Graph {
 public:
  using Schedule = detail::Schedule<Application, placement>;

  /// Runs every node that one sample reaches. The first argument is the sensor's label.
  /// @param sample The values, in the sources' own units.
  /// @param time_us The time of the sample, in microseconds.
  /// @param sink Is called with each output value.
  /// @param results If trees run inside the sensor, their result registers on the tick that ends a window.
  /// Otherwise it is null.
  /// @pre No other tick of this application may be running, in another thread or in an interrupt.
  template <class S, class Sink>
  SENSORLOOM_FLATTEN static void tick(S, const typename S::Sample& sample, std::uint64_t time_us, Sink&& sink,
                                      const std::uint8_t* results = nullptr) {
    Tick<S, Sink> tick{sample, time_us, sink, results};
    run_all<S>(tick, Nodes{});
  }

  /// Runs every node that one tick of a timer reaches. The caller decides when the timer is due.
  template <std::derived_from<detail::AnyTimer> T, class Sink>
  SENSORLOOM_FLATTEN static void tick(T timer, std::uint64_t time_us, Sink&& sink) {
    tick(timer, detail::Nothing{}, time_us, sink, nullptr);
  }

  /// Returns the sensor's active configuration.
  template <class S>
  static constexpr const typename S::Configuration& config(S) {
    if constexpr (Schedule::template is_configured<S>) {
      return request_<S>.active;
    } else {
      return S::hux_setup.configuration;
    }
  }

  /// Call this after each tick. It calls `apply(sensor, configuration, allowed)` for each sensor whose
  /// configurator asks for a change. `apply` must return whether the sensor now has that configuration.
  /// If it returns false, the next call offers the configuration again, unless the part does not allow it.
  template <class Apply>
  static void settle(Apply&& apply) {
    Schedule::Sensors::each([&]<class S>(S sensor) {
      if constexpr (Schedule::template is_configured<S>) {
        auto& [active, wanted, out_of_range] = request_<S>;
        if (!out_of_range && active == wanted) return;
        const bool allowed = !std::exchange(out_of_range, false) && S::Traits::valid(wanted);
        if (apply(sensor, std::as_const(wanted), allowed) && allowed) {
          if constexpr (S::Traits::has_mlc) {
            if (!S::Traits::same_windows(active, wanted)) restart_window(sensor);
          }
          active = wanted;
        } else if (!allowed) {
          wanted = active;
        }
      }
    });
  }

  /// Drops the sensor's unfinished window, and starts its features afresh.
  template <class S>
  static void restart_window(S) {
    Nodes::each([]<class N>(N) {
      if constexpr (std::is_same_v<typename Placed<N>::RestartsWith, S>) reset_node<N>();
    });
  }

  /// Puts every node and configuration back as they were at the start.
  static void reset() {
    Nodes::each([]<class N>(N) { reset_node<N>(); });
    Schedule::Sensors::each([]<class S>(S) {
      if constexpr (Schedule::template is_configured<S>) request_<S> = {};
    });
  }

 private:
  using Nodes = typename Schedule::Nodes;
  template <class N>
  using Placed = typename Schedule::template Placed<N>;

  template <class S>
  struct Request {
    typename S::Configuration active = S::hux_setup.configuration, wanted = active;
    bool out_of_range = false;
  };

  template <class N>
  struct Kept {
    typename Placed<N>::State value{};
  };

  // One variable each, so that a state which starts as zeros takes no flash.
  template <class N>
  static inline Kept<N> state_{};
  template <class S>
  static inline Request<S> request_{};

  /// What a node's step can see.
  template <class S, class Sink>
  struct Tick {
    const typename S::Sample& sample;
    std::uint64_t time_us;
    Sink& sink;
    const std::uint8_t* results;

    template <class N>
    static constexpr std::size_t readers = Schedule::template readers<N>;
    template <class Target>
    static Request<Target>& request() {
      return request_<Target>;
    }
    static constexpr const auto& config() { return Graph::config(S{}); }
    template <class Sensor>
    static constexpr bool is_configured = Schedule::template is_configured<Sensor>;
    template <class Sensor>
    static constexpr float rate_of() {
      return Schedule::template tick_rate<Sensor>(Graph::config(Sensor{}));
    }
  };

  template <class N, class S>
  struct Cell {
    typename Schedule::template SlotOf<N, S>&& slot;
  };
  template <class S, class... All>
  struct Slots : Cell<All, S>... {};

  template <class S, class... All>
  SENSORLOOM_FLATTEN static void run_all(auto& tick, detail::List<All...>) {
    // Separate objects: were they one, a single slot that has to be in memory would take all the others with
    // it.
    run_in(tick, Slots<S, All...>{{typename Schedule::template SlotOf<All, S>()}...});
  }

  template <class S, class... All>
  SENSORLOOM_FLATTEN static void run_in([[maybe_unused]] auto& tick,
                                        [[maybe_unused]] Slots<S, All...>&& slots) {
    (run_one<All, S>(tick, slots, typename Placed<All>::Inputs{}), ...);
  }

  template <class N, class S, class... In>
  SENSORLOOM_FLATTEN static void run_one([[maybe_unused]] auto& tick, [[maybe_unused]] auto& slots,
                                         detail::List<In...>) {
    if constexpr (Schedule::template InTick<N, S>::runs) {
      auto& out = static_cast<Cell<N, S>&>(slots).slot;
      constexpr bool is_watched = requires { tick.sink.entering(N{}); };
      if constexpr (is_watched) tick.sink.entering(N{});
      Placed<N>::run(tick, state_<N>.value, out, static_cast<Cell<In, S>&>(slots).slot...);
      if constexpr (is_watched) tick.sink.emitted(N{}, out);
    }
  }

  template <class N>
  static void reset_node() {
    state_<N>.~Kept();
    ::new (static_cast<void*>(&state_<N>)) Kept<N>{};
  }
};

}  // namespace sensorloom::flow

#include <sensorloom/flow/epilogue.hpp>
