// The node that HUX_DECLARE_DT_ENSEMBLE declares.
#pragma once

#include <sensorloom/flow/node.hpp>
#include <sensorloom/tree.hpp>

namespace sensorloom::flow::detail {

template <class T>
inline constexpr bool is_feature = std::is_arithmetic_v<T> || std::is_enum_v<T>;

/// How many features a value holds; 0 if it is not made of numbers.
template <class T>
inline constexpr std::size_t feature_count = is_feature<T>;
template <class... Types>
inline constexpr std::size_t feature_count<inplace::tuple<Types...>> = (is_feature<Types> && ...) *
                                                                       sizeof...(Types);
template <class T, std::size_t length>
inline constexpr std::size_t feature_count<std::array<T, length>> = is_feature<T>* length;

struct AnyClassifier {};

template <const auto& ensemble, class ClassEnum, class In>
struct Classifier : Node, AnyClassifier {
  using Ensemble = std::remove_cvref_t<decltype(ensemble)>;
  static constexpr bool fits = feature_count<ValueOf<In>> == Ensemble::n_features;
  static_assert(
      fits || std::is_same_v<In, Refused>,
      "this tree needs another number of features: its input must be a tuple with one number for each "
      "entry of its Feature enum");

  static constexpr const char* kind = "tree";
  using Class = ClassEnum;
  static constexpr const Ensemble& trees = ensemble;
  using Value = std::conditional_t<Ensemble::n_classes <= 128, std::int8_t, std::int32_t>;
  using Inputs = List<In>;
  using Cadence = CadenceOf<In>;
  static constexpr std::size_t max_per_tick(std::size_t input) { return input; }

  SENSORLOOM_FLATTEN static void run(auto&, State&, auto& out, auto& in) {
    if constexpr (fits) {
      in.each([&](const ValueOf<In>& features) SENSORLOOM_FLATTEN {
        out.push(static_cast<Value>(predict(features, std::make_index_sequence<Ensemble::n_features>{})));
      });
    }
  }

 private:
  template <class Features, std::size_t... I>
  static int predict(const Features& features, std::index_sequence<I...>) {
    if constexpr (is_feature<Features>) {
      return ensemble.predict(features);
    } else {
      return ensemble.predict(get<I>(features)...);
    }
  }
};

}  // namespace sensorloom::flow::detail
