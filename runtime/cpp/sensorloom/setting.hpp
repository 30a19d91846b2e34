// The types of settings, and the functions that validate a value which is known only at run time.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <type_traits>

namespace sensorloom {

/// One allowed value of a setting. `choices_of(Setting{})` gives them all.
template <class Setting>
struct Choice {
  Setting value;
  /// As the spec writes it: "12.5", "off".
  const char* text;
  /// In the setting's units; 0 for a word.
  float number;
  bool is_word;
};

namespace detail {
// Calling a function that is not constexpr stops a constant expression, and the compiler shows its name.
inline void this_value_is_outside_the_range_of_the_setting() {}
inline void this_configuration_breaks_a_rule_between_settings() {}
}  // namespace detail

#ifdef __cpp_consteval
#define SENSORLOOM_CONSTEVAL consteval
#else
#define SENSORLOOM_CONSTEVAL constexpr
#endif

/// A setting that takes any whole number from Min to Max.
template <int Min, int Max>
class Bounded {
 public:
  static constexpr int min = Min;
  static constexpr int max = Max;

  constexpr Bounded() = default;

  /// A constant that is out of range does not compile. In C++17 the compiler checks that only in a constexpr
  /// variable, and elsewhere the driver refuses the configuration.
  SENSORLOOM_CONSTEVAL Bounded(int value)
      : value_(static_cast<Stored>(value >= Min && value <= Max ? value : Max + 1)) {
    if (!valid()) detail::this_value_is_outside_the_range_of_the_setting();
  }

  /// Validates a number at run time. Returns nothing if `given` is out of range or has a fraction.
  template <class Number>
  static constexpr std::optional<Bounded> from(Number given) {
    const auto number = static_cast<std::conditional_t<std::is_integral_v<Number>, long long, Number>>(given);
    if (!(number >= Min && number <= Max) || static_cast<int>(number) != number) return std::nullopt;
    return unchecked(static_cast<std::int32_t>(number));
  }

  /// For generated code, which has checked the range already.
  static constexpr Bounded unchecked(std::int32_t number) {
    Bounded bounded;
    bounded.value_ = static_cast<Stored>(number);
    return bounded;
  }

  constexpr operator int() const { return value_; }
  constexpr bool valid() const { return value_ <= Max; }

 private:
  /// Max + 1 stands for any value out of range.
  using Stored = std::conditional_t<(Min >= 0 && Max < 0xFFFF), std::uint16_t, std::int32_t>;
  Stored value_ = Min;
};

/// A setting that takes any number from `Range::min` to `Range::max`, with or without a fraction.
template <class Range>
class Real {
 public:
  static constexpr float min = Range::min;
  static constexpr float max = Range::max;

  constexpr Real() = default;

  /// A constant that is out of range does not compile, with the same exception as for `Bounded`.
  SENSORLOOM_CONSTEVAL Real(float value) : value_(value) {
    if (!valid()) detail::this_value_is_outside_the_range_of_the_setting();
  }

  /// Validates a number at run time. Returns nothing if `number` is out of range or NaN.
  static constexpr std::optional<Real> from(float number) {
    return unchecked(number).valid() ? std::optional<Real>(unchecked(number)) : std::nullopt;
  }

  /// For generated code, which has checked the range already.
  static constexpr Real unchecked(float number) {
    Real real;
    real.value_ = number;
    return real;
  }

  constexpr operator float() const { return value_; }
  constexpr bool valid() const { return value_ >= min && value_ <= max; }

 private:
  float value_ = min;
};

#undef SENSORLOOM_CONSTEVAL

/// Finds a setting's value by its number, as in `from_value<configs::AccFs>(4)`.
/// @param number The value in the setting's own units.
/// @return Nothing if the part does not have that value.
template <class Setting>
constexpr std::optional<Setting> from_value(float number) {
  if constexpr (std::is_enum_v<Setting>) {
    for (const auto& choice : choices_of(Setting{})) {
      if (!choice.is_word && choice.number == number) return choice.value;
    }
    return std::nullopt;
  } else {
    return Setting::from(number);
  }
}

/// Finds a setting's value by its text, as in `from_text<configs::AccOdr>("off")`. The setting must have a
/// list of values, and not a range.
/// @param text The value, spelled exactly as in the spec.
/// @return Nothing if the part does not have that value.
template <class Setting>
constexpr std::optional<Setting> from_text(std::string_view text) {
  for (const auto& choice : choices_of(Setting{})) {
    if (text == choice.text) return choice.value;
  }
  return std::nullopt;
}

/// Returns the number and the text of a setting's value. The text is "?" for a value that the part does not
/// have, which only a cast can make.
template <class Setting>
constexpr Choice<Setting> describe(Setting value) {
  for (const auto& choice : choices_of(value)) {
    if (choice.value == value) return choice;
  }
  return {value, "?", 0, true};
}

}  // namespace sensorloom
