// runtime/typescript has the same, in sensor/simulated-device.ts.
#pragma once

#include "sensorloom/needs_cpp17.hpp"

#include "sensorloom/hide_macros.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

#include "sensorloom/bus_binding.hpp"
#include "sensorloom/description.hpp"
#include "sensorloom/simulated/fifo.hpp"
#include "sensorloom/simulated/memory.hpp"

namespace sensorloom {

/// A part for tests without hardware. From the spec it knows the bus conventions, the identity, the reset,
/// the commands and their checksums, the ready flags and the FIFO. It starts with the spec's `typical`
/// numbers. Every other register starts at zero and holds what is written. It does not keep time.
template <class Part>
class SimulatedDevice {
  using Tables = typename Part::Simulation;
  using Memory = detail::SimulatedMemory<Tables>;
  static constexpr detail::BusHabits habits = Tables::habits;

 public:
  using Sample = typename Part::Sample;
  using Configuration = typename Part::Configuration;

  struct I2c {
    SimulatedDevice& device;
    std::uint8_t own_address;

    /// Returns this bus in the form that a C driver takes. This bus must outlive the driver.
    sensorloom_bus c_bus() & { return detail::callbacks_for<Part>(*this); }

    void delay_us(std::uint32_t microseconds) { device.wait(microseconds); }

    bool i2c_transfer(std::uint8_t address, const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                      std::size_t in_length) {
      if (!device.count(out_length + in_length) || address != own_address) return false;
      const auto over_header = [&](std::uint8_t polynomial, std::uint8_t crc) {
        if (out_length > 0) crc = sensorloom_crc(polynomial, crc, static_cast<std::uint8_t>(address << 1));
        crc = sensorloom_crc_over(polynomial, crc, out, out_length);
        return sensorloom_crc(polynomial, crc, static_cast<std::uint8_t>(address << 1 | 1));
      };
      if (!device.obey(out, out_length, in, in_length, over_header))
        device.access(out[0], habits.i2c_increment, out + 1, out_length - 1, in, in_length);
      return true;
    }
  };

  struct Spi {
    SimulatedDevice& device;

    /// Returns this bus in the form that a C driver takes. This bus must outlive the driver.
    sensorloom_bus c_bus() & { return detail::callbacks_for<Part>(*this); }

    void delay_us(std::uint32_t microseconds) { device.wait(microseconds); }

    bool spi_transfer(const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                      std::size_t in_length) {
      constexpr int direction = habits.spi_read | habits.spi_write;
      if (!device.count(out_length + in_length)) return false;
      if (device.obey(out, out_length, in, in_length, no_header)) return true;
      if ((out[0] & direction) != (in_length > 0 ? habits.spi_read : habits.spi_write)) return false;
      const int low = out[0] & ~direction;
      const bool is_upper = habits.spi_page_at >= 0 && low != habits.spi_page_at &&
                            device.peek(habits.spi_page_at) == habits.spi_upper_page;
      for (auto left = habits.spi_dummy_bytes; left > 0 && in_length > 0; --left, --in_length) *in++ = 0xFF;
      device.access(low | (is_upper ? 0x80 : habits.spi_address_bits), habits.spi_increment, out + 1,
                    out_length - 1, in, in_length);
      return true;
    }
  };

  /// The number of transfers so far, including those that failed, and the number of bytes in them.
  std::size_t transfers = 0, bytes = 0;
  /// The time that the driver has waited. No real time passes.
  std::uint64_t waited_us = 0;
  /// Makes `failures` transfers in a row fail, from the one numbered `fail_from`. Transfers count from 0.
  std::size_t fail_from = 0, failures = 0;
  /// While this is set, the chip stays busy, so the driver's polls time out.
  bool hangs = false;

  SimulatedDevice() = default;
  /// @param assumed The settings that no register holds. They matter only if they change a value's scale.
  explicit SimulatedDevice(const Configuration& assumed) : assumed_(assumed) {}

  /// Returns an I2C bus on which this device answers at `address`. A driver keeps a reference to its bus, so
  /// store the result in a variable. The device must outlive the bus.
  I2c i2c(std::uint8_t address = Part::i2c.address) { return {*this, address}; }
  /// Returns an SPI bus to this device, under the same terms as `i2c`.
  Spi spi() { return {*this}; }

  /// Returns a register's byte, without the side effects of a read.
  /// @param at The register's address. In another bank than the main one, it is bank * 256 + address.
  /// @param index The byte's position in a transfer that starts at that register.
  std::uint8_t peek(int at, std::size_t index = 0) const { return memory_.cells[Memory::cell_of(at, index)]; }

  /// Writes `length` bytes from the register `at` on, without the side effects of a write.
  void poke(int at, const std::uint8_t* values, std::size_t length) {
    for (std::size_t i = 0; i < length; ++i) memory_.cells[Memory::cell_of(at, i)] = values[i];
  }
  void poke(int at, std::initializer_list<std::uint8_t> values) { poke(at, values.begin(), values.size()); }

