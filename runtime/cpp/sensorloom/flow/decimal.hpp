// The fewest decimal digits that read back as the same float. It follows Steele and White's method, which is
// slower than std::to_chars but needs no tables.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace sensorloom::flow::detail {

/// A whole number of `size` 32-bit words, least significant first.
template <int size>
struct Wide {
  std::uint32_t words[size];

  constexpr Wide(std::uint64_t value, int shift)
      : words{static_cast<std::uint32_t>(value), static_cast<std::uint32_t>(value >> 32)} {
    for (; shift > 0; shift -= 31) multiply(std::uint32_t{1} << (shift < 31 ? shift : 31));
  }

  constexpr void multiply(std::uint32_t factor) {
    std::uint64_t carry = 0;
    for (std::uint32_t& word : words) {
      carry += std::uint64_t{word} * factor;
      word = static_cast<std::uint32_t>(carry);
      carry >>= 32;
    }
  }

  constexpr Wide& add(const Wide& other, int sign) {
    std::int64_t carry = 0;
    for (int i = 0; i < size; ++i) {
      carry += words[i] + sign * std::int64_t{other.words[i]};
      words[i] = static_cast<std::uint32_t>(carry);
      carry >>= 32;
    }
    return *this;
  }

  constexpr int compare(const Wide& other) const {
    for (int i = size - 1; i >= 0; --i) {
      if (words[i] != other.words[i]) return words[i] < other.words[i] ? -1 : 1;
    }
    return 0;
  }
};

/// 0.`digits` × 10^`point`
struct Decimal {
  char digits[17];
  int count;
  int point;
};

/// `value` must be finite and above zero.
template <class Real>
constexpr Decimal shortest_decimal(Real value) {
  using Limits = std::numeric_limits<Real>;
  using Bits = std::conditional_t<sizeof(Real) == 4, std::uint32_t, std::uint64_t>;
  using Number = Wide<(Limits::max_exponent + Limits::digits + 40) / 32>;
  constexpr Bits hidden = Bits{1} << (Limits::digits - 1);

  const Bits bits = std::bit_cast<Bits>(value);
  const int biased = static_cast<int>(bits / hidden);
  const Bits mantissa = bits % hidden + (biased > 0 ? hidden : 0);
  const int exponent = (biased > 0 ? biased - 1 : 0) + Limits::min_exponent - Limits::digits;
  const int up = exponent > 0 ? exponent : 0;
  // A decimal exactly halfway to a neighbour reads back as the one with the even mantissa.
  const int closed = mantissa % 2 == 0;

  // value = rest / scale, and anything from `below` under it to `above` over it reads back the same.
  Number rest(mantissa, up + 2), scale(1, up - exponent + 2);
  Number above(2, up), below(mantissa == hidden && biased > 1 ? 1 : 2, up);
  const auto reaches_next = [&] { return Number(rest).add(above, 1).compare(scale) + closed > 0; };
  const auto shift_digit = [&] { rest.multiply(10), above.multiply(10), below.multiply(10); };

  Decimal result{};
  for (; reaches_next(); ++result.point) scale.multiply(10);
  for (shift_digit(); !reaches_next(); --result.point) shift_digit();
  for (;; shift_digit()) {
    char digit = '0';
    for (; rest.compare(scale) >= 0; ++digit) rest.add(scale, -1);
    const bool may_stop = rest.compare(below) - closed < 0, may_round_up = reaches_next();
    const int past_half = Number(rest).add(rest, 1).compare(scale);
    // Ties fall as they do in the TypeScript runtime: upwards for a float, to the even digit for a double.
    const bool nearer_up = past_half > 0 || (past_half == 0 && (sizeof(Real) == 4 || digit % 2 == 1));
    result.digits[result.count++] = static_cast<char>(digit + (may_round_up && (!may_stop || nearer_up)));
    if (may_stop || may_round_up) return result;
  }
}

}  // namespace sensorloom::flow::detail
