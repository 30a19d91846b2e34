// Amplitude spectra of windows of one length. Even and odd samples are packed as the two parts of complex
// numbers, so the transform has half that length. runtime/typescript has the same steps, in
// signal/spectrum.ts.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <sensorloom/signal/sine.hpp>

namespace sensorloom::detail::signal {

/// `length` must be a power of two, and at least 2.
template <class Real, std::size_t length>
class Spectrum {
  static constexpr std::size_t half_length = length / 2;

 public:
  using Amplitudes = std::array<Real, half_length + 1>;

  /// Applies a periodic Hann window. A sine of amplitude 1 on a bin reads 1, as does a constant 1 in the
  /// first bin. The result holds until the next call.
  template <class T>
  Amplitudes& amplitudes(const std::array<T, length>& values) {
    load(values);
    transform();
    for (std::size_t bin = 0; bin <= half_length; ++bin) {
      const std::size_t at = bin % half_length, mirror = (half_length - bin) % half_length;
      const Real odd_real = imaginary_[at] + imaginary_[mirror], odd_imaginary = real_[mirror] - real_[at];
      const Real x = real_[at] + real_[mirror] + cosine(bin) * odd_real + sine(bin) * odd_imaginary;
      const Real y = imaginary_[at] - imaginary_[mirror] + cosine(bin) * odd_imaginary - sine(bin) * odd_real;
      // The first and last bins have no twin among the negative frequencies.
      amplitudes_[bin] = std::sqrt(x * x + y * y) / static_cast<Real>(at == 0 ? length : half_length);
    }
    return amplitudes_;
  }

 private:
  /// A quarter of a sine wave, which is all the flash that the angles take.
  static constexpr std::size_t quarter_length = length < 4 ? 1 : length / 4;
  static constexpr auto sine_table = [] {
    std::array<Real, quarter_length + 1> sines{};
    for (std::size_t at = 0; at <= quarter_length; ++at)
      sines[at] = static_cast<Real>(sine_of_half_turns(static_cast<double>(at) / (2 * quarter_length)));
    return sines;
  }();

  /// These take the angle 2π × `index` / `length`, up to half a turn.
  static Real sine(std::size_t index) {
    const std::size_t at = index * (4 * quarter_length / length);
    return sine_table[at <= quarter_length ? at : 2 * quarter_length - at];
  }
  static Real cosine(std::size_t index) {
    const std::size_t at = index * (4 * quarter_length / length);
    return at <= quarter_length ? sine_table[quarter_length - at] : -sine_table[at - quarter_length];
  }

  /// Applies the window, and stores each pair of samples at its index with the bits reversed.
  template <class T>
  void load(const std::array<T, length>& values) {
    const auto windowed = [&](std::size_t index) {
      return static_cast<Real>(values[index]) * (1 - cosine(index <= half_length ? index : length - index)) /
             2;
    };
    for (std::size_t index = 0, reversed = 0; index < length; index += 2) {
      real_[reversed] = windowed(index);
      imaginary_[reversed] = windowed(index + 1);
      std::size_t bit = length / 4;
      for (; reversed & bit; bit /= 2) reversed ^= bit;
      reversed |= bit;
    }
  }

  void transform() {
    for (std::size_t span = 1, step = half_length; span < half_length; span *= 2, step /= 2) {
      for (std::size_t offset = 0; offset < span; ++offset) {
        const Real along = cosine(offset * step), across = sine(offset * step);
        for (std::size_t low = offset; low < half_length; low += 2 * span) {
          const std::size_t high = low + span;
          const Real x = along * real_[high] + across * imaginary_[high];
          const Real y = along * imaginary_[high] - across * real_[high];
          real_[high] = real_[low] - x;
          imaginary_[high] = imaginary_[low] - y;
          real_[low] += x;
          imaginary_[low] += y;
        }
      }
    }
  }

  Real real_[half_length]{}, imaginary_[half_length]{};
  Amplitudes amplitudes_{};
};

}  // namespace sensorloom::detail::signal