  /// Returns the configuration that the device's registers hold.
  Configuration config() const { return Tables::config_in(memory_.cells.data(), assumed_); }

  /// Measures one sample at the active range, and raises the ready flags.
  /// @param values In the sources' own units. A source that is NaN keeps its count. So does a source that
  /// needs calibration, for which you must use `set_counts`.
  /// @pre The driver's `init` must have run, because it drops any earlier sample.
  void set_sample(const Sample& values) { set_counts(counts_for(values)); }

  /// Works like `set_sample`, but takes raw counts. With either call, a running FIFO gets the sample too.
  void set_counts(const Sample& counts) {
    auto frame = bytes_in(Tables::frame);
    for (std::size_t i = 0; i < Part::sources.size(); ++i) {
      const float given = counts.*Part::sources[i].value;
      if (!std::isnan(given)) Memory::store(whole(given), Tables::readings[i], frame.data());
    }
    for (std::size_t i = 0; i < frame.size(); ++i) memory_.cells[Tables::frame[i]] = frame[i];
    memory_.set(Tables::at_sample);
    if constexpr (Part::has_fifo) collect(frame.data());
  }

  /// Adds a word to the FIFO for each tag whose sources all have a number in `values`. Set the others to NaN.
  void push_fifo(const Sample& values) {
    static_assert(Part::has_fifo, "this part has no FIFO");
    const Sample counts = counts_for(values);
    for (std::size_t tag = 0; tag < Tables::tags.size(); ++tag) {
      bool is_complete = true;
      for (std::size_t i = 0; i < Part::sources.size(); ++i)
        is_complete &= word_reading(tag, i).pieces.count == 0 || !std::isnan(counts.*Part::sources[i].value);
      if (is_complete) push_word(tag, [&](std::size_t i) { return whole(counts.*Part::sources[i].value); });
    }
  }

  /// Simulates a power dip. The settings, the sample and the FIFO are lost, and the calibration stays.
  void power_cycle() {
    for (const std::size_t cell : Tables::frame) memory_.cells[cell] = 0;
    for (const int at : {habits.bank_at, habits.core_at}) {
      if (at >= 0) poke(at, {0});
    }
    // The values at power-on include a typical calibration, which must not replace one that a test has set.
    const auto calibration = bytes_in(Tables::calibration);
    memory_.set(Tables::at_power_on);
    std::size_t index = 0;
    for (const std::uint8_t byte : calibration) memory_.cells[Tables::calibration[index++]] = byte;
    memory_.set(Tables::at_read);
    on_reset();
  }

 protected:
  /// The last sample as a driver would read it: clipped to the range, and in whole counts.
  Sample measured() const {
    return Part::decode(bytes_in(Tables::frame).data(), Part::to_c(config()),
                        bytes_in(Tables::calibration).data());
  }

  /// Called for a reset command and for a loss of power. An override must call this one too.
  virtual void on_reset() {
    memory_.set(Tables::at_reset);
    if constexpr (Part::has_fifo) empty_fifo();
  }

  /// One byte of a read. `byte` is 0 unless an address holds several. Override it to model more of a part.
  virtual std::uint8_t read_register(std::uint8_t at, std::size_t byte) {
    if constexpr (Part::has_fifo) {
      if (at == Tables::fifo_word_at && byte == 0 && fifo_.level() > 0) {
        poke(at, fifo_.take().data(), Tables::fifo_word_length);
        show_fifo_status();
      }
    }
    const std::size_t cell = Memory::cell_of(in_bank(at), byte);
    memory_.end_poll(cell, 1, hangs);
    return memory_.take(cell);
  }

  /// One byte of a write.
  virtual void write_register(std::uint8_t at, std::size_t byte, std::uint8_t value) {
    const int place = in_bank(at);
    memory_.cells[Memory::cell_of(place, byte)] = value;
    // A wide register is whole once its last byte has come, so each earlier byte is heard again with it.
    const std::uint8_t message[] = {at, peek(place, 0), peek(place, 1), peek(place, 2), peek(place, 3)};
    if (memory_.hear(message, Tables::register_width == 1 ? 5 : byte + 2, false).resets) on_reset();
    if constexpr (Part::has_fifo) {
      if (fifo_.level() > 0 && Part::Fifo::is_off(config())) empty_fifo();
    }
  }

 private:
  static std::uint8_t no_header(std::uint8_t, std::uint8_t crc) { return crc; }

  static std::int64_t whole(float count) {
    return static_cast<std::int64_t>(count < -0x1p40f ? -0x1p40f : count > 0x1p40f ? 0x1p40f : count);
  }

  void wait(std::uint32_t microseconds) {
    waited_us += microseconds;
    memory_.pause(microseconds);
  }

  bool count(std::size_t length) {
    bytes += length;
    const std::size_t number = transfers++;
    return number < fail_from || number - fail_from >= failures;
  }

