// A second-order Butterworth filter. It has the response of the usual biquad, but is built as a
// state-variable filter whose state is relative to the last input. So it stays accurate in `float` at low
// cutoffs and on large offsets, and a change of rate causes no jump. runtime/typescript has the same steps,
// in signal/butterworth.ts.
#pragma once

#include <limits>
#include <sensorloom/signal/sine.hpp>

namespace sensorloom::detail::signal {

template <class Real>
class Butterworth {
  static constexpr Real damping = static_cast<Real>(1.4142135623730951);

 public:
  /// The coefficients for one cutoff and rate. A `scale` of 0 means that there are none yet.
  struct Tuning {
    Real gain = 0, scale = 0;
  };

  /// `ratio` is the cutoff divided by the rate, and must be above 0. From one half on, the whole signal is
  /// below the cutoff, which a gain of 0 stands for.
  static constexpr Tuning tune(Real ratio) {
    const Real rest = static_cast<Real>(0.5) - ratio;
    const Real gain = rest > 0 ? sine_of_half_turns(ratio) / sine_of_half_turns(rest) : 0;
    return {gain, 1 / (1 + gain * (gain + damping))};
  }

  /// The result is NaN if the value is not finite or there is no tuning. The state then stays as it was.
  template <bool is_low_pass>
  Real push(const Tuning& tuning, Real value) {
    if (!__builtin_isfinite(value) || !(tuning.scale > 0)) return std::numeric_limits<Real>::quiet_NaN();
    const Real gap = lag_ + (value - previous_);
    previous_ = value;
    if (!has_started_ || !(tuning.gain > 0)) {
      has_started_ = true;
      band_ = lag_ = 0;
      return is_low_pass ? value : 0;
    }
    const Real band = tuning.scale * (band_ + tuning.gain * gap);
    const Real rest = gap - tuning.gain * band;
    band_ = 2 * band - band_;
    lag_ = rest - tuning.gain * band;
    return is_low_pass ? value - rest : rest - damping * band;
  }

 private:
  Real previous_ = 0, band_ = 0;
  /// How far the low-pass integrator is behind the last input.
  Real lag_ = 0;
  bool has_started_ = false;
};

}  // namespace sensorloom::detail::signal
