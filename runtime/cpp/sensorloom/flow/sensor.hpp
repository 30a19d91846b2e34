// Sensors, their sources and their configurators. `Traits` is the FlowTraits of a part's generated Huxon
// header.
#pragma once

#include <sensorloom/flow/node.hpp>
#include <sensorloom/setting.hpp>
#include <vector>

#ifdef SENSORLOOM_APPLICATION_FILE
#include <sensorloom/flow/simulation/built_choice.hpp>
#endif

namespace sensorloom::flow::detail {

struct AnySensor {};

template <class PartTraits>
struct Sensor : AnySensor {
  using Traits = PartTraits;
  using Sample = typename Traits::Sample;
  using Configuration = typename Traits::Configuration;
};

/// A node without inputs, which runs on every tick of one sensor.
template <class S>
struct Leaf : Node {
  using Owner = S;
  using Inputs = List<>;
  using Cadence = S;
};

/// The part's source number `position`.
template <class S, std::size_t position>
struct Source : Leaf<S> {
  static constexpr const char* kind = "source";
  static constexpr std::size_t index = position;
  using Value = float;

  SENSORLOOM_FLATTEN static void run(auto& tick, Nothing&, auto& out) {
    out.push(tick.sample.*S::Traits::sources[position].value);
  }
};

template <class S>
struct Timestamp : Leaf<S> {
  static constexpr const char* kind = "timestamp";
  using Value = std::uint64_t;

  SENSORLOOM_FLATTEN static void run(auto& tick, Nothing&, auto& out) { out.push(tick.time_us / 1000); }
};

/// What HUX_DECLARE_SIMULATION_DATA declares. Only a simulation calls `hux_load`, so firmware links no heap.
struct AnyData {};
struct NoData : AnyData {};

template <class T>
inline constexpr bool is_measurement_column = false;
template <class T>
inline constexpr bool is_measurement_column<std::vector<T>> = std::is_floating_point_v<T>;

template <class T>
inline constexpr bool is_time_column = false;
template <class T>
inline constexpr bool is_time_column<std::vector<T>> = std::is_integral_v<T>;

template <std::size_t measurements, class Table>
inline constexpr bool has_columns = false;
template <std::size_t measurements, class... Columns>
requires(sizeof...(Columns) ==
         measurements + 1) inline constexpr bool has_columns<measurements, inplace::tuple<Columns...>> =
    (is_measurement_column<Columns> + ...) == measurements
    && is_time_column<inplace::tuple_element_t<measurements, inplace::tuple<Columns...>>>;

template <class Loader, class Configuration>
struct Setup {
  using Data = Loader;
  Configuration configuration;
};

/// Reads the optional arguments of HUX_DECLARE_SENSOR, either of which may be `{}`.
template <class Traits, class Data = NoData, class Configuration = typename Traits::Configuration>
constexpr auto setup(const Data& = {}, const Configuration& configuration = {}) {
  constexpr bool is_own = std::is_same_v<Configuration, typename Traits::Configuration>;
  static_assert(is_own, "this configuration was declared for another part");
  static_assert(std::is_base_of_v<AnyData, Data>,
                "the third argument must be {} or a label from HUX_DECLARE_SIMULATION_DATA");
  if constexpr (requires { Data::hux_load(); }) Traits::template check_columns<decltype(Data::hux_load())>();
  Setup<Data, typename Traits::Configuration> result{};
  if constexpr (is_own) result.configuration = configuration;
  return result;
}

template <class Setting>
inline constexpr bool takes_fractions = false;
template <class Range>
inline constexpr bool takes_fractions<Real<Range>> = true;

/// The channel `In` chooses the part's setting number `position`.
template <class Traits, std::size_t position, class In>
struct Choice {
  using Setting = std::remove_reference_t<decltype(std::declval<typename Traits::Configuration&>().*
                                                   inplace::get<position>(Traits::settings))>;
  static constexpr bool is_typed = std::is_same_v<ValueOf<In>, Setting>;
  static constexpr bool fits = is_typed || (!std::is_enum_v<Setting> && std::is_integral_v<ValueOf<In>>) ||
                               (takes_fractions<Setting> && std::is_floating_point_v<ValueOf<In>>);
};

/// One step of a configurator's builder.
template <template <class...> class Builder, class Traits, std::size_t position, class In, class... Earlier>
constexpr auto choose() {
  using Next = Choice<Traits, position, AsNode<In>>;
  static_assert(
      Next::fits || !IsNode<In>,
      "this channel must produce values of the setting that it configures, from the part's `configs`");
#ifdef SENSORLOOM_APPLICATION_FILE
  static_cast<void>(&host::built_choice<Traits, position, AsNode<In>>);
#endif
  return Builder<Earlier..., Next>{};
}

template <class Traits, class... Choices>
struct Configurator {};

struct AnyConfigure {};

template <class S, class Choice>
struct Configure;

/// Notes what the application wants. Whoever runs the graph applies that after the tick.
template <class S, class Traits, std::size_t position, class In>
struct Configure<S, Choice<Traits, position, In>> : Node, AnyConfigure {
  static constexpr const char* kind = "configure";
  static constexpr std::size_t index = position;
  using Target = S;
  using Value = Nothing;
  using Inputs = List<In>;
  static constexpr std::size_t max_per_tick(std::size_t input) { return input > 0; }

  template <class Tick>
  SENSORLOOM_FLATTEN static void run(Tick&, State&, auto& out, auto& in) {
    using Chosen = Choice<Traits, position, In>;
    if (in.size() == 0) return;
    auto& request = Tick::template request<S>();
    auto& setting = request.wanted.*inplace::get<position>(Traits::settings);
    if constexpr (Chosen::is_typed) {
      setting = in.last();
    } else if constexpr (Chosen::fits) {
      const auto value = Chosen::Setting::from(in.last());
      if (value) setting = *value;
      request.out_of_range |= !value;
    }
    out.push(Nothing{});
  }
};

template <class S, class Traits, class... Choices>
constexpr auto configure(const S&, const Configurator<Traits, Choices...>&) {
  constexpr bool is_own = requires { requires std::is_same_v<typename S::Traits, Traits>; };
  static_assert(is_own, "this configurator was built for another part");
  return std::conditional_t<is_own, List<Configure<S, Choices>...>, List<>>{};
}

template <class S, class Other>
constexpr List<> configure(const S&, const Other&) {
  static_assert(never<Other>, "this is not a configurator: end the builder's chain with .finalize()");
  return {};
}

}  // namespace sensorloom::flow::detail
