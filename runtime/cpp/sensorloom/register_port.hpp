#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "sensorloom/description.hpp"
#include "sensorloom/status.hpp"

namespace sensorloom::detail {

template <class Bus, class = void>
inline constexpr bool is_i2c = false;
template <class Bus>
inline constexpr bool is_i2c<Bus, std::void_t<decltype(&Bus::i2c_transfer)>> = true;

template <class Bus, class = void>
inline constexpr bool is_spi = false;
template <class Bus>
inline constexpr bool is_spi<Bus, std::void_t<decltype(&Bus::spi_transfer)>> = true;

/// Reads and writes a part's registers by the conventions of its bus. False means a bus error.
template <class Part, class Bus>
class RegisterPort {
  static_assert(is_i2c<Bus> != is_spi<Bus>, "a bus needs either an i2c_transfer or an spi_transfer function");
  static_assert(!is_i2c<Bus> || Part::i2c.present, "this part has no I2C interface");
  static_assert(!is_spi<Bus> || Part::spi.present, "this part has no SPI interface");
  using Word = typename Part::Word;

 public:
  constexpr RegisterPort(Bus& bus, std::uint8_t address) : bus_(bus), address_(address) {}

  void wait(std::uint32_t microseconds) {
    if (microseconds > 0) bus_.delay_us(microseconds);
  }

  bool read(std::uint8_t at, std::uint8_t* data, std::size_t length) {
    const std::uint8_t request = command(at, length, Part::spi.read);
    if constexpr (is_spi<Bus> && Part::spi.dummy_bytes > 0) {
      std::uint8_t reply[Part::spi.dummy_bytes + longest_read];
      if (!transfer(&request, 1, reply, Part::spi.dummy_bytes + length)) return false;
      for (std::size_t i = 0; i < length; ++i) data[i] = reply[Part::spi.dummy_bytes + i];
      return true;
    } else {
      return transfer(&request, 1, data, length);
    }
  }

  template <const auto& transfers, std::size_t Next = 0>
  bool read_all([[maybe_unused]] std::uint8_t* data) {
    if constexpr (Next < transfers.size()) {
      constexpr Transfer next = transfers[Next];
      return read(next.at, data, next.length) && read_all<transfers, Next + 1>(data + next.length);
    } else {
      return true;
    }
  }

  bool read_word(Field<Word> field, Word& word) {
    std::uint8_t bytes[sizeof(Word)];
    if (!read(field.at, bytes, field.size)) return false;
    std::uint32_t joined = 0;
    for (std::size_t i = 0; i < field.size; ++i) joined |= std::uint32_t{bytes[field.position(i)]} << 8 * i;
    word = static_cast<Word>(joined);
    return true;
  }

  bool write_word(Field<Word> field, Word word) {
    std::uint8_t message[1 + sizeof(Word)] = {command(field.at, field.size, Part::spi.write)};
    for (std::size_t i = 0; i < field.size; ++i) {
      message[1 + field.position(i)] = static_cast<std::uint8_t>(word >> 8 * i);
    }
    if (!transfer(message, 1u + field.size, nullptr, 0)) return false;
    wait(Part::write_delay_us);
    return true;
  }

  bool write(std::uint8_t at, std::uint8_t value) { return write_word({at, 0xFF}, value); }

  /// Sets a field and keeps its register's other bits. `value` is already shifted into place.
  bool modify(Field<Word> field, Word value) {
    if (field.mask != ~std::uint32_t{0} >> (32 - 8 * field.size)) {
      Word old;
      if (!read_word(field, old)) return false;
      value = static_cast<Word>((old & ~field.mask) | (value & field.mask));
      if (value == old) return true;
    }
    return write_word(field, value);
  }

  /// Unrolled, so that neither the table nor an unused kind of step takes flash.
  template <const auto& steps, std::size_t Next = 0>
  Status run() {
    if constexpr (Next < steps.size()) {
      constexpr Step<Word> step = steps[Next];
      if constexpr (step.action == Action::write) {
        if (!modify(step.field, step.value)) return Status::bus_error;
      } else if constexpr (step.action == Action::poll) {
        if (const Status status = poll(step.field, step.value, step.ms); status != Status::ok) return status;
      } else {
        wait(step.ms * std::uint32_t{1000});
      }
      return run<steps, Next + 1>();
    } else {
      return Status::ok;
    }
  }

  /// Some parts leave I2C mode only on a chip select, and answer the first one with nonsense.
  bool wake() {
    std::uint8_t ignored;
    return !(is_spi<Bus> && Part::spi.wake) || read(Part::identity_at, &ignored, 1);
  }

  /// Returns to the main register bank. If that fails, it is tried again before the next transfer.
  bool leave_bank() {
    recover_ = nullptr;
    if (write(Part::Mlc::bank_at, 0)) return true;
    recover_ = [](RegisterPort& port) { return port.leave_bank(); };
    return false;
  }

 private:
  static constexpr std::size_t longest_read = 64;

  static constexpr std::uint8_t command(std::uint8_t at, std::size_t length,
                                        [[maybe_unused]] std::uint8_t direction) {
    if constexpr (is_i2c<Bus>) {
      return at | (length > 1 ? Part::i2c.increment : 0);
    } else {
      const int address = at & ~(Part::spi.read | Part::spi.write);
      return static_cast<std::uint8_t>(address | direction | (length > 1 ? Part::spi.increment : 0));
    }
  }

  bool transfer(const std::uint8_t* out, std::size_t out_length, std::uint8_t* in, std::size_t in_length) {
    if (Part::has_mlc && recover_ && !recover_(*this)) return false;
    if constexpr (is_i2c<Bus>) {
      return bus_.i2c_transfer(address_, out, out_length, in, in_length);
    } else {
      return bus_.spi_transfer(out, out_length, in, in_length);
    }
  }

  Status poll(Field<Word> field, Word until, std::uint32_t timeout_ms) {
    for (Word word;; --timeout_ms) {
      if (!read_word(field, word)) return Status::bus_error;
      if ((word & field.mask) == until) return Status::ok;
      if (timeout_ms == 0) return Status::timeout;
      wait(1000);
    }
  }

  Bus& bus_;
  /// A pointer rather than a flag, so that a program that never switches banks does not link the way back.
  bool (*recover_)(RegisterPort&) = nullptr;
  std::uint8_t address_;
};

}  // namespace sensorloom::detail
