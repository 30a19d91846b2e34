#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "sensorloom/description.hpp"
#include "sensorloom/register_port.hpp"
#include "sensorloom/setting.hpp"
#include "sensorloom/status.hpp"

namespace sensorloom {

/// One sample's bytes, with all that is needed to decode them later, whatever the driver does meanwhile.
template <class Part>
struct Frame {
  std::array<std::uint8_t, detail::total_length(Part::reads)> bytes;
  typename Part::Configuration config;
  typename Part::Calibration calibration;
};

/// The values in a frame. It touches no bus.
template <class Part>
typename Part::Sample decode(const Frame<Part>& frame) {
  return Part::convert(Part::counts(frame.bytes.data()), frame.config, frame.calibration);
}

/// One part on one bus, with no heap and no exceptions. A bus is any type with `delay_us` and one of the
/// other two, which write, then read, and return false on failure:
///
///     void delay_us(std::uint32_t microseconds);
///     bool i2c_transfer(std::uint8_t address, const std::uint8_t* out, std::size_t out_length,
///                       std::uint8_t* in, std::size_t in_length);
///     bool spi_transfer(const std::uint8_t* out, std::size_t out_length, std::uint8_t* in, std::size_t
///     in_length);
template <class PartType, class Bus>
class Driver {
 public:
  using Part = PartType;
  using Configuration = typename Part::Configuration;
  using Sample = typename Part::Sample;

  /// `address` is for I2C; the default is the spec's first.
  constexpr explicit Driver(Bus& bus, std::uint8_t address = Part::i2c.address) : port_(bus, address) {}

  /// The last configuration that was applied whole.
  constexpr const Configuration& config() const { return config_; }

  /// `probe`, `reset` and `configure` in one.
  Status init(const Configuration& config = {}) {
    if (!Part::valid(config)) return Status::invalid_configuration;
    if (const Status status = probe(); status != Status::ok) return status;
    if (const Status status = reset(); status != Status::ok) return status;
    return write(config, nullptr);
  }

  /// Checks that this part, and no other, answers.
  Status probe() {
    port_.wait(Part::power_up_ms * std::uint32_t{1000});
    constexpr bool anonymous = Part::identity.empty();
    std::uint8_t found[anonymous ? Part::reads[0].length : Part::identity.size()];
    if (!port_.wake() ||
        !port_.read(anonymous ? Part::reads[0].at : Part::identity_at, found, sizeof found)) {
      return Status::bus_error;
    }
    const std::uint8_t* next = found;
    for (const std::uint8_t expected : Part::identity) {
      if (*next++ != expected) return Status::wrong_identity;
    }
    return Status::ok;
  }

  /// Brings the part to a known state and reads its calibration. It must then be configured.
  Status reset() {
    state_ = State::cold;
    if (const Status status = port_.template run<Part::reset>(); status != Status::ok) return status;
    if (!port_.wake()) return Status::bus_error;
    if (const Status status = port_.template run<Part::init>(); status != Status::ok) return status;
    if constexpr (!Part::calibration_reads.empty()) {
      std::uint8_t bytes[detail::total_length(Part::calibration_reads)];
      if (!port_.template read_all<Part::calibration_reads>(bytes)) return Status::bus_error;
      calibration_ = Part::calibration(bytes);
    }
    state_ = State::reset;
    return Status::ok;
  }

  /// Writes every setting.
  Status configure(const Configuration& config) {
    if (!Part::valid(config)) return Status::invalid_configuration;
    const Status status = write(config, nullptr);
    return status == Status::ok && Part::has_scales ? drop_stale() : status;
  }

  /// Writes only the registers that change. If it fails, no value is given until a later one succeeds.
  Status reconfigure(const Configuration& config) {
    if (state_ != State::running) return configure(config);
    if (!Part::valid(config)) return Status::invalid_configuration;
    const Image present = Part::encode(config_);
    const bool same_scales = Part::same_scales(config, config_);
    if (Part::encode(config) == present) {
      config_ = config;
    } else if (const Status status = write(config, &present); status != Status::ok) {
      return status;
    }
    return same_scales ? Status::ok : drop_stale();
  }

  /// Takes the configuration from the part's registers, after something else has written them.
  Status refresh() {
    if (!invalidate()) return Status::not_configured;
    Image image{};
    auto word = image.begin();
    for (const auto& field : Part::registers) {
      if (!port_.read_word(field, *word++)) return Status::bus_error;
    }
    Configuration stored = config_;
    if (!Part::decode(image, stored)) return Status::invalid_configuration;
    config_ = stored;
    state_ = State::running;
    return Status::ok;
  }

  /// Whether the fastest running source has a new value. Always true for a part with no ready flag.
  Status data_ready(bool& ready) {
    ready = false;
    if (state_ != State::running) return Status::not_configured;
    const detail::Field<Word>* flag = nullptr;
    float fastest = 0;
    for (std::size_t i = 0; i < Part::sources.size(); ++i) {
      const float rate = Part::limits(i, config_).rate;
      if (!Part::sources[i].column || rate == 0 || (flag && !(rate > fastest))) continue;
      flag = &Part::sources[i].ready;
      fastest = rate;
    }
    Word word = 0;
    if (flag && flag->mask != 0 && !port_.read_word(*flag, word)) return Status::bus_error;
    ready = flag && (flag->mask == 0 || (word & flag->mask) != 0);
    return Status::ok;
  }

  /// One sample's bytes, for `decode`.
  Status read_frame(Frame<Part>& frame) {
    frame.config = config_;
    frame.calibration = calibration_;
    return read_bytes(frame.bytes.data());
  }

