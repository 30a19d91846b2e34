// Wires the features that a tree was trained on, when HUX_DECLARE_DT_ENSEMBLE gets a sensor as its input.
// runtime/typescript has the same rules, in flow/classify.ts.
#pragma once

#include <sensorloom/flow/channels.hpp>
#include <sensorloom/flow/window.hpp>
#include <sensorloom/training.hpp>

namespace sensorloom::flow::detail {

/// One of a part's three-axis sensors, as its FlowTraits list them.
struct MotionInput {
  std::string_view name;
  /// How many axes it has, and the number of each one's source.
  std::size_t axes, sources[3];
  /// From the sources' unit to that of the part's features, and how many g or rad/s that unit is.
  double factor, scale;
};

/// How one sensor computes one of a tree's features.
struct Recipe {
  /// A position in the part's `motion_inputs`, or -1 if the part does not measure the signal.
  int input = -1;
  mlc::Signal signal{};
  mlc::Kind kind{};
  bool absolute = false;
  FilterChoice filter{};
  std::uint16_t threshold_bits = 0;
  /// Whether the tree knows the feature in another unit than the part offers it in.
  bool is_rescaled = false;
};

/// The position of `name` among `names`, or -1.
constexpr int position_of(std::string_view name, std::initializer_list<std::string_view> names) {
  int at = 0;
  for (const std::string_view known : names) {
    if (known == name) return at;
    ++at;
  }
  return -1;
}

/// The factor from an input's sources to the unit that a tree knows.
constexpr double factor_for(const MotionInput& input, const auto& training) {
  for (const TrainedInput& trained : training.inputs) {
    if (trained.name == input.name) return input.factor * (input.scale / trained.scale);
  }
  return input.factor;
}

template <class Traits>
constexpr Recipe recipe_for(const TrainedFeature& feature, const auto& training) {
  Recipe recipe;
  std::string_view id = feature.id;
  recipe.absolute = id.starts_with("abs_");
  if (recipe.absolute) id.remove_prefix(4);
  std::size_t cut = 0;
  for (std::size_t at = 0; at < id.size(); ++at) cut = id[at] == '_' ? at : cut;
  recipe.kind = static_cast<mlc::Kind>(
      position_of(id.substr(0, cut), {"mean", "var", "energy", "p2p", "min", "max", "crossings",
                                      "pos_crossings", "neg_crossings", "peaks", "pos_peaks", "neg_peaks"}));
  id.remove_prefix(cut + 1);
  for (std::size_t at = 0; at < Traits::motion_inputs.size(); ++at) {
    const MotionInput& input = Traits::motion_inputs[at];
    if (!id.starts_with(input.name)) continue;
    const int signal = position_of(id.substr(input.name.size()), {"X", "Y", "Z", "V", "V2"});
    if (signal < 0 || (signal == 2 && input.axes < 3)) continue;
    recipe.input = static_cast<int>(at);
    recipe.signal = static_cast<mlc::Signal>(signal);
    recipe.is_rescaled = factor_for(input, training) != input.factor;
  }
  const double* given = feature.coefficients;
  recipe.filter = filter(position_of(feature.filter, {"", "high_pass", "band_pass", "iir1", "iir2"}),
                         given[0], given[1], given[2], given[3], given[4]);
  recipe.threshold_bits = half_bits(feature.threshold);
  return recipe;
}

template <class S, int number, std::size_t... I>
auto axes_of(std::index_sequence<I...>) -> Axes<number, S::Traits::motion_inputs[number].sources[I]...>;
template <class S, int number>
using AxesOf =
    decltype(axes_of<S, number>(std::make_index_sequence<S::Traits::motion_inputs[number].axes>{}));

/// The features of one tree on one sensor.
template <class S, const auto& ensemble, class Class>
struct Wiring {
  static constexpr const auto& training = sensorloom_training_for(Class{});