  /// Answers a command or a bare read. It returns false for a transfer that is neither.
  template <class OverHeader>
  bool obey(const std::uint8_t* out, std::size_t out_length, std::uint8_t* in, std::size_t in_length,
            OverHeader over_header) {
    const auto heard = memory_.hear(out, out_length, true);
    if (out_length > 0 && !heard.fits) return false;
    if (heard.resets) on_reset();
    for (std::size_t i = 0; i < in_length; ++i) in[i] = 0xFF;
    if (const detail::Answer* answer = in_length > 0 ? memory_.answer_for(-1, in_length) : nullptr) {
      memory_.deliver(*answer, hangs, over_header, [&](std::size_t index, std::uint8_t value) {
        if (index < in_length) in[index] = value;
      });
    }
    return true;
  }

  void access(int command, int increment_flag, const std::uint8_t* out, std::size_t out_length,
              std::uint8_t* in, std::size_t in_length) {
    constexpr std::size_t width = Tables::register_width;
    const int at = command & ~increment_flag;
    const bool advances = (command & increment_flag) == increment_flag;
    for (std::size_t i = 0; i < out_length; ++i) {
      const std::size_t cell = Memory::cell_of(at, advances ? i : 0);
      write_register(static_cast<std::uint8_t>(cell / width), cell % width, out[i]);
    }
    if (const detail::Answer* answer = in_length > 0 ? memory_.answer_for(at, in_length) : nullptr) {
      memory_.deliver(*answer, hangs, no_header, [&](std::size_t index, std::uint8_t value) {
        memory_.cells[Memory::cell_of(at, index)] = value;
      });
    }
    for (std::size_t i = 0; i < in_length; ++i) {
      const std::size_t cell = Memory::cell_of(at, advances ? i : 0);
      in[i] = read_register(static_cast<std::uint8_t>(cell / width), cell % width);
    }
  }

  int in_bank(int at) const {
    return habits.bank_at < 0 || at == habits.bank_at ? at : peek(habits.bank_at) % Tables::banks * 256 + at;
  }

  template <std::size_t Size>
  std::array<std::uint8_t, Size> bytes_in(const std::array<std::size_t, Size>& cells) const {
    std::array<std::uint8_t, Size> found{};
    std::size_t index = 0;
    for (const std::size_t cell : cells) found[index++] = memory_.cells[cell];
    return found;
  }

  Sample counts_for(Sample values) const {
    const auto active = config();
    for (std::size_t i = 0; i < Part::sources.size(); ++i) {
      const Limits limits = Part::limits(i, active);
      float& value = values.*Part::sources[i].value;
      value = limits.step == 0 ? detail::nan : std::round((value - limits.zero) / limits.step);
    }
    return values;
  }

  static const detail::Reading& word_reading(std::size_t tag, std::size_t source) {
    return Tables::word_readings[tag * Part::sources.size() + source];
  }

  /// Each sample stands for one period of the fastest source, so slower words come only now and then.
  void collect(const std::uint8_t* frame) {
    const auto active = config();
    if (Part::Fifo::is_off(active)) return;
    float fastest = 0;
    for (std::size_t i = 0; i < Part::sources.size(); ++i)
      fastest = std::fmax(fastest, Part::limits(i, active).rate);
    for (std::size_t tag = 0; tag < Tables::tags.size(); ++tag) {
      const float rate = Part::Fifo::word_rates(active)[tag];
      if (rate > 0 && fastest > 0 && fifo_.is_due(tag, rate / fastest))
        push_word(tag, [&](std::size_t i) { return Memory::load(Tables::readings[i], frame); });
    }
  }

  template <class CountOf>
  void push_word(std::size_t tag, CountOf count_of) {
    typename detail::SimulatedFifo<Part>::Word word{};
    Memory::store(Tables::tags[tag], Tables::fifo_tag, word.data());
    for (std::size_t i = 0; i < Part::sources.size(); ++i) {
      if (word_reading(tag, i).pieces.count > 0)
        Memory::store(count_of(i), word_reading(tag, i), word.data());
    }
    fifo_.push(word);
    show_fifo_status();
  }

  void empty_fifo() {
    fifo_.clear();
    show_fifo_status();
  }

  void show_fifo_status() {
    std::uint8_t status[Tables::fifo_status_length];
    for (std::size_t i = 0; i < sizeof status; ++i) status[i] = peek(Tables::fifo_status_at, i);
    Memory::store(static_cast<std::int64_t>(fifo_.level()), Tables::fifo_level, status);
    Memory::store(fifo_.has_overrun, Tables::fifo_overrun, status);
    poke(Tables::fifo_status_at, status, sizeof status);
  }

  Memory memory_;
  detail::SimulatedFifo<Part> fifo_;
  Configuration assumed_{};
};

}  // namespace sensorloom

#include "sensorloom/restore_macros.hpp"
