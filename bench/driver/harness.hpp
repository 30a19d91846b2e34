// What both drivers run on. Its own size is measured by empty.cc and taken off.
#pragma once

#include <cstddef>
#include <cstdint>

#include "board.hpp"

/// Answers as an ISM330DHCX would, and prints each transfer, so that the two drivers can be compared.
struct Bus {
  [[gnu::noipa]] void delay_us(std::uint32_t microseconds) { board::print(microseconds); }

  [[gnu::noipa]] bool i2c_transfer(std::uint8_t address, const std::uint8_t* out, std::size_t out_length,
                                   std::uint8_t* in, std::size_t in_length) {
    board::put('\n');
    board::print(address);
    for (std::size_t i = 0; i < out_length; ++i) board::put(' '), board::print(out[i]);
    for (std::size_t i = 0; i < in_length; ++i)
      in[i] = out[0] == 0x0F ? 0x6B : static_cast<std::uint8_t>(2 + 36 * i);
    return true;
  }
};

/// Hides a value from the optimiser, so that settings are known only at run time.
[[gnu::noipa]] inline std::uint8_t at_run_time(std::uint8_t code) { return code; }

[[gnu::noipa]] inline void show(const void* sample, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i)
    board::put(' '), board::print(static_cast<const std::uint8_t*>(sample)[i]);
}
