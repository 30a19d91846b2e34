// The macros that a constants header is made of, for projects without Pigweed.
// Where Pigweed's header of this name comes later on the include path, that one is used.
#if defined(__has_include_next) && !defined(SENSORLOOM_SEEKING_PIGWEED)
#define SENSORLOOM_SEEKING_PIGWEED
#if __has_include_next(<pw_sensor/types.h>)
#include_next <pw_sensor/types.h>
#endif
#endif

#ifndef PW_SENSOR_UNIT_TYPE

#include <cstddef>
#include <cstdint>

namespace sensorloom::tokens {

/// Pigweed's token of a string literal: (n + sum of b_i * 65599^i) mod 2^32 over its n bytes.
template <std::size_t Size>
constexpr std::uint32_t of(const char (&text)[Size]) {
  std::uint32_t sum = 0;
  for (std::size_t i = Size - 1; i > 0; --i) sum = (sum + static_cast<unsigned char>(text[i - 1])) * 65599u;
  return sum + static_cast<std::uint32_t>(Size - 1);
}

struct Entry {
  std::uint32_t token;
  const char* text;
};

template <std::size_t Size>
constexpr const char* find(const Entry (&entries)[Size], std::uint32_t token) {
  for (const Entry& entry : entries) {
    if (entry.token == token) return entry.text;
  }
  return nullptr;
}

}  // namespace sensorloom::tokens

/// Tells a constants header that it can offer `NameOf` and `SymbolOf`.
#define SENSORLOOM_TOKEN_NAMES 1

#define PW_SENSOR_UNIT_TYPE(Id, domain, name, symbol)                                        \
  struct Id {                                                                                \
    static constexpr std::uint16_t kUnitName = ::sensorloom::tokens::of(name) & 0xFFFF;      \
    static constexpr std::uint16_t kUnitSymbol = ::sensorloom::tokens::of(symbol) & 0xFFFF;  \
    static constexpr std::uint32_t kUnitType = std::uint32_t{kUnitName} << 16 | kUnitSymbol; \
  }

#define PW_SENSOR_MEASUREMENT_TYPE(Id, domain, name, Unit)                                               \
  struct Id {                                                                                            \
    static constexpr std::uint32_t kMeasurementName = ::sensorloom::tokens::of(name);                    \
    static constexpr std::uint32_t kUnitType = Unit::kUnitType;                                          \
    static constexpr std::uint64_t kMeasurementType = std::uint64_t{kMeasurementName} << 32 | kUnitType; \
  }

#define PW_SENSOR_ATTRIBUTE_TYPE(Id, domain, name)                                  \
  struct Id {                                                                       \
    static constexpr std::uint32_t kAttributeType = ::sensorloom::tokens::of(name); \
  }

#define PW_SENSOR_TRIGGER_TYPE(Id, domain, name)                                  \
  struct Id {                                                                     \
    static constexpr std::uint32_t kTriggerType = ::sensorloom::tokens::of(name); \
  }

#define PW_SENSOR_ATTRIBUTE_INSTANCE(Id, Channel, Attribute, Unit)               \
  struct Id {                                                                    \
    static constexpr std::uint64_t kMeasurementType = Channel::kMeasurementType; \
    static constexpr std::uint32_t kAttributeType = Attribute::kAttributeType;   \
    static constexpr std::uint32_t kUnitType = Unit::kUnitType;                  \
  }

namespace pw::sensor {

constexpr std::uint32_t GetMeasurementNameFromType(std::uint64_t type) {
  return static_cast<std::uint32_t>(type >> 32);
}

constexpr std::uint32_t GetMeasurementUnitFromType(std::uint64_t type) {
  return static_cast<std::uint32_t>(type);
}

constexpr std::uint32_t GetMeasurementUnitNameFromType(std::uint64_t type) {
  return static_cast<std::uint16_t>(type >> 16);
}

}  // namespace pw::sensor

#endif  // PW_SENSOR_UNIT_TYPE
