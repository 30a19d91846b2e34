// One number from a window of values, which must not be empty. Each gives NaN if the window holds a NaN.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <type_traits>

namespace sensorloom::detail::signal {

/// The type in which values of type `T` are worked on. Small whole numbers fit a `float`.
template <class T>
using RealFor = std::conditional_t<std::is_same_v<T, float> || sizeof(T) <= 2, float, double>;

/// Adds the values, or their squares, in halves. That keeps the rounding error of a long window small.
template <bool of_squares, class T>
RealFor<T> sum(const T* values, std::size_t count) {
  const std::size_t half = count / 2;
  if (count > 32) return sum<of_squares>(values, half) + sum<of_squares>(values + half, count - half);
  RealFor<T> total = 0;
  for (std::size_t at = 0; at < count; ++at) {
    const auto value = static_cast<RealFor<T>>(values[at]);
    total += of_squares ? value * value : value;
  }
  return total;
}

template <class T, std::size_t length>
RealFor<T> mean(const std::array<T, length>& values) {
  return sum<false>(values.data(), length) / static_cast<RealFor<T>>(length);
}

template <class T, std::size_t length>
RealFor<T> rms(const std::array<T, length>& values) {
  return std::sqrt(sum<true>(values.data(), length) / static_cast<RealFor<T>>(length));
}

template <bool is_largest, class T, std::size_t length>
T extreme(const std::array<T, length>& values) {
  T best = values[0];
  for (const T value : values) {
    if (value != value || (is_largest ? value > best : value < best)) best = value;
  }
  return best;
}

/// The middle value, or the mean of the two middle values if their number is even. It reorders its own copy.
template <class T, std::size_t length>
RealFor<T> median(std::array<T, length> values) {
  using Real = RealFor<T>;
  for (const T value : values) {
    if (value != value) return static_cast<Real>(value);
  }
  const auto upper = values.begin() + length / 2;
  std::nth_element(values.begin(), upper, values.end());
  if constexpr (length % 2 == 1) return static_cast<Real>(*upper);
  return static_cast<Real>(*std::max_element(values.begin(), upper)) / 2 + static_cast<Real>(*upper) / 2;
}

}  // namespace sensorloom::detail::signal
