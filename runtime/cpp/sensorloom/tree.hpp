// Decision trees, in the layout of the headers that `sensorloom train` and Huxon's `arff2hpp` write.
#pragma once

// Arduino defines these names as macros, which would break the standard library's headers.
#pragma push_macro("max")
#pragma push_macro("min")
#undef max
#undef min
#include <cstdint>
#include <string_view>
#include <type_traits>
#pragma pop_macro("max")
#pragma pop_macro("min")

namespace entree {

/// One tree, or several that each cast a vote. The order of the members is fixed by existing headers.
template <const std::string_view& Label, int Nodes, int Trees, int Classes, class Inputs, class Score,
          class Threshold, bool Direct>
struct DTEnsemble {
  static_assert(Direct, "only trees whose leaves are classes are supported, as arff2hpp writes them");

  static constexpr const std::string_view& label = Label;
  static constexpr int n_total_nodes = Nodes;
  static constexpr int n_trees = Trees;
  static constexpr int n_classes = Classes;
  static constexpr int n_features = static_cast<int>(std::extent_v<Inputs>);

  using Index =
      std::conditional_t<(Nodes <= INT16_MAX && n_features <= INT16_MAX), std::int16_t, std::int32_t>;

  Score normalisation;
  Score init_predict[Classes];
  Index n_nodes_per_tree[Trees][1];
  /// Negative for a leaf.
  Index feature[Nodes];
  Threshold threshold[Nodes];
  /// A leaf's class.
  Score value[Nodes];
  /// Children and parents count from their own tree's first node.
  Index children_left[Nodes];
  Index children_right[Nodes];
  Index parent[Nodes];

  /// Classifies one row. If several trees vote, a tie goes to the lowest class.
  /// @param values One number for each feature, in the order of the tree's `Feature` enum. Each is rounded to
  /// `float` first, as in training and in TypeScript.
  /// @return The class's number in the tree's `Class` enum.
  template <class... Values>
  constexpr int predict(Values... values) const {
    static_assert(sizeof...(Values) == n_features, "a tree needs exactly one value for each of its features");
    const float inputs[] = {static_cast<float>(values)...};
    if constexpr (Trees == 1) {
      return walk(0, inputs);
    } else {
      int votes[Classes] = {};
      for (int tree = 0, root = 0; tree < Trees; root += n_nodes_per_tree[tree++][0])
        ++votes[walk(root, inputs)];
      int winner = 0;
      for (int index = 1; index < Classes; ++index) {
        if (votes[index] > votes[winner]) winner = index;
      }
      return winner;
    }
  }

 private:
  constexpr int walk(int root, const float* inputs) const {
    int node = root;
    while (feature[node] >= 0) {
      const bool low = static_cast<Threshold>(inputs[feature[node]]) <= threshold[node];
      node = root + (low ? children_left[node] : children_right[node]);
    }
    return static_cast<int>(value[node]);
  }
};

}  // namespace entree
