// The Machine Learning Core's filters, for features such as
// `imu.get_p2p_accV<sensorloom::flow::high_pass()>()`.
#pragma once

#include <cstdint>
#include <sensorloom/mlc/signals.hpp>

namespace sensorloom::flow {
namespace detail {

/// A filter as a template argument.
struct FilterChoice {
  /// 0 for none, then the core's four in the order of their codes.
  int type = 0;
  /// The bits of the coefficients that the type leaves free.
  std::uint16_t bits[5]{};

  constexpr mlc::Filter make() const {
    const auto at = [this](int index) { return mlc::Half::from_bits(bits[index]); };
    if (type == 1) return mlc::Filter::high_pass();
    if (type == 2) return mlc::Filter::band_pass(at(0), at(1), at(2));
    if (type == 3) return mlc::Filter::iir1(at(0), at(1), at(2));
    return mlc::Filter::iir2(at(0), at(1), at(2), at(3), at(4));
  }
};

/// The bits of the nearest half, ties to even: how a program stores a constant.
constexpr std::uint16_t half_bits(double value) {
  if (value < 0) return 0x8000 | half_bits(-value);
  if (!(value < 65504)) return 0x7BFF;
  int exponent = 0;
  double units = value * 0x1p24;
  for (; units >= 2048; units /= 2) ++exponent;
  const int below = static_cast<int>(units);
  const bool rounds_up = units - below > 0.5 || (units - below == 0.5 && below % 2 == 1);
  return static_cast<std::uint16_t>(exponent * 1024 + below + rounds_up);
}

constexpr FilterChoice filter(int type, auto... coefficients) { return {type, {half_bits(coefficients)...}}; }

}  // namespace detail

/// Each of these computes gain * (b1 + b2/z + b3/z^2) / (1 + a2/z + a3/z^2), with its coefficients rounded to
/// half floats. `high_pass` has b1 = 0.5 and b2 = -0.5, and `band_pass` has b1 = 1 and b3 = -1. Any other
/// coefficient that is not an argument is 0, except that the gain is 1.
constexpr auto high_pass() { return detail::filter(1); }
constexpr auto band_pass(double a2, double a3, double gain) { return detail::filter(2, a2, a3, gain); }
constexpr auto iir1(double b1, double b2, double a2) { return detail::filter(3, b1, b2, a2); }
constexpr auto iir2(double b1, double b2, double b3, double a2, double a3) {
  return detail::filter(4, b1, b2, b3, a2, a3);
}

}  // namespace sensorloom::flow
