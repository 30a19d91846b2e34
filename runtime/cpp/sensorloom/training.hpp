// How the rows that a tree learned from were measured. The header of a tree that was trained from a model
// holds one `Training`. Stored headers fix the order of these members, so new ones go last, with defaults.
#pragma once

#include <string_view>

namespace sensorloom {

/// One of the three-axis sensors that a tree's features were computed on.
struct TrainedInput {
  /// `acc` or `gyr`.
  std::string_view name;
  /// The largest magnitude that it measured, in `unit`. It is 0 if the part's spec does not say.
  double range;
  std::string_view unit;
  /// How many g or rad/s a value of 1 stands for in a feature.
  double scale;
};

/// One of a tree's features, as an application would compute it.
struct TrainedFeature {
  /// Such as `p2p_accV`. The signal is the one that goes into the filter.
  std::string_view id;
  /// The filter's type as a model spells it, or empty for none.
  std::string_view filter = {};
  /// The coefficients that the type leaves free, in the order in which the manual lists them.
  double coefficients[5] = {};
  /// The threshold of a feature that counts crossings or peaks.
  double threshold = 0;
};

template <int Inputs, int Features>
struct Training {
  std::string_view part;
  /// Samples a second that went into the features. It is 0 if the part's spec does not say.
  double rate;
  /// The length of a window, in samples.
  int window;
  TrainedInput inputs[Inputs];
  /// One for each of the tree's features.
  TrainedFeature features[Features];
};

}  // namespace sensorloom
