// The C++ interface to a part's generated C driver. The functions named part_… are in that part's namespace.
#pragma once

#include "sensorloom/needs_cpp17.hpp"

#include "sensorloom/hide_macros.hpp"

#include <sensorloom/program.h>
#include <sensorloom/status.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "sensorloom/bus_binding.hpp"
#include "sensorloom/description.hpp"
#include "sensorloom/setting.hpp"
#include "sensorloom/status.hpp"

namespace sensorloom {

/// One sample's bytes, with the configuration and calibration that are needed to decode them later.
template <class Part>
struct Frame {
  std::array<std::uint8_t, sizeof Part::Chip::frame> bytes;
  typename Part::Configuration config;
  std::array<std::uint8_t, sizeof Part::Chip::calibration> calibration;
};

/// Returns the values in a frame, without touching the bus.
/// @param frame The result of a `read_frame` that succeeded.
template <class Part>
typename Part::Sample decode(const Frame<Part>& frame) {
  return Part::decode(frame.bytes.data(), Part::to_c(frame.config), frame.calibration.data());
}

/// The result of a call that does not block.
struct [[nodiscard]] Progress {
  /// How the call ended. It is `ok` while the call is waiting.
  Status status;
  /// Unless this is 0, call `resume` once that many microseconds have passed, and no sooner.
  std::uint32_t wait_us;

  /// Whether the call has ended, with or without an error.
  constexpr bool done() const { return wait_us == 0; }
};

/// One part on one bus, with no heap and no exceptions. A bus is a `sensorloom_bus`, or any type with
/// `delay_us` and one of the two transfer functions. Those write, then read, and return false on failure.
///
///     void delay_us(std::uint32_t microseconds);
///     bool i2c_transfer(std::uint8_t address, const std::uint8_t* out, std::size_t out_length,
///                       std::uint8_t* in, std::size_t in_length);
///     bool spi_transfer(const std::uint8_t* out, std::size_t out_length,
///                       std::uint8_t* in, std::size_t in_length);
///
/// It may also have `now_us()` and `max_transfer`, which mean what they do in sensorloom/bus.h.
template <class PartType, class Bus>
class Driver : private PartType::Chip {
  using Chip = typename PartType::Chip;

 public:
  using Part = PartType;
  using Configuration = typename Part::Configuration;
  using Sample = typename Part::Sample;
  using Counts = typename Part::Counts;

  /// Makes no transfer. Call `init` next.
  /// @param bus The bus that the chip is on. It must outlive the driver.
  /// @param address The chip's 7-bit address on I2C. The default is the first address in the spec.
  constexpr explicit Driver(Bus& bus, std::uint8_t address = Part::i2c.address) : Chip{}, bus_(&bus) {
    Chip::port = {detail::callbacks_for<Part>(bus), address};
  }

  /// Returns the last configuration that was applied completely.
  constexpr const Configuration& config() const { return config_; }

  /// Probes, resets and configures the chip, from whatever state it is in.
  /// @param config The settings. If they break a rule of the part, the call makes no transfer and returns
  /// `invalid_configuration`. The same holds for `configure` and `reconfigure`.
  Status init(const Configuration& config = {}) {
    return prepare_change(run_init, config) ? finish() : Status::invalid_configuration;
  }

  /// Checks that the chip answers, and returns `wrong_identity` if it is another part.
  Status probe() {
    prepare([](Chip* chip) { return part_run_probe(chip); });
    return finish();
  }

  /// Brings the chip to a known state and reads its calibration. Call `configure` next.
  Status reset() {
    prepare([](Chip* chip) { return part_run_reset(chip); });
    return finish();
  }

  /// Writes every setting in `config`.
  /// @pre `reset` or `init` must have succeeded.
  Status configure(const Configuration& config) {
    const Call call = [](Chip* chip) { return adopt(chip, part_run_configure(chip)); };
    return prepare_change(call, config) ? finish() : Status::invalid_configuration;
  }

  /// Changes the settings to `config`, and writes only the registers that differ. If it fails halfway, the
  /// driver gives no values until a later change succeeds.
  /// @pre `reset` or `init` must have succeeded.
  Status reconfigure(const Configuration& config) {
    return prepare_change(run_reconfigure, config) ? finish() : Status::invalid_configuration;
  }

  /// Reads `config()` back from the chip's registers, after something else has written them.
  /// @pre `reset` or `init` must have succeeded.
  Status refresh() {
    prepare([](Chip* chip) { return adopt(chip, part_run_refresh(chip)); });
    copy(Chip::wanted, config_);
    return finish();
  }