  Status read(Sample& sample) {
    std::uint8_t bytes[detail::total_length(Part::reads)];
    const Status status = read_bytes(bytes);
    if (status == Status::ok) sample = Part::convert(Part::counts(bytes), config_, calibration_);
    return status;
  }

  /// Sends a trigger to an interrupt pin, or stops doing so: `route(routes::data_ready_to_int1)`.
  template <class Route>
  Status route(Route, bool enabled = true) {
    static_assert(std::is_same_v<typename Route::Owner, Part>, "this route belongs to another part");
    if (const Status status = enabled ? port_.template run<Route::setup>() : Status::ok; status != Status::ok)
      return status;
    return checked(port_.modify(Route::field, enabled ? Route::field.mask : 0));
  }

  /// Calls `take(sample)` for each word that waits in the FIFO, oldest first. Sources that a word does not
  /// hold are NaN. `overrun` says that words were lost before these.
  template <class Take>
  Status read_fifo(Take&& take, bool* overrun = nullptr) {
    static_assert(Part::has_fifo, "this part has no FIFO");
    using Fifo = typename Part::Fifo;
    if (state_ != State::running) return Status::not_configured;
    std::uint8_t status[Fifo::status.length], word[Fifo::word.length];
    if (!port_.read(Fifo::status.at, status, sizeof status)) return Status::bus_error;
    if (overrun) *overrun = Fifo::overrun(status) != 0;
    for (auto left = static_cast<int>(Fifo::level(status)); left > 0; --left) {
      if (!port_.read(Fifo::word.at, word, sizeof word)) return Status::bus_error;
      Sample raw;
      if (!Fifo::counts(static_cast<int>(Fifo::tag(word)), word, raw)) continue;
      Sample sample = Part::convert(raw, config_, calibration_);
      for (const auto& source : Part::sources) {
        if (std::isnan(raw.*source.value)) sample.*source.value = detail::nan;
      }
      take(static_cast<const Sample&>(sample));
    }
    return Status::ok;
  }

  /// Loads a Machine Learning Core program, and takes over the rates and ranges that it sets. A program is
  /// any range of `ProgramStep`.
  template <class Program>
  Status load_program(const Program& program) {
    static_assert(Part::has_mlc, "this part has no Machine Learning Core");
    if (!invalidate()) return Status::not_configured;
    bool written = true;
    for (const ProgramStep& step : program) {
      if (step.wait_ms > 0) {
        port_.wait(step.wait_ms * std::uint32_t{1000});
      } else if (!(written = port_.write(step.address, step.value))) {
        break;
      }
    }
    return port_.leave_bank() && written ? refresh() : Status::bus_error;
  }

  /// The latest results of the core's first `count` trees.
  Status read_results(std::uint8_t* results, std::size_t count = 1) {
    static_assert(Part::has_mlc, "this part has no Machine Learning Core");
    using Mlc = typename Part::Mlc;
    if (state_ != State::running) return Status::not_configured;
    if (count < 1 || count > Mlc::max_trees) return Status::invalid_configuration;
    const bool taken =
        port_.write(Mlc::bank_at, Mlc::bank_select) && port_.read(Mlc::results_at, results, count);
    return checked(port_.leave_bank() && taken);
  }

 private:
  using Word = typename Part::Word;
  using Image = typename Part::Image;
  /// Values are given only while `running`, when `config_` is known to be what the part holds.
  enum class State : std::uint8_t { cold, reset, running };

  static constexpr Status checked(bool succeeded) { return succeeded ? Status::ok : Status::bus_error; }

  /// Comes before anything that changes the part's settings, since that may stop halfway.
  bool invalidate() {
    if (state_ == State::cold) return false;
    state_ = State::reset;
    return true;
  }

  Status read_bytes(std::uint8_t* bytes) {
    return state_ == State::running ? checked(port_.template read_all<Part::reads>(bytes))
                                    : Status::not_configured;
  }

  /// Writes the registers in which `config` differs from `present`; all of them if that is not known.
  Status write(const Configuration& config, [[maybe_unused]] const Image* present) {
    if (!invalidate()) return Status::not_configured;
    if (const Status status = port_.template run<Part::before_change>(); status != Status::ok) return status;
    if constexpr (!Part::registers.empty()) {
      const Image wanted = Part::encode(config);
      for (std::size_t i = 0; i < wanted.size(); ++i) {
        const bool skip = present && i + 1 <= Part::always_written_from && wanted[i] == (*present)[i];
        if (!skip && !port_.modify(Part::registers[i], wanted[i])) return Status::bus_error;
      }
    }
    if (const Status status = port_.template run<Part::after_change>(); status != Status::ok) return status;
    config_ = config;
    state_ = State::running;
    return Status::ok;
  }

  /// Samples that wait in the part were taken at the old scale, so they must not be decoded at the new one.
  Status drop_stale() {
    state_ = State::reset;
    if constexpr (Part::has_fifo) {
      using Fifo = typename Part::Fifo;
      const Word mode = Fifo::mode(config_);
      if (mode != Fifo::off &&
          !(port_.modify(Fifo::mode_field, Fifo::off) && port_.modify(Fifo::mode_field, mode))) {
        return Status::bus_error;
      }
    }
    std::uint8_t ignored[detail::total_length(Part::reads)];
    if (Part::has_ready_flags && !port_.template read_all<Part::reads>(ignored)) return Status::bus_error;
    state_ = State::running;
    return Status::ok;
  }

  detail::RegisterPort<Part, Bus> port_;
  State state_ = State::cold;
  Configuration config_{};
  typename Part::Calibration calibration_{};
};

}  // namespace sensorloom
