// The tables in which a generated header says how its simulated device behaves. The TypeScript runtime
// explains them, in sensor/simulation.ts.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sensorloom::detail {

/// Some rows of another table.
struct Rows {
  std::size_t first, count;
};

struct CellBits {
  std::size_t cell;
  std::uint8_t mask, value;
};

struct PatternByte {
  std::uint8_t mask, value;
};

struct Trigger {
  /// Of `patterns`.
  Rows pattern;
  bool is_command, resets;
  int answer, poll;
};

struct Answer {
  std::size_t cell, length;
  int at;
  bool is_unasked;
};

struct SimulatedPoll {
  /// Of `poll_bits`.
  Rows bits;
  bool is_free, is_last;
  std::uint32_t pause_us;
};

struct CellChecksum {
  std::size_t cell, every;
  std::uint8_t width, polynomial, start;
  bool with_address;
};

struct Piece {
  std::size_t offset;
  int shift, width;
};

/// A whole number inside some bytes. It has no pieces where the bytes do not hold it.
struct Reading {
  /// Of `pieces`, most significant first.
  Rows pieces;
  bool is_signed;
};

struct BusHabits {
  int i2c_increment, spi_read, spi_write, spi_increment;
  std::size_t spi_dummy_bytes;
  int spi_address_bits;
  /// The registers that select a page on SPI, a bank, and the Machine Learning Core; -1 for none.
  int spi_page_at, spi_upper_page, bank_at, core_at;
};

}  // namespace sensorloom::detail
