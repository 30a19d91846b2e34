#pragma once

#include <cstdint>

namespace sensorloom {

/// How a driver's call ended.
enum class [[nodiscard]] Status : std::uint8_t{
    ok,
    bus_error,
    wrong_identity,
    /// The part stayed busy, as after a reset that never ends.
    timeout,
    /// The part's configuration is not known: `init` has not run, or a change stopped halfway.
    not_configured,
    invalid_configuration,
};

constexpr const char* to_string(Status status) {
  switch (status) {
    case Status::ok:
      return "ok";
    case Status::bus_error:
      return "bus-error";
    case Status::wrong_identity:
      return "wrong-identity";
    case Status::timeout:
      return "timeout";
    case Status::not_configured:
      return "not-configured";
    case Status::invalid_configuration:
      return "invalid-configuration";
  }
  return "unknown";
}

}  // namespace sensorloom
