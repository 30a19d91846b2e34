#ifndef SENSORLOOM_STATUS_H
#define SENSORLOOM_STATUS_H

#include <sensorloom/compiler.h>

/// How a driver's call ended.
typedef enum sensorloom_status {
  SENSORLOOM_OK,
  /// A transfer failed, or a reply had a wrong checksum.
  SENSORLOOM_BUS_ERROR,
  /// Another chip answered.
  SENSORLOOM_WRONG_IDENTITY,
  /// The chip stayed busy for longer than it should.
  SENSORLOOM_TIMEOUT,
  /// The chip's configuration is not known: `init` has not run, a change stopped halfway, or power was lost.
  SENSORLOOM_NOT_CONFIGURED,
  /// The part does not support the configuration or the argument.
  SENSORLOOM_INVALID_CONFIGURATION,
  /// The call has not ended yet. Only the `begin` functions and `resume` return this.
  SENSORLOOM_WAITING
} sensorloom_status;

/// A status as a word for a log, such as "bus-error".
SENSORLOOM_PURE const char* sensorloom_status_text(sensorloom_status status) {
  switch (status) {
    case SENSORLOOM_OK:
      return "ok";
    case SENSORLOOM_BUS_ERROR:
      return "bus-error";
    case SENSORLOOM_WRONG_IDENTITY:
      return "wrong-identity";
    case SENSORLOOM_TIMEOUT:
      return "timeout";
    case SENSORLOOM_NOT_CONFIGURED:
      return "not-configured";
    case SENSORLOOM_INVALID_CONFIGURATION:
      return "invalid-configuration";
    case SENSORLOOM_WAITING:
      return "waiting";
  }
  return "unknown";
}

/// Returns from the enclosing function unless `call` gives SENSORLOOM_OK.
#define SENSORLOOM_TRY(call)                                            \
  do {                                                                  \
    const sensorloom_status sensorloom_outcome = (call);                \
    if (sensorloom_outcome != SENSORLOOM_OK) return sensorloom_outcome; \
  } while (0)

#endif
