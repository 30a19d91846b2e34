// The functions of a spec's formulas, with the results that runtime/typescript/sensor/formula.ts gives.
// Nothing here is meant to be called by a program.
#ifndef SENSORLOOM_ARITHMETIC_H
#define SENSORLOOM_ARITHMETIC_H

#include <sensorloom/compiler.h>
#include <stdint.h>

#if defined(__GNUC__)
#define SENSORLOOM_NAN __builtin_nanf("")
#define SENSORLOOM_SQRT(x) __builtin_sqrtf(x)
#else
#include <math.h>
#define SENSORLOOM_NAN NAN
#define SENSORLOOM_SQRT(x) sqrtf(x)
#endif

/// The number that the lowest `width` bits make in two's complement.
#define SENSORLOOM_SIGNED(bits, width) ((int32_t)((uint32_t)(bits) << (32 - (width))) >> (32 - (width)))

SENSORLOOM_PURE float sensorloom_abs(float x) { return x < 0 ? -x : x; }
SENSORLOOM_PURE float sensorloom_min(float a, float b) { return b < a ? b : a; }
SENSORLOOM_PURE float sensorloom_max(float a, float b) { return b > a ? b : a; }

SENSORLOOM_PURE float sensorloom_clamp(float x, float low, float high) {
  if (x < low) return low;
  return x > high ? high : x;
}

/// From 2 to the power of 23 on, every float is a whole number.
SENSORLOOM_PURE float sensorloom_trunc(float x) {
  return sensorloom_abs(x) < 8388608.0f ? (float)(int32_t)x : x;
}

SENSORLOOM_PURE float sensorloom_floor(float x) {
  const float whole = sensorloom_trunc(x);
  return whole > x ? whole - 1.0f : whole;
}

/// 2 to a whole power. Any other exponent gives NaN.
SENSORLOOM_PURE float sensorloom_exp2(float exponent) {
  if (!(sensorloom_abs(exponent) <= 126.0f) || sensorloom_trunc(exponent) != exponent) return SENSORLOOM_NAN;
  float power = 1.0f;
  for (int left = (int)sensorloom_abs(exponent); left > 0; --left) power *= exponent < 0 ? 0.5f : 2.0f;
  return power;
}

/// A position in a table, or -1 for a number that cannot be one.
SENSORLOOM_PURE int32_t sensorloom_index(float x) {
  return x >= 0 && x < 8388608.0f && sensorloom_trunc(x) == x ? (int32_t)x : -1;
}

/// The nearest whole number from 0 to `highest`. NaN gives 0.
SENSORLOOM_PURE uint32_t sensorloom_rounded(float x, uint32_t highest) {
  if (!(x > 0)) return 0;
  if (x >= (float)highest) return highest;
  const uint32_t whole = (uint32_t)x;
  return x - (float)whole >= 0.5f ? whole + 1 : whole;
}

#endif
