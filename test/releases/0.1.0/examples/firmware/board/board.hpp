// Arm's MPS2 board with a Cortex-M4 (AN386), as QEMU models it. On another board, this is the file to
// replace.
#pragma once

#include <cstddef>
#include <cstdint>

namespace board {

inline volatile std::uint32_t& reg(std::uintptr_t address) {
  return *reinterpret_cast<volatile std::uint32_t*>(address);
}

/// Asks the debugger, here QEMU, for a service.
inline void semihost(std::uint32_t service, const void* argument) {
  register std::uint32_t r0 asm("r0") = service;
  register const void* r1 asm("r1") = argument;
  asm volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

inline void put(char character) { semihost(0x03, &character); }
inline void print(const char* text) { semihost(0x04, text); }

inline void print(std::uint32_t number) {
  if (number >= 10) print(number / 10);
  put(static_cast<char>('0' + number % 10));
}

[[noreturn]] inline void exit(int code) {
  const std::uint32_t application_exit[] = {0x20026, static_cast<std::uint32_t>(code)};
  for (;;) semihost(0x20, application_exit);
}

inline constexpr std::uintptr_t timer = 0x40000000;
inline constexpr std::uint32_t ticks_per_us = 25;

inline void start_clock() {
  reg(timer + 8) = ~std::uint32_t{0};
  reg(timer + 4) = ~std::uint32_t{0};
  reg(timer) = 1;
}

/// Counts up, and wraps round after 171 seconds.
inline std::uint32_t ticks() { return ~reg(timer + 4); }

/// Call it at least once in each round of `ticks`.
inline std::uint64_t now_us() {
  static std::uint64_t total_us = 0;
  static std::uint32_t counted = 0;
  const std::uint32_t more_us = (ticks() - counted) / ticks_per_us;
  counted += more_us * ticks_per_us;
  return total_us += more_us;
}

/// It spins. A product would set a timer and wait for its interrupt.
inline void sleep_until(std::uint64_t time_us) {
  while (now_us() < time_us) {
  }
}

/// The board's I2C port is two lines that software drives.
class I2c {
 public:
  void delay_us(std::uint32_t microseconds) {
    for (const std::uint32_t start = ticks(); ticks() - start < microseconds * ticks_per_us;) {
    }
  }

  bool i2c_transfer(std::uint8_t address, const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                    std::size_t in_length) {
    bool acknowledged = begin(address, false);
    for (std::size_t i = 0; acknowledged && i < out_length; ++i) acknowledged = send(out[i]);
    if (acknowledged && in_length > 0) acknowledged = begin(address, true);
    for (std::size_t i = 0; acknowledged && i < in_length; ++i) in[i] = receive(i + 1 == in_length);
    lower(data);
    raise(clock);
    raise(data);
    return acknowledged;
  }

 private:
  static constexpr std::uintptr_t port = 0x4002A000;
  static constexpr std::uint32_t clock = 1, data = 2;

  static void raise(std::uint32_t line) { reg(port) = line; }
  static void lower(std::uint32_t line) { reg(port + 4) = line; }

  /// Clocks nine bits, a byte and its acknowledgement, and returns those seen on the wire.
  static unsigned shift(unsigned bits) {
    unsigned seen = 0;
    for (unsigned mask = 0x100; mask != 0; mask >>= 1) {
      (bits & mask) ? raise(data) : lower(data);
      raise(clock);
      if (reg(port) & data) seen |= mask;
      lower(clock);
    }
    return seen;
  }

  static bool send(unsigned byte) { return (shift(byte << 1 | 1) & 1) == 0; }
  static std::uint8_t receive(bool last) { return static_cast<std::uint8_t>(shift(0x1FE | last) >> 1); }

  static bool begin(unsigned address, bool reading) {
    raise(data);
    raise(clock);
    lower(data);
    lower(clock);
    return send(address << 1 | reading);
  }
};

}  // namespace board
