#pragma once

#include <sensorloom/status.h>

#include <cstdint>

namespace sensorloom {

/// How a driver's call ended.
enum class [[nodiscard]] Status : std::uint8_t{
    ok = SENSORLOOM_OK,
    /// A transfer failed, or a reply had a wrong checksum.
    bus_error = SENSORLOOM_BUS_ERROR,
    /// Another chip answered.
    wrong_identity = SENSORLOOM_WRONG_IDENTITY,
    /// The chip stayed busy for longer than it should.
    timeout = SENSORLOOM_TIMEOUT,
    /// The chip's settings are not known: `init` has not run, a change stopped halfway, or power was lost.
    not_configured = SENSORLOOM_NOT_CONFIGURED,
    /// The part does not support the configuration or the argument.
    invalid_configuration = SENSORLOOM_INVALID_CONFIGURATION,
};

/// Returns a status as a word for a log, such as "bus-error".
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
