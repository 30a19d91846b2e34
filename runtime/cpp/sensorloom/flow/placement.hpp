// Trees that run inside a sensor. `sensorloom place` writes an array of PlacedSensor, for `Live` to take.
#pragma once

#include <sensorloom/flow/prologue.hpp>

#include <bit>
#include <sensorloom/description.hpp>
#include <sensorloom/flow/classifier.hpp>
#include <sensorloom/flow/window.hpp>
#include <span>

namespace sensorloom::flow {

/// The trees that run inside one sensor.
struct PlacedSensor {
  /// The sensor's name in the application.
  std::string_view label;
  /// The steps that load the trees into the sensor.
  std::span<const ProgramStep> program;
  /// Each tree's fingerprint, in the order of the sensor's result registers.
  std::span<const std::uint32_t> trees;
  /// The version of this format. Sensorloom 0.1.0 wrote version 1, and left this out.
  int format = 1;
};

namespace detail {

inline constexpr std::array<PlacedSensor, 0> unplaced{};

/// FNV-1a, a word at a time.
struct Hash {
  std::uint32_t value = 0x811C9DC5;

  constexpr Hash& add(auto... words) {
    ((value = (value ^ static_cast<std::uint32_t>(words)) * 0x01000193), ...);
    return *this;
  }
  constexpr Hash& text(std::string_view letters) {
    for (const char letter : letters) add(static_cast<unsigned char>(letter));
    return add(0);
  }
};

template <class N>
inline constexpr std::uint32_t upstream_hash = []<class... In>(List<In...>) {
  Hash hash;
  if constexpr (requires { N::traits; }) {
    for (const int trait : N::traits) hash.add(trait);
  }
  return hash.text(N::kind).add(upstream_hash<In>...).value;
}(typename N::Inputs{});

template <const auto& trees>
constexpr std::uint32_t table_hash() {
  Hash hash;
  for (int at = 0; at < trees.n_total_nodes; ++at) {
    hash.add(trees.feature[at], std::bit_cast<std::uint32_t>(static_cast<float>(trees.threshold[at])),
             trees.value[at], trees.children_left[at], trees.children_right[at]);
  }
  return hash.value;
}

/// A hash of everything that a tree's place depends on. It shows when a placement is out of date.
template <class Application, class N>
constexpr std::uint32_t fingerprint() {
  Hash hash;
  hash.text(N::origin.label).add(upstream_hash<N>, N::Ensemble::n_total_nodes);
  // The tables in Huxon's own headers are not constexpr, and cannot be read here.
  if constexpr (requires { typename std::integral_constant<std::uint32_t, table_hash<N::trees>()>; }) {
    hash.add(table_hash<N::trees>());
  }
  if constexpr (requires { typename CadenceOf<N>::Owner; }) {
    using S = typename CadenceOf<N>::Owner;
    hash.text(S::origin.label).text(S::Traits::name);
    inplace::apply([&](auto... setting) { hash.add(S::hux_setup.configuration.*setting...); },
                   S::Traits::settings);
    OfKind<AnyConfigure, Application>::each([&]<class C>(C) {
      if (std::is_same_v<typename C::Target, S>) hash.add(C::index);
    });
  }
  return hash.value;
}

/// Stands in for a tree that runs in sensor `S`.
template <class S, std::size_t index, class Tree>
struct Result : Leaf<S> {
  SENSORLOOM_FLATTEN static void run(auto& tick, Nothing&, auto& out) {
    if (tick.results) out.push(static_cast<ValueOf<Tree>>(tick.results[index]));
  }
};

/// The result register of the tree with this fingerprint, or -1.
constexpr int result_index(std::span<const PlacedSensor> placement, std::uint32_t mark) {
  for (const PlacedSensor& sensor : placement) {
    for (std::size_t index = 0; index < sensor.trees.size(); ++index) {
      if (sensor.trees[index] == mark) return static_cast<int>(index);
    }
  }
  return -1;
}

/// Version 1 stored the wrong root for the third and later trees in a core with narrow nodes.
template <class S>
constexpr bool has_wrong_roots(std::span<const PlacedSensor> placement) {
  for (const PlacedSensor& sensor : placement) {
    if (sensor.label == S::origin.label && sensor.format == 1 && sensor.trees.size() > 2)
      return !S::Traits::Mlc::wide_nodes;
  }
  return false;
}

template <class S>
constexpr bool is_placed(std::span<const PlacedSensor> placement) {
  for (const PlacedSensor& sensor : placement) {
    if (sensor.label == S::origin.label) return true;
  }
  return false;
}

/// A window on the processor counts ticks, so a source that is faster than the core would shorten it.
template <class S>
constexpr bool outruns_core(const auto& used) {
  const auto rate = [](std::size_t source) {
    return S::Traits::limits(source, S::hux_setup.configuration).rate;
  };
  for (std::size_t source = 0; source < used.size(); ++source) {
    if (used[source] && rate(source) > rate(S::Traits::Mlc::pace)) return true;
  }
  return false;
}

/// The sources to read, given those that nodes use. A run that reads samples finds the ends of the core's
/// windows by counting them, so it keeps the core's pace.
template <class S, const auto& placement, bool... is_used>
constexpr auto sources_to_read() {
  std::array<bool, sizeof...(is_used)> sources{is_used...};
  if constexpr (is_placed<S>(placement)) {
    static_assert(
        !outruns_core<S>(decltype(sources){is_used...}),
        "the application reads this sensor faster than its core runs, so a placed tree would give other "
        "classes; run `sensorloom place` again");
    sources[S::Traits::Mlc::pace] = (is_used || ...);
  }
  return sources;
}

template <class Application, class N, const auto& placement>
constexpr auto node_for() {
  if constexpr (std::is_base_of_v<AnyClassifier, N> && std::size(placement) > 0) {
    constexpr int index = result_index(placement, fingerprint<Application, N>());
    if constexpr (index >= 0) {
      using Sensor = typename CadenceOf<N>::Owner;
      static_assert(!has_wrong_roots<Sensor>(placement),
                    "Sensorloom 0.1.0 wrote this placement, and its third tree would give wrong classes; run "
                    "`sensorloom place` again");
      return std::type_identity<Result<Sensor, index, N>>{};
    } else {
      return std::type_identity<N>{};
    }
  } else {
    return std::type_identity<N>{};
  }
}

/// Whether each placed tree is still in the application, just as it was.
template <class Application>
constexpr bool is_current(std::span<const PlacedSensor> placement) {
  std::size_t missing = 0;
  for (const PlacedSensor& sensor : placement) missing += sensor.trees.size();
  OfKind<AnyClassifier, Application>::each(
      [&]<class N>(N) { missing -= result_index(placement, fingerprint<Application, N>()) >= 0; });
  return missing == 0;
}

}  // namespace detail
}  // namespace sensorloom::flow

#include <sensorloom/flow/epilogue.hpp>
