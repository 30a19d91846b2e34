// The vocabulary in which a generated header describes its part.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace sensorloom {

/// What a source can deliver under one configuration.
struct Limits {
  /// Samples a second: 0 while it is off, NaN if the spec does not say.
  float rate;
  /// The largest magnitude, or 0 if the spec does not say.
  float range;
  /// A value is zero + count * step. Where it is no straight line, the step is 0.
  float step, zero;
  /// The counts that its bits can hold.
  float lowest, highest;
};

/// One step of a Machine Learning Core program: a write, or with `wait_ms` set, a pause.
struct ProgramStep {
  std::uint8_t address, value;
  std::uint16_t wait_ms = 0;
};

namespace detail {

/// Some bits of one register. `Word` is as wide as the part's widest register.
template <class Word>
struct Field {
  std::uint8_t at;
  Word mask;
  std::uint8_t size = 1;
  bool big_endian = false;

  constexpr std::size_t position(std::size_t significance) const {
    return big_endian ? size - 1 - significance : significance;
  }
};

/// Where all registers are one byte, tables are half the size.
template <>
struct alignas(2) Field<std::uint8_t> {
  std::uint8_t at, mask;
  static constexpr std::uint8_t size = 1;

  static constexpr std::size_t position(std::size_t) { return 0; }
};

enum class Action : std::uint8_t { write, poll, wait };

template <class Word>
struct Step {
  Action action;
  Field<Word> field;
  /// Already shifted into place.
  Word value;
  std::uint16_t ms;
};

/// One read of `length` bytes, starting at register `at`.
struct Transfer {
  std::uint8_t at, length;
};

template <class Sample, class Word>
struct Source {
  const char* id;
  float Sample::*value;
  /// Whether positional simulation data has a column for it.
  bool column;
  /// Its mask is 0 if there is no such flag.
  Field<Word> ready;
};

struct I2c {
  bool present;
  /// `increment` is the address bit that a transfer of several bytes needs.
  std::uint8_t address, increment;
};

struct Spi {
  bool present;
  /// Command bits.
  std::uint8_t read, write, increment;
  std::uint8_t dummy_bytes;
  bool wake;
};

template <std::size_t Size>
constexpr std::size_t total_length(const std::array<Transfer, Size>& transfers) {
  std::size_t total = 0;
  for (const Transfer& transfer : transfers) total += transfer.length;
  return total;
}

/// `width` bits of a value, from bit `from` up, moved to bit `to`.
template <class Value>
constexpr std::uint32_t bits(Value value, int from, int width, int to) {
  return (static_cast<std::uint32_t>(value) >> from & (~std::uint32_t{0} >> (32 - width))) << to;
}

/// A setting's whole code, moved to bit `to`. The spec was checked, so it fits.
template <class Setting>
constexpr std::uint32_t code_at(Setting value, int to) {
  return static_cast<std::uint32_t>(value) << to;
}

constexpr float unsigned_count(std::uint32_t count) { return static_cast<float>(count); }

constexpr std::int32_t with_sign(std::uint32_t count, int width) {
  return static_cast<std::int32_t>(count << (32 - width)) >> (32 - width);
}

constexpr float signed_count(std::uint32_t count, int width) {
  return static_cast<float>(with_sign(count, width));
}

// The functions of formulas, with the results that the TypeScript side gives.
inline constexpr float nan = std::numeric_limits<float>::quiet_NaN();
constexpr float abs_of(float x) { return x < 0 ? -x : x; }
constexpr float min_of(float a, float b) { return b < a ? b : a; }
constexpr float max_of(float a, float b) { return b > a ? b : a; }
constexpr float clamp_of(float x, float low, float high) { return x < low ? low : x > high ? high : x; }
constexpr float trunc_of(float x) {
  return abs_of(x) < 0x1p23f ? static_cast<float>(static_cast<std::int32_t>(x)) : x;
}
constexpr float floor_of(float x) { return trunc_of(x) > x ? trunc_of(x) - 1 : trunc_of(x); }
/// A template, so that a constexpr function may name it.
template <class Float>
constexpr Float sqrt_of(Float x) {
  return std::sqrt(x);
}

}  // namespace detail
}  // namespace sensorloom
