#pragma once

#include "sensorloom/hide_macros.hpp"

#include <cstdint>
#include <optional>

#include "sensorloom/mlc/accumulator.hpp"
#include "sensorloom/mlc/signals.hpp"

namespace sensorloom::mlc {

/// Computes one feature of an axis or a norm over a window of its own, with the core's arithmetic.
/// If `Abs` is set, the feature is taken of the signal's absolute value.
template <Kind K, Signal S, bool Abs = false>
class Feature {
 public:
  /// Adds one sample to the window.
  /// @param window The window's length in samples, at least 1. Changing it drops the unfinished window.
  /// @param x,y,z The sensor's axes. A feature of one axis ignores the other two.
  /// @param factor Converts the axes to the core's unit, which on most parts is g or rad/s.
  /// @param filter If it is not null, the signal passes through it first. Pass the same one in every call.
  /// @return The feature, if this sample ends a window.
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
