// What lies behind every platform's stand-in headers: a clock, and one chip with a flat array of registers.
// All that happens on the wires is written to `wires.log`.
#ifndef WIRES_H
#define WIRES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
  uint64_t now_ns;
  /// If it is not 0, the program ends at this time.
  uint64_t end_ns;
  uint8_t registers[256];
  uint8_t at;
  /// The I2C clock is held low, or the SPI controller fails.
  bool is_stuck;
  bool is_held, is_selected, is_first_byte;
  int spi_mode;
  char log[1024];
} wires;

enum { WIRES_ADDRESS = 0x48, WIRES_REFUSED_BYTE = 0xEE };
typedef enum { WIRES_DONE, WIRES_NO_ADDRESS, WIRES_NO_DATA, WIRES_STUCK } wires_result;

/// Ends the program if the vendor's code would have misbehaved.
static inline void wires_require(bool condition, const char* rule) {
  if (condition) return;
  fprintf(stderr, "broken rule: %s\n", rule);
  exit(1);
}

static inline void wires_note(const char* format, unsigned value) {
  const size_t used = strlen(wires.log);
  snprintf(wires.log + used, sizeof wires.log - used, format, value);
}

static inline void wires_pass(uint64_t nanoseconds) {
  wires.now_ns += nanoseconds;
  if (wires.end_ns != 0 && wires.now_ns >= wires.end_ns) exit(0);
}

/// Sleeps until that many ticks have begun, as a scheduler does. The first may begin at once.
static inline void wires_pass_ticks(uint64_t ticks, uint64_t tick_ns) {
  if (ticks > 0) wires_pass(ticks * tick_ns - wires.now_ns % tick_ns);
}

static inline void wires_stop(void) {
  if (wires.is_held) wires_note(" stop", 0);
  wires.is_held = false;
}

/// One I2C message, which writes `out` or, if `is_read`, fills `in`. A refusal is followed by a stop.
static inline wires_result wires_i2c(unsigned address, bool is_read, const uint8_t* out, uint8_t* in,
                                     size_t length, bool stop) {
  wires_result result = address == WIRES_ADDRESS ? WIRES_DONE : WIRES_NO_ADDRESS;
  if (wires.is_stuck) return WIRES_STUCK;
  wires.is_held = true;
  wires_note(is_read ? " read@%02x" : " write@%02x", address);
  if (is_read && result == WIRES_DONE) wires_note(" x%u", (unsigned)length);
  for (size_t i = 0; i < length && result == WIRES_DONE; i++) {
    if (is_read) {
      in[i] = wires.registers[wires.at++];
      continue;
    }
    wires_note(" %02x", out[i]);
    if (out[i] == WIRES_REFUSED_BYTE)
      result = WIRES_NO_DATA;
    else if (i == 0)
      wires.at = out[0];
    else
      wires.registers[wires.at++] = out[i];
  }
  if (result != WIRES_DONE) wires_note(" refused", 0);
  if (stop || result != WIRES_DONE) wires_stop();
  return result;
}

/// A write and a read, with a repeated start between them.
static inline wires_result wires_i2c_both(unsigned address, const uint8_t* out, size_t out_length,
                                          uint8_t* in, size_t in_length) {
  const wires_result result = wires_i2c(address, false, out, NULL, out_length, false);
  return result == WIRES_DONE ? wires_i2c(address, true, NULL, in, in_length, true) : result;
}

static inline void wires_select(bool is_selected) {
  if (is_selected == wires.is_selected) return;
  wires_note(is_selected ? " select/%u" : " release", (unsigned)wires.spi_mode);
  wires.is_selected = wires.is_first_byte = is_selected;
}

/// One byte each way. The chip takes its first byte as a register, and answers it with 0xFF.
static inline uint8_t wires_spi(uint8_t sent) {
  wires_require(wires.is_selected, "a chip hears SPI only while it is selected");
  wires_note(" %02x", sent);
  if (!wires.is_first_byte) return wires.registers[wires.at++];
  wires.is_first_byte = false;
  wires.at = sent;
  return 0xFF;
}

#endif
