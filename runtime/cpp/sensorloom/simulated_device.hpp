#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

#include "sensorloom/description.hpp"

namespace sensorloom {

/// A part's registers, for tests without hardware. From the spec it knows the bus conventions, the identity,
/// the reset, the ready flags and the FIFO. Every other register starts at zero and holds what is written.
template <class Part>
class SimulatedDevice {
 public:
  using Sample = typename Part::Sample;

  struct I2c {
    SimulatedDevice& device;
    std::uint8_t own_address;

    void delay_us(std::uint32_t microseconds) { device.waited_us += microseconds; }

    bool i2c_transfer(std::uint8_t address, const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                      std::size_t in_length) {
      if (!device.count(out_length + in_length) || address != own_address) return false;
      device.exchange(out[0], Part::i2c.increment, out + 1, out_length - 1, in, in_length);
      return true;
    }
  };

  struct Spi {
    SimulatedDevice& device;

    void delay_us(std::uint32_t microseconds) { device.waited_us += microseconds; }

    bool spi_transfer(const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                      std::size_t in_length) {
      constexpr int direction = Part::spi.read | Part::spi.write;
      if (!device.count(out_length + in_length)) return false;
      if ((out[0] & direction) != (in_length > 0 ? Part::spi.read : Part::spi.write)) return false;
      // Where that bit is part of the addresses too, it is the same in all of them.
      const int command = (out[0] & ~direction) | (Part::reads[0].at & direction);
      for (int left = Part::spi.dummy_bytes; left > 0 && in_length > 0; --left, --in_length) *in++ = 0xFF;
      device.exchange(command, Part::spi.increment, out + 1, out_length - 1, in, in_length);
      return true;
    }
  };

  /// Transfers so far, failed ones too, and the bytes in them.
  std::size_t transfers = 0, bytes = 0;
  /// The time that the driver has waited. No real time passes.
  std::uint64_t waited_us = 0;
  /// `failures` transfers fail, starting with this one; the first is 0.
  std::size_t fail_from = 0, failures = 0;
  /// While set, whatever the driver polls for never comes.
  bool hangs = false;

  SimulatedDevice() { poke(Part::identity_at, Part::identity.data(), Part::identity.size()); }

  /// A bus with this device on it. A driver keeps a reference to its bus, so give the result a name.
  I2c i2c(std::uint8_t address = Part::i2c.address) { return {*this, address}; }
  Spi spi() { return {*this}; }

  /// Looks at a register, or a later byte of a transfer that starts there, without a read's side effects.
  std::uint8_t peek(int at, std::size_t index = 0) const { return memory_[cell(at, index)]; }

  /// Sets registers without the side effects of a write.
  void poke(int at, const std::uint8_t* values, std::size_t length) {
    for (std::size_t i = 0; i < length; ++i) memory_[cell(at, i)] = values[i];
  }
  void poke(int at, std::initializer_list<std::uint8_t> values) { poke(at, values.begin(), values.size()); }

  /// The configuration that its registers hold.
  typename Part::Configuration config() const {
    typename Part::Image image{};
    auto next = image.begin();
    for (const Field& field : Part::registers) *next++ = word(field);
    typename Part::Configuration stored{};
    Part::decode(image, stored);
    return stored;
  }

  /// Measures values at the active range, and raises the ready flags. A source that is NaN keeps its count,
  /// and so does one that needs calibration: use `set_counts` for those.
  void set_sample(const Sample& values) { set_counts(counts_for(values)); }

  /// The same with raw counts.
  void set_counts(const Sample& counts) {
    std::array<std::uint8_t, detail::total_length(Part::reads)> frame;
    std::uint8_t* next = frame.data();
    for (const auto& [at, length] : Part::reads) {
      for (std::size_t i = 0; i < length; ++i) *next++ = peek(at, i);
    }
    for (const auto& source : Part::sources) {
      store(counts.*source.value, frame,
            [&](const std::uint8_t* bits) { return Part::counts(bits).*source.value; });
    }
    next = frame.data();
    for (const auto& [at, length] : Part::reads) {
      poke(at, next, length);
      next += length;
    }
    for (const auto& source : Part::sources) set_field(source.ready, source.ready.mask);
  }

  /// Adds a word to the FIFO for each tag whose sources are all given, which is to say not NaN.
  void push_fifo(const Sample& values) {
    using Fifo = typename Part::Fifo;
    const Sample counts = counts_for(values);
    for (const int tag : Fifo::tags) {
      FifoWord bits{};
      bool complete = true;
      store(static_cast<float>(tag), bits, Fifo::tag);
      for (const auto& source : Part::sources) {
        const auto count_in = [&](const std::uint8_t* candidate) {
          Sample raw;
          Fifo::counts(tag, candidate, raw);
          return raw.*source.value;
        };
        if (std::isnan(count_in(bits.data()))) continue;
        complete = complete && !std::isnan(counts.*source.value);
        store(counts.*source.value, bits, count_in);
      }
      if (complete && fifo_level_ < fifo_.size()) fifo_[(fifo_first_ + fifo_level_++) % fifo_.size()] = bits;
    }
    show_fifo_level();
  }

