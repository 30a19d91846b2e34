#pragma once

#include "sensorloom/hide_macros.hpp"

#include <cstdint>
#include <optional>

#include "sensorloom/mlc/accumulator.hpp"
#include "sensorloom/mlc/signals.hpp"

namespace sensorloom::mlc {

/// One feature on an axis or a norm, with a window of its own: a source of a dataflow application.
template <Kind K, Signal S, bool Abs = false>
class Feature {
 public:
  /// Takes one sample, and returns the feature if that ends a window. A feature of one axis ignores the
  /// others. `factor` leads from the sample's unit to the core's, g or rad/s. A `window` other than the last
  /// one drops the unfinished window and starts afresh.
  std::optional<float> push(std::uint8_t window, float x, float y, float z, float factor = 1.0f,
                            Filter* filter = nullptr) {
    if (window != window_) {
      *this = {};
      window_ = window;
    }
    Half sample = signal(x * factor, y * factor, z * factor);
    if (filter) sample = filter->next(sample);
    accumulator_.add(Abs ? sample.abs() : sample, {});
    if (++filled_ < window) return std::nullopt;
    filled_ = 0;
    return accumulator_.finish(window).to_float();
  }

 private:
  static Half signal(float x, float y, float z) {
    if constexpr (S == Signal::V) return norm(Half::truncate(x), Half::truncate(y), Half::truncate(z));
    if constexpr (S == Signal::V2)
      return squared_norm(Half::truncate(x), Half::truncate(y), Half::truncate(z));
    return Half::truncate(S == Signal::X ? x : S == Signal::Y ? y : z);
  }

  Accumulator<K> accumulator_;
  std::uint8_t window_ = 0;
  std::uint8_t filled_ = 0;
};

}  // namespace sensorloom::mlc

#include "sensorloom/restore_macros.hpp"