  /// A position that no decision looks at repeats one that some decision does, so it costs nothing.
  static constexpr std::size_t wanted(std::size_t position) {
    int lowest = -1;
    for (const int feature : ensemble.feature) {
      if (feature == static_cast<int>(position)) return position;
      if (feature >= 0 && (lowest < 0 || feature < lowest)) lowest = feature;
    }
    return lowest < 0 ? 0 : static_cast<std::size_t>(lowest);
  }

  template <std::size_t position>
  static constexpr Recipe recipe = recipe_for<typename S::Traits>(training.features[wanted(position)],
                                                                  training);

  /// The feature as a part with a core offers it, so that `sensorloom place` can move the tree there.
  template <std::size_t I>
  using Offered = Feature<S, AxesOf<S, recipe<I>.input>, recipe<I>.signal, recipe<I>.kind, recipe<I>.absolute,
                          recipe<I>.filter>;

  /// The feature over the window of the training. It emits as a buffer would, but keeps only its sums.
  template <std::size_t I>
  struct OnProcessor : Node {
    static constexpr Recipe own = recipe<I>;
    static constexpr const char* kind = "buffer";
    static constexpr Origin origin{training.features[I].id.data(), "", 0};
    static constexpr std::size_t size = training.window, hop = size;
    using Value = float;
    using Inputs = typename Offered<I>::Inputs;
    struct State {
      mlc::Accumulator<own.kind> sums;
      mlc::Filter section = own.filter.make();
      std::uint8_t filled = 0;
    };
    using Cadence = Wiring;
    static constexpr std::size_t max_per_tick(std::size_t first, auto...) { return first; }

    SENSORLOOM_FLATTEN static void run(auto&, State& state, auto& out, auto&... in) {
      constexpr auto factor = static_cast<float>(factor_for(S::Traits::motion_inputs[own.input], training));
      const mlc::Half axes[3] = {mlc::Half::truncate(in.last() * factor)...};
      mlc::Half sample = axes[0];
      if constexpr (own.signal == mlc::Signal::V) sample = mlc::norm(axes[0], axes[1], axes[2]);
      if constexpr (own.signal == mlc::Signal::V2) sample = mlc::squared_norm(axes[0], axes[1], axes[2]);
      if constexpr (own.filter.type != 0) sample = state.section.next(sample);
      state.sums.add(own.absolute ? sample.abs() : sample, mlc::Half::from_bits(own.threshold_bits));
      if (++state.filled < size) return;
      state.filled = 0;
      out.push(state.sums.finish(size).to_float());
    }
  };

  template <std::size_t... I>
  static constexpr auto input(std::index_sequence<I...>) {
    constexpr bool is_measured = ((recipe<I>.input >= 0) && ...);
    static_assert(is_measured, "this tree needs a signal that the sensor's part does not measure");
    if constexpr (!is_measured) {
      return Refused{};
    } else if constexpr (S::Traits::has_mlc &&
                         ((recipe<I>.threshold_bits == 0 && !recipe<I>.is_rescaled) && ...)) {
      return Latest<true, Offered<I>...>{};
    } else {
      return Latest<true, OnProcessor<wanted(I)>...>{};
    }
  }
};

template <const auto& ensemble, class Class, class In>
constexpr auto tree_input() {
  if constexpr (!std::is_base_of_v<AnySensor, In>) {
    return AsNode<In>{};
  } else if constexpr (requires { sensorloom_training_for(Class{}); }) {
    return Wiring<In, ensemble, Class>::input(std::make_index_sequence<ensemble.n_features>{});
  } else {
    static_assert(never<In>,
                  "this tree does not know its features: train it from a model, or give it a zip_latest "
                  "channel of them");
    return Refused{};
  }
}

/// The node that feeds a tree: `In` itself, or the tree's features if `In` is a sensor.
template <const auto& ensemble, class Class, class In>
using TreeInput = decltype(tree_input<ensemble, Class, std::remove_cvref_t<In>>());

}  // namespace sensorloom::flow::detail