 protected:
  /// One byte of a read. `byte` is 0 unless an address holds several. Override it to model more of a part.
  virtual std::uint8_t read_register(std::uint8_t at, std::size_t byte) {
    if constexpr (Part::has_fifo) {
      if (at == Part::Fifo::word.at && fifo_level_ > 0) {
        poke(at, fifo_[fifo_first_].data(), Part::Fifo::word.length);
        fifo_first_ = (fifo_first_ + 1) % fifo_.size();
        --fifo_level_;
        show_fifo_level();
      }
    }
    const std::uint8_t value = peek(at, byte);
    if (cell(at, byte) == cell(Part::reads.back().at, Part::reads.back().length - 1u)) {
      for (const auto& source : Part::sources) set_field(source.ready, 0);
    }
    return value;
  }

  /// One byte of a write.
  virtual void write_register(std::uint8_t at, std::size_t byte, std::uint8_t value) {
    memory_[cell(at, byte)] = value;
    // A write that is followed by waiting is a reset command; a row of writes only restores values.
    if constexpr (Part::reset.size() > 1) {
      constexpr auto command = Part::reset[0];
      if (command.action == detail::Action::write && Part::reset[1].action != detail::Action::write &&
          command.field.at == at && (word(command.field) & command.field.mask) == command.value) {
        for (const Field& field : Part::registers) set_field(field, 0);
        for (const Field& field : Part::route_fields) set_field(field, 0);
      }
    }
    end_polls(Part::reset);
    end_polls(Part::init);
    end_polls(Part::before_change);
    end_polls(Part::after_change);
    if constexpr (Part::has_fifo) {
      if (fifo_level_ > 0 &&
          (word(Part::Fifo::mode_field) & Part::Fifo::mode_field.mask) == Part::Fifo::off) {
        fifo_level_ = 0;
        show_fifo_level();
      }
    }
  }

 private:
  using Word = typename Part::Word;
  using Field = detail::Field<Word>;
  static constexpr std::size_t widest_register = Part::wide_addresses ? 4 : 1;

  static constexpr std::size_t fifo_word_length() {
    if constexpr (Part::has_fifo) return Part::Fifo::word.length;
    return 0;
  }
  using FifoWord = std::array<std::uint8_t, fifo_word_length()>;

  static constexpr std::size_t cell(int at, std::size_t index) {
    const auto first = static_cast<std::size_t>(at);
    return Part::wide_addresses ? first * widest_register + index % widest_register : (first + index) % 256;
  }

  /// Puts a count where `count_in` finds it, learning each bit's weight by trying that bit alone. A count
  /// that does not fit saturates, as a converter's does.
  template <std::size_t Size, class CountIn>
  static void store(float count, std::array<std::uint8_t, Size>& bits, CountIn count_in) {
    if (std::isnan(count)) return;
    std::array<std::int64_t, 8 * Size> weights;
    std::int64_t lowest = 0, highest = 0;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      std::array<std::uint8_t, Size> alone{};
      alone[i / 8] = static_cast<std::uint8_t>(1 << i % 8);
      weights[i] = static_cast<std::int64_t>(count_in(alone.data()));
      (weights[i] < 0 ? lowest : highest) += weights[i];
    }
    const auto whole = static_cast<std::int64_t>(detail::clamp_of(count, -0x1p40f, 0x1p40f));
    const std::int64_t fitted = whole < lowest ? lowest : whole > highest ? highest : whole;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] == 0) continue;
      const bool set = (fitted & (weights[i] < 0 ? -weights[i] : weights[i])) != 0;
      bits[i / 8] = static_cast<std::uint8_t>((bits[i / 8] & ~(1 << i % 8)) | set << i % 8);
    }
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

  bool count(std::size_t length) {
    bytes += length;
    const std::size_t number = transfers++;
    return number < fail_from || number - fail_from >= failures;
  }

  void exchange(int command, int increment_flag, const std::uint8_t* out, std::size_t out_length,
                std::uint8_t* in, std::size_t in_length) {
    const bool advances = (command & increment_flag) == increment_flag;
    for (std::size_t i = 0; i < out_length + in_length; ++i) {
      const std::size_t place = cell(command & ~increment_flag, advances ? i : 0);
      const auto at = static_cast<std::uint8_t>(place / widest_register);
      if (i < out_length) {
        write_register(at, place % widest_register, out[i]);
      } else {
        in[i - out_length] = read_register(at, place % widest_register);
      }
    }
  }

  Word word(const Field& field) const {
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < field.size; ++i)
      value |= std::uint32_t{peek(field.at, field.position(i))} << 8 * i;
    return static_cast<Word>(value);
  }

  void set_field(const Field& field, std::uint32_t bits) {
    const std::uint32_t value = (word(field) & ~std::uint32_t{field.mask}) | (bits & field.mask);
    for (std::size_t i = 0; i < field.size; ++i) {
      memory_[cell(field.at, field.position(i))] = static_cast<std::uint8_t>(value >> 8 * i);
    }
  }

  template <class Steps>
  void end_polls(const Steps& steps) {
    for (const auto& step : steps) {
      if (step.action == detail::Action::poll)
        set_field(step.field, hangs ? ~std::uint32_t{step.value} : step.value);
    }
  }

  void show_fifo_level() {
    constexpr detail::Transfer status = Part::Fifo::status;
    std::array<std::uint8_t, status.length> bits;
    for (std::size_t i = 0; i < bits.size(); ++i) bits[i] = peek(status.at, i);
    store(static_cast<float>(fifo_level_), bits, Part::Fifo::level);
    poke(status.at, bits.data(), bits.size());
  }

  std::array<std::uint8_t, 256 * widest_register> memory_{};
  std::array<FifoWord, Part::has_fifo ? 512 : 0> fifo_{};
  std::size_t fifo_first_ = 0, fifo_level_ = 0;
};

}  // namespace sensorloom