  /// Tells whether a whole new sample is there.
  /// @param[out] ready True if the fastest running source has a new value, and every other running source has
  /// a valid one. It is false if the call fails.
  /// @pre The chip must be configured, as it is after `init`. Otherwise the result is `not_configured`.
  Status data_ready(bool& ready) {
    prepare(run_data_ready, &ready);
    ready = false;
    return finish();
  }

  /// Reads one sample. It first waits for a conversion that is due, and in a one-shot mode it measures.
  /// @param[out] sample The values, in the sources' own units. A source that is off, or for which the chip
  /// reports no value, is NaN. A failure leaves `sample` as it was.
  /// @pre The chip must be configured, as it is after `init`. Otherwise the result is `not_configured`.
  Status read(Sample& sample) {
    prepare(run_read, &sample);
    return finish();
  }

  /// Works like `read`, but needs no floating point.
  /// @param[out] counts The converter's exact counts. Use each one only if its `is_valid` is set.
  Status read_counts(Counts& counts) {
    const Status status = fetch();
    if (status == Status::ok) part_counts_in(Chip::frame, &chip()->config, &counts);
    return status;
  }

  /// Works like `read`, but leaves the conversion for later.
  /// @param[out] frame The sample's bytes, for `decode`. Do not decode them if the call fails.
  Status read_frame(Frame<Part>& frame) {
    const Status status = fetch();
    frame.config = config_;
    for (std::size_t i = 0; i < frame.bytes.size(); ++i) frame.bytes[i] = Chip::frame[i];
    for (std::size_t i = 0; i < frame.calibration.size(); ++i) frame.calibration[i] = Chip::calibration[i];
    return status;
  }

  /// Returns `not_configured` if the chip has lost its settings, as after a power dip. Call `init` then.
  Status check_health() {
    prepare(run_check_health);
    return finish();
  }

  /// Sends a trigger to an interrupt pin, as in `route(routes::data_ready_to_int1)`.
  /// @param enabled Pass false to take the trigger off that pin again.
  template <class Route>
  Status route(Route, bool enabled = true) {
    static_assert(std::is_same_v<typename Route::Owner, Part>, "this route belongs to another part");
    prepare([](Chip* chip) { return part_run_route(chip); });
    Chip::route = Route::index;
    Chip::is_enabled = enabled;
    return finish();
  }

  /// Takes the words that wait in the FIFO, oldest first.
  /// @param take Is called with a `const Sample&` for each word. Sources that the word does not hold are NaN.
  /// It must not call this driver.
  /// @param[out] overrun Tells whether words were lost before these, and is set before the first `take`. It
  /// may be null.
  /// @pre The chip must be configured, as it is after `init`. Otherwise the result is `not_configured`.
  template <class Take>
  Status read_fifo(Take&& take, bool* overrun = nullptr) {
    static_assert(Part::has_fifo, "this part has no FIFO");
    auto deliver = [&](const Sample& sample) {
      if (overrun) *overrun = Chip::has_overrun != 0;
      take(sample);
    };
    prepare([](Chip* chip) { return part_run_read_fifo(chip); });
    Chip::take_context = &deliver;
    Chip::take_word = [](void* context, const typename Part::Word* word) {
      (*static_cast<decltype(deliver)*>(context))(Part::from_c(*word));
    };
    const Status status = finish();
    if (overrun && status == Status::ok) *overrun = Chip::has_overrun != 0;
    return status;
  }

  /// Loads a Machine Learning Core program. `config()` then has the rates and ranges that the program set.
  /// @param steps Any range of `ProgramStep`, such as the array that `sensorloom mlc compile` writes.
  /// @pre `reset` or `init` must have succeeded.
  template <class Program>
  Status load_program(const Program& steps) {
    prepare_program(steps);
    return finish();
  }

  /// Reads the latest results of the core's first trees.
  /// @param[out] classes Gets one byte for each tree, and must have room for `count` of them.
  /// @param count The number of trees, from 1 to the part's limit.
  /// @pre The chip must be configured, as it is after `init`. Otherwise the result is `not_configured`.
  Status read_results(std::uint8_t* classes, std::size_t count = 1) {
    static_assert(Part::has_mlc, "this part has no Machine Learning Core");
    prepare([](Chip* chip) { return part_run_read_results(chip); });
    Chip::result_count = static_cast<std::uint8_t>(count < 0xFF ? count : 0xFF);
    const Status status = finish();
    for (std::size_t i = 0; status == Status::ok && i < count; ++i) classes[i] = Chip::results[i];
    return status;
  }

