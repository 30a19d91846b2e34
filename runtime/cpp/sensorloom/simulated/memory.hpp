// Follows a part's simulation tables. runtime/typescript has the same, in sensor/simulated-memory.ts.
#pragma once

#include <sensorloom/port.h>

#include <array>
#include <cstddef>
#include <cstdint>

#include "sensorloom/simulated/tables.hpp"

namespace sensorloom::detail {

/// A simulated device's cells, and what messages and reads do to them.
template <class Tables>
class SimulatedMemory {
 public:
  struct Heard {
    bool fits, resets;
  };

  std::array<std::uint8_t, Tables::cells> cells{};

  SimulatedMemory() {
    set(Tables::at_power_on);
    set(Tables::at_read);
  }

  void set(const CellBits& bits) {
    cells[bits.cell] = static_cast<std::uint8_t>((cells[bits.cell] & ~bits.mask) | bits.value);
  }

  template <std::size_t Size>
  void set(const std::array<CellBits, Size>& list) {
    for (const CellBits& bits : list) set(bits);
  }

  /// The cell of byte `index` of a transfer that starts at register `at`.
  static constexpr std::size_t cell_of(int at, std::size_t index) {
    constexpr std::size_t width = Tables::register_width;
    const auto first = static_cast<std::size_t>(at);
    return width == 1 ? first / 256 * 256 + (first + index) % 256 : first * width + index % width;
  }

  /// Puts a count where a reading finds it. A count that does not fit saturates, as a converter's does.
  static void store(std::int64_t count, const Reading& reading, std::uint8_t* bytes) {
    int bits = 0;
    for (std::size_t i = 0; i < reading.pieces.count; ++i)
      bits += Tables::pieces[reading.pieces.first + i].width;
    const std::int64_t span = std::int64_t{1} << bits;
    const std::int64_t lowest = reading.is_signed ? -span / 2 : 0;
    const std::int64_t highest = lowest + span - 1;
    std::int64_t rest = ((count < lowest ? lowest : count > highest ? highest : count) + span) % span;
    for (std::size_t i = reading.pieces.count; i-- > 0;) {
      const auto [offset, shift, width] = Tables::pieces[reading.pieces.first + i];
      const int mask = (1 << width) - 1;
      bytes[offset] = static_cast<std::uint8_t>((bytes[offset] & ~(mask << shift)) | (rest & mask) << shift);
      rest >>= width;
    }
  }

  static std::int64_t load(const Reading& reading, const std::uint8_t* bytes) {
    std::int64_t count = 0, span = 1;
    for (std::size_t i = 0; i < reading.pieces.count; ++i) {
      const auto [offset, shift, width] = Tables::pieces[reading.pieces.first + i];
      count = count << width | (bytes[offset] >> shift & ((1 << width) - 1));
      span <<= width;
    }
    return reading.is_signed && count >= span / 2 ? count - span : count;
  }

  /// Acts on a command, or on a register's address and new bytes.
  Heard hear(const std::uint8_t* message, std::size_t length, bool is_command) {
    Heard heard{};
    for (const Trigger& trigger : Tables::triggers) {
      bool fits = trigger.is_command == is_command && trigger.pattern.count <= length;
      for (std::size_t i = 0; fits && i < trigger.pattern.count; ++i) {
        const PatternByte& byte = Tables::patterns[trigger.pattern.first + i];
        fits = (message[i] & byte.mask) == byte.value;
      }
      if (!fits) continue;
      heard = {true, heard.resets || trigger.resets};
      if (trigger.answer >= 0) chosen_ = &Tables::answers[static_cast<std::size_t>(trigger.answer)];
      if (trigger.poll >= 0) is_armed_[static_cast<std::size_t>(trigger.poll)] = true;
    }
    return heard;
  }

  void pause(std::uint32_t microseconds) {
    std::size_t index = 0;
    for (const SimulatedPoll& poll : Tables::polls) is_armed_[index++] |= poll.pause_us == microseconds;
  }

  /// Comes before a read of these cells, and ends one poll of them. While the device hangs, it keeps it
  /// going.
  void end_poll(std::size_t first, std::size_t length, bool hangs) {
    for (const bool needs_arming : {true, false}) {
      std::size_t index = 0;
      for (const SimulatedPoll& poll : Tables::polls) {
        if ((needs_arming ? is_armed_[index] : poll.is_free) && is_among(poll, first, length))
          return end(poll, index, hangs);
        ++index;
      }
    }
  }

  /// One cell of a read. The frame's last one clears the ready flags.
  std::uint8_t take(std::size_t cell) {
    const std::uint8_t value = cells[cell];
    if (cell == Tables::frame.back()) set(Tables::at_read);
    return value;
  }

  /// The answer to a read of so many bytes, from a register or with -1 from none, if a reply covers it.
  const Answer* answer_for(int at, std::size_t length) {
    const Answer* chosen = chosen_ && chosen_->at == at ? chosen_ : nullptr;
    if (at >= 0) return chosen;
    // A look at a status leaves the command's answer waiting.
    if (!chosen || chosen->length != length) {
      for (const Answer& answer : Tables::answers) {
        if (answer.is_unasked && answer.at < 0 && answer.length == length) return &answer;
      }
    }
    chosen_ = nullptr;
    return chosen;
  }

  /// Calls `put(index, byte)` for an answer's bytes and checksums. `over_header(polynomial, crc)` carries a
  /// CRC over what went over the bus before them.
  template <class OverHeader, class Put>
  void deliver(const Answer& answer, bool hangs, OverHeader over_header, Put put) {
    end_poll(answer.cell, answer.length, hangs);
    for (const CellChecksum& checksum : Tables::checksums) {
      const std::size_t cell = checksum.cell + checksum.every;
      if (cell < answer.cell || cell >= answer.cell + answer.length) continue;
      const int padding = 8 - checksum.width;
      const auto polynomial = static_cast<std::uint8_t>(checksum.polynomial << padding);
      auto crc = static_cast<std::uint8_t>(checksum.start << padding);
      if (checksum.with_address) crc = over_header(polynomial, crc);
      crc = sensorloom_crc_over(polynomial, crc, &cells[checksum.cell], checksum.every);
      set({cell, static_cast<std::uint8_t>(0xFF >> padding), static_cast<std::uint8_t>(crc >> padding)});
    }
    for (std::size_t i = 0; i < answer.length; ++i) put(i, cells[answer.cell + i]);
    for (std::size_t i = 0; i < answer.length; ++i) take(answer.cell + i);
  }

 private:
  static bool is_among(const SimulatedPoll& poll, std::size_t first, std::size_t length) {
    for (std::size_t i = 0; i < poll.bits.count; ++i) {
      if (Tables::poll_bits[poll.bits.first + i].cell - first < length) return true;
    }
    return false;
  }

  void end(const SimulatedPoll& poll, std::size_t index, bool hangs) {
    for (std::size_t i = 0; i < poll.bits.count; ++i) set(Tables::poll_bits[poll.bits.first + i]);
    if (hangs) {
      const CellBits& lowest = Tables::poll_bits[poll.bits.first];
      cells[lowest.cell] = static_cast<std::uint8_t>(cells[lowest.cell] ^ (lowest.mask & -lowest.mask));
    } else {
      is_armed_[index] = false;
      if (!poll.is_last) is_armed_[index + 1] = true;
    }
  }

  /// The answer that the last command chose.
  const Answer* chosen_ = nullptr;
  std::array<bool, Tables::polls.size() + 1> is_armed_{};
};

}  // namespace sensorloom::detail
