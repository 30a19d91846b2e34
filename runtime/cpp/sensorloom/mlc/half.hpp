// The Machine Learning Core's numbers. They have the layout of IEEE binary16 but not its operations:
// ties round away from zero, the adder keeps six guard bits, and there is no division.
// It is all integer arithmetic, so no compiler option can change a result.
#pragma once

#include "sensorloom/hide_macros.hpp"

#include <cstdint>

namespace sensorloom::mlc {

/// A 16-bit float with the core's arithmetic. Results saturate at ±65504, and are never -0.
class Half {
 public:
  constexpr Half() = default;

  static constexpr Half from_bits(std::uint16_t bits) { return Half(bits); }
  static constexpr Half largest() { return Half(largest_bits); }
  static constexpr Half whole(std::uint16_t number) { return rounded(false, number, bias); }

  /// Rounds a float toward zero. NaN becomes 0.
  static Half truncate(float value) {
    std::uint32_t bits;
    __builtin_memcpy(&bits, &value, sizeof bits);
    if ((bits & 0x7FFFFFFF) > 0x7F800000) return Half();
    const int exponent = static_cast<int>(bits >> 23 & 0xFF) - 112;
    const std::uint32_t digits = ((bits & 0x7FFFFF) | 0x800000) >> 13;
    return exponent >= 1 ? packed(bits >> 31, digits, exponent)
                         : packed(bits >> 31, shifted(digits, 1 - exponent), 1);
  }

  constexpr std::uint16_t bits() const { return bits_; }

  float to_float() const {
    const std::uint32_t step_bits = static_cast<std::uint32_t>(exponent() - bias + 127) << 23;
    float step;
    __builtin_memcpy(&step, &step_bits, sizeof step);
    return static_cast<float>(with_sign(digits())) * step;
  }

  constexpr Half abs() const { return Half(bits_ & ~sign_bit); }
  constexpr Half operator-() const { return Half(abs().bits_ == 0 ? 0 : bits_ ^ sign_bit); }

  friend constexpr Half operator*(Half a, Half b) {
    return rounded((a.bits_ ^ b.bits_) & sign_bit, a.digits() * b.digits(),
                   a.exponent() + b.exponent() - bias);
  }

  friend constexpr Half operator+(Half a, Half b) {
    const int exponent = a.exponent() > b.exponent() ? a.exponent() : b.exponent();
    const std::int32_t sum = a.aligned(exponent) + b.aligned(exponent);
    auto magnitude = static_cast<std::uint32_t>(sum < 0 ? -sum : sum);
    // A carry is rounded before it is normalised, and so twice.
    if (magnitude >= std::uint32_t{2048} << guard_bits)
      magnitude = (magnitude + 32) >> guard_bits << guard_bits;
    return rounded(sum < 0, magnitude, exponent - guard_bits);
  }

  friend constexpr Half operator-(Half a, Half b) { return a + -b; }
  friend constexpr bool operator<(Half a, Half b) { return a.rank() < b.rank(); }
  friend constexpr bool operator>(Half a, Half b) { return b < a; }
  friend constexpr bool operator<=(Half a, Half b) { return !(b < a); }
  friend constexpr bool operator>=(Half a, Half b) { return !(a < b); }

 private:
  static constexpr std::uint32_t sign_bit = 0x8000;
  static constexpr std::uint32_t largest_bits = 0x7BFF;
  static constexpr int guard_bits = 6;
  // A magnitude is digits × 2^(exponent - bias).
  static constexpr int bias = 25;

  constexpr explicit Half(std::uint32_t bits) : bits_(static_cast<std::uint16_t>(bits)) {}

  constexpr int exponent() const { return abs().bits_ < 0x400 ? 1 : abs().bits_ >> 10; }
  constexpr std::uint32_t digits() const {
    return abs().bits_ - (static_cast<std::uint32_t>(exponent() - 1) << 10);
  }
  constexpr std::int32_t rank() const { return with_sign(abs().bits_); }
  constexpr std::int32_t aligned(int to) const {
    return with_sign(shifted(digits() << guard_bits, to - exponent()));
  }

  constexpr std::int32_t with_sign(std::uint32_t magnitude) const {
    return bits_ & sign_bit ? -static_cast<std::int32_t>(magnitude) : static_cast<std::int32_t>(magnitude);
  }

  static constexpr std::uint32_t shifted(std::uint32_t digits, int right) {
    return right < 32 ? digits >> right : 0;
  }

  static constexpr int bit_width(std::uint32_t digits) {
#if defined(__GNUC__)
    return static_cast<int>(8 * sizeof(unsigned long)) - __builtin_clzl(digits);
#else
    int width = 0;
    for (; digits != 0; digits >>= 1) ++width;
    return width;
#endif
  }

  static constexpr Half packed(bool negative, std::uint32_t digits, int exponent) {
    if (digits == 0) return Half();
    const std::uint32_t magnitude = (static_cast<std::uint32_t>(exponent - 1) << 10) + digits;
    return Half((negative ? sign_bit : 0) | (magnitude < largest_bits ? magnitude : largest_bits));
  }

  static constexpr Half rounded(bool negative, std::uint32_t digits, int exponent) {
    if (digits == 0) return Half();
    const int excess = bit_width(digits) - 11;
    const int shift = excess > 1 - exponent ? excess : 1 - exponent;
    return packed(negative, shift > 0 ? (shifted(digits, shift - 1) + 1) >> 1 : digits << -shift,
                  exponent + shift);
  }

  std::uint16_t bits_ = 0;
};

/// 1/√q, from a guess made of its bits and two steps of Newton's method.
constexpr Half inverse_root(Half q) {
  const Half halved = q * Half::from_bits(0x3800);
  Half root = Half::from_bits(static_cast<std::uint16_t>(0x59BA - (q.bits() >> 1)));
  for (int step = 0; step < 2; ++step) root = root * (Half::from_bits(0x3E00) - halved * root * root);
  return root;
}

constexpr Half square_root(Half q) { return q * inverse_root(q); }

/// What the core multiplies by in place of dividing by a window's length.
constexpr Half reciprocal(std::uint16_t length) {
  const Half root = inverse_root(Half::whole(length));
  return root * root;
}

}  // namespace sensorloom::mlc

#include "sensorloom/restore_macros.hpp"
