// Prints samples as the lines of a log that Sensorloom's commands read. It does without printf, because many
// small C libraries print nothing, or a question mark, for a float.
#ifndef SENSORLOOM_LOG_H
#define SENSORLOOM_LOG_H

#include <sensorloom/bus.h>
#include <sensorloom/status.h>
#include <string.h>

/// A log that is being printed. `sensorloom_log_start` fills it in.
typedef struct sensorloom_log {
  const sensorloom_bus* bus;
  void (*print)(const char* text);
  // The bus's clock wraps after 71 minutes, so the log adds up its steps.
  uint32_t clock_us, seconds, microseconds;
} sensorloom_log;

/// Writes `number` with at least `width` digits, and returns the end of the text.
SENSORLOOM_FUNCTION char* sensorloom_detail_put_whole(char* text, uint32_t number, int width) {
  int length = 1;
  for (uint32_t rest = number; rest > 9 || length < width; rest /= 10) ++length;
  for (int at = length - 1; at >= 0; --at, number /= 10) text[at] = (char)('0' + number % 10);
  return text + length;
}

/// Finds few enough digits, nine at most, that read back as the positive, finite float with these bits. It
/// returns their count. The first digit counts in units of ten to the `power`.
SENSORLOOM_FUNCTION int sensorloom_detail_digits(uint32_t bits, char* digits, int* power) {
  // The float is `value` / `one` × 2^`twos` × 10^`power`, and so is any number within `margin` of `value`.
  const uint64_t one = (uint64_t)1 << 56;
  const uint32_t exponent = bits >> 23;
  const uint32_t fraction = bits & 0x7FFFFFu;
  uint64_t value = (uint64_t)(exponent > 0 ? fraction | 0x800000u : fraction) << 33;
  // Below a power of two, floats are twice as dense. The margin also gives way for the rounding in this loop.
  uint64_t margin = ((uint64_t)0xFFF0 << 16) >> (fraction == 0 ? 1 : 0);
  int twos = (exponent > 0 ? (int)exponent : 1) - 127;
  int count = 0;
  for (*power = 0; twos != 0 || value < one || value >= 10 * one;) {
    if (value >= 10 * one) {
      value /= 10, margin /= 10, ++*power;
    } else if (value < one) {
      value *= 10, margin *= 10, --*power;
    } else if (twos > 0) {
      value <<= 1, margin <<= 1, --twos;
    } else {
      value >>= 1, margin >>= 1, ++twos;
    }
  }
  for (;; value *= 10, margin *= 10) {
    digits[count++] = (char)('0' + (uint8_t)(value >> 56));
    value &= one - 1;
    if (value < margin || one - value < margin) break;
  }
  if (value < one / 2) return count;
  while (count > 0 && digits[count - 1] == '9') --count;
  if (count == 0) digits[count++] = '0', ++*power;
  ++digits[count - 1];
  return count;
}

/// Writes at most 15 characters that read back as the same float, and returns the end of the text.
SENSORLOOM_FUNCTION char* sensorloom_detail_put_float(char* text, float value) {
  const uint32_t infinity = 0x7F800000u;
  char digits[9] = {'0'};
  int power = 0;
  uint32_t bits;
  memcpy(&bits, &value, sizeof bits);
  const uint32_t magnitude = bits & 0x7FFFFFFFu;
  if (magnitude >= infinity) return (char*)memcpy(text, "NaN", 3) + 3;
  if (magnitude != bits) *text++ = '-';
  const int count = magnitude > 0 ? sensorloom_detail_digits(magnitude, digits, &power) : 1;
  const bool is_plain = power >= -4 && power < 9;
  const int units_at = is_plain ? power : 0;
  for (int at = units_at < 0 ? units_at : 0; at < count || at <= units_at; ++at) {
    if (at == units_at + 1) *text++ = '.';
    *text++ = (char)(at >= 0 && at < count ? digits[at] : '0');
  }
  if (is_plain) return text;
  *text++ = 'e';
  if (power < 0) *text++ = '-';
  return sensorloom_detail_put_whole(text, (uint32_t)(power < 0 ? -power : power), 1);
}

SENSORLOOM_FUNCTION void sensorloom_detail_follow_clock(sensorloom_log* log) {
  const uint32_t step_us = log->bus->now_us(log->bus->context) - log->clock_us;
  log->clock_us += step_us;
  log->microseconds += step_us % 1000000u;
  log->seconds += step_us / 1000000u + log->microseconds / 1000000u;
  log->microseconds %= 1000000u;
}

/// Starts a log, and prints its header.
/// @param[out] log Is filled in.
/// @param bus Gives the time, so it must have a `now_us`. It must outlive the log. Print a line at least once
/// an hour, so that the log sees each wrap of that clock.
/// @param print Is called with each piece of text, which ends with a zero byte.
/// @param header The column headings, without a line end. The first must be `timestamp[us]`.
SENSORLOOM_FUNCTION void sensorloom_log_start(sensorloom_log* log, const sensorloom_bus* bus,
                                              void (*print)(const char* text), const char* header) {
  log->bus = bus;
  log->print = print;
  log->clock_us = log->seconds = log->microseconds = 0;
  print(header);
  print("\n");
}

/// Prints the time and `count` values as one row. A value that is not finite is printed as NaN.
/// @pre `sensorloom_log_start` must have filled in `log`.
SENSORLOOM_FUNCTION void sensorloom_log_row(sensorloom_log* log, const float* values, size_t count) {
  char text[17];
  sensorloom_detail_follow_clock(log);
  char* const end = log->seconds > 0 ? sensorloom_detail_put_whole(text, log->seconds, 1) : text;
  *sensorloom_detail_put_whole(end, log->microseconds, log->seconds > 0 ? 6 : 1) = '\0';
  log->print(text);
  text[0] = ',';
  for (size_t index = 0; index < count; ++index) {
    *sensorloom_detail_put_float(text + 1, values[index]) = '\0';
    log->print(text);
  }
  log->print("\n");
}

/// Prints `status` and one line of `advice` as a comment, which readers of the log skip.
/// @pre `sensorloom_log_start` must have filled in `log`.
SENSORLOOM_FUNCTION void sensorloom_log_status(sensorloom_log* log, sensorloom_status status,
                                               const char* advice) {
  sensorloom_detail_follow_clock(log);
  log->print("# ");
  log->print(sensorloom_status_text(status));
  log->print(": ");
  log->print(advice);
  log->print("\n");
}

#endif