  // These do the same without blocking. Whatever an argument refers to must last until the call is done,
  // apart from a configuration, which is copied. Starting another call first finishes the one under way.

  Progress begin_init(const Configuration& config = {}) {
    return prepare_change(run_init, config) ? resume() : Progress{Status::invalid_configuration, 0};
  }

  Progress begin_reconfigure(const Configuration& config) {
    return prepare_change(run_reconfigure, config) ? resume() : Progress{Status::invalid_configuration, 0};
  }

  Progress begin_data_ready(bool& ready) {
    prepare(run_data_ready, &ready);
    ready = false;
    return resume();
  }

  Progress begin_read(Sample& sample) {
    prepare(run_read, &sample);
    return resume();
  }

  Progress begin_check_health() {
    prepare(run_check_health);
    return resume();
  }

  template <class Program>
  Progress begin_load_program(const Program& steps) {
    prepare_program(steps);
    return resume();
  }
  template <class Program>
  Progress begin_load_program(const Program&&) = delete;

  /// Goes on with the call that is waiting. The status is `not_configured` if there is no such call.
  /// @pre The last `Progress::wait_us` must have passed.
  Progress resume() {
    if (Chip::call == nullptr) return {Status::not_configured, 0};
    for (;;) {
      const sensorloom_status status = part_advance(chip());
      if (status != SENSORLOOM_WAITING) return {static_cast<Status>(status), 0};
      if (Chip::wait_us > 0) return {Status::ok, Chip::wait_us};
    }
  }

 private:
  using Call = sensorloom_status (*)(Chip*);

  Chip* chip() { return this; }

  void prepare(Call next, void* outcome = nullptr) {
    detail::update_callbacks<Part>(Chip::port.bus, *bus_);
    part_prepare(chip(), next, outcome);
  }

  bool prepare_change(Call next, const Configuration& config) {
    if (!Part::valid(config)) return false;
    // The argument may be `config()`, which the end of an earlier call can change.
    const Configuration settings = config;
    prepare(next);
    copy(Chip::wanted, settings);
    return true;
  }

  template <class Program>
  void prepare_program(const Program& steps) {
    static_assert(Part::has_mlc, "this part has no Machine Learning Core");
    prepare([](Chip* chip) { return adopt(chip, part_run_load_program(chip)); });
    // These loops stand in for <iterator>, which takes longer to compile than a whole driver.
    const auto step_at = [](const void* table, std::size_t index) {
      auto place = std::begin(*static_cast<const Program*>(table));
      while (index-- > 0) ++place;
      const ProgramStep step = *place;
      return sensorloom_program_step{step.address, step.value, step.wait_ms};
    };
    std::size_t length = 0;
    for ([[maybe_unused]] const auto& step : steps) ++length;
    Chip::program = {&steps, length, step_at};
    copy(Chip::wanted, config_);
  }

  Status finish() { return static_cast<Status>(part_finish(chip())); }

  Status fetch() {
    prepare([](Chip* chip) { return part_run_read(chip); });
    return finish();
  }

  /// A configuration has the same layout in C and C++, and copying it whole takes far less code.
  template <class To, class From>
  static void copy(To& to, const From& from) {
    std::memcpy(static_cast<void*>(&to), &from, sizeof Chip::config);
  }

  /// Keeps `config()` in step with the C driver.
  static sensorloom_status adopt(Chip* chip, sensorloom_status status) {
    if (status == SENSORLOOM_OK) copy(static_cast<Driver*>(chip)->config_, chip->config);
    return status;
  }

  static sensorloom_status run_init(Chip* chip) { return adopt(chip, part_run_init(chip)); }
  static sensorloom_status run_reconfigure(Chip* chip) { return adopt(chip, part_run_reconfigure(chip)); }
  static sensorloom_status run_check_health(Chip* chip) { return part_run_check_health(chip); }

  static sensorloom_status run_data_ready(Chip* chip) {
    SENSORLOOM_TRY(part_run_data_ready(chip));
    if (chip->result != nullptr) *static_cast<bool*>(chip->result) = chip->is_ready != 0;
    return SENSORLOOM_OK;
  }

  static sensorloom_status run_read(Chip* chip) {
    SENSORLOOM_TRY(part_run_read(chip));
    if (chip->result != nullptr)
      *static_cast<Sample*>(chip->result) = Part::decode(chip->frame, chip->config, chip->calibration);
    return SENSORLOOM_OK;
  }

  Bus* bus_;
  Configuration config_{};
};

}  // namespace sensorloom

#include "sensorloom/restore_macros.hpp"
