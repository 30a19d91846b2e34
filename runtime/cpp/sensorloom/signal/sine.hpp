// A sine that works while compiling, and that links no maths library when it runs.
#pragma once

namespace sensorloom::detail::signal {

/// Returns sin(π × `half_turns`), for `half_turns` from 0 to 0.5.
template <class Real>
constexpr Real sine_of_half_turns(Real half_turns) {
  const Real angle = static_cast<Real>(3.14159265358979323846) * half_turns;
  Real series = 1;
  for (int power = sizeof(Real) > 4 ? 22 : 12; power > 0; power -= 2)
    series = 1 - series * angle * angle / static_cast<Real>(power * (power + 1));
  return angle * series;
}

}  // namespace sensorloom::detail::signal
