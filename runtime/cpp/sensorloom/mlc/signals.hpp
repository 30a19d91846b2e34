// What features are computed on: a sensor's axes, their norm and its square, and filters of those.
#pragma once

#include "sensorloom/hide_macros.hpp"

#include <cstdint>

#include "sensorloom/mlc/half.hpp"

namespace sensorloom::mlc {

/// One sensor's signals, in the order in which the core numbers them.
enum class Signal : std::uint8_t { X, Y, Z, V, V2 };

// The two norms add their terms in different orders, and that shows in the last bit.
constexpr Half norm(Half x, Half y, Half z) { return square_root(y * y + z * z + x * x); }
constexpr Half squared_norm(Half x, Half y, Half z) { return x * x + y * y + z * z; }

/// One of the core's filters. Each is a second-order section in transposed direct form II, and the
/// coefficients have the names that ST gives them.
class Filter {
 public:
  constexpr Filter() = default;

  static constexpr Filter high_pass() { return iir1(Half::from_bits(0x3800), Half::from_bits(0xB800), {}); }
  static constexpr Filter band_pass(Half a2, Half a3, Half gain) { return {one, {}, -one, a2, a3, gain}; }
  static constexpr Filter iir1(Half b1, Half b2, Half a2) { return iir2(b1, b2, {}, a2, {}); }
  static constexpr Filter iir2(Half b1, Half b2, Half b3, Half a2, Half a3) {
    return {b1, b2, b3, a2, a3, one};
  }

  /// Takes the next input, and returns the next output.
  constexpr Half next(Half x) {
    const Half y = b1_ * x + first_;
    first_ = b2_ * x + second_ - a2_ * y;
    second_ = b3_ * x - a3_ * y;
    return y * gain_;
  }

 private:
  static constexpr Half one = Half::whole(1);

  constexpr Filter(Half b1, Half b2, Half b3, Half a2, Half a3, Half gain)
      : b1_(b1), b2_(b2), b3_(b3), a2_(a2), a3_(a3), gain_(gain) {}

  Half b1_, b2_, b3_, a2_, a3_, gain_;
  Half first_, second_;
};

}  // namespace sensorloom::mlc

#include "sensorloom/restore_macros.hpp"
