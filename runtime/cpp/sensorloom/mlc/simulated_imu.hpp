#pragma once

#include "sensorloom/hide_macros.hpp"

#include <cstddef>
#include <cstdint>

#include "sensorloom/mlc/simulated_core.hpp"
#include "sensorloom/simulated_device.hpp"

namespace sensorloom {

/// A simulated part with a Machine Learning Core. The core knows only the register writes that a driver
/// makes, and runs the program that they leave in it.
template <class Part>
class SimulatedImu : public SimulatedDevice<Part> {
  static_assert(Part::has_mlc, "this part has no Machine Learning Core");
  using Device = SimulatedDevice<Part>;
  using Mlc = typename Part::Mlc;

 public:
  /// Measures one sample, and gives it to the core.
  /// @param values In the sources' own units.
  /// @return False if the core is on and its program is broken.
  bool set_sample(const typename Part::Sample& values) {
    Device::set_sample(values);
    return feed_core();
  }

  /// Works like `set_sample`, but takes raw counts.
  bool set_counts(const typename Part::Sample& counts) {
    Device::set_counts(counts);
    return feed_core();
  }

 protected:
  void on_reset() override {
    Device::on_reset();
    core_.reset();
  }

  std::uint8_t read_register(std::uint8_t at, std::size_t byte) override {
    return in_core(at) ? core_.read(at) : Device::read_register(at, byte);
  }

  void write_register(std::uint8_t at, std::size_t byte, std::uint8_t value) override {
    in_core(at) ? core_.write(at, value) : Device::write_register(at, byte, value);
  }

 private:
  bool in_core(std::uint8_t at) const {
    return at != Mlc::bank_at && this->peek(Mlc::bank_at) == Mlc::bank_select;
  }

  /// The core sees what a driver would read: clipped to the range, and in whole counts.
  bool feed_core() {
    const auto config = this->config();
    const float rate = Part::limits(Mlc::pace, config).rate;
    if (!(rate > 0) || (this->peek(Mlc::power_at) & Mlc::power_mask) != Mlc::power_mask) return true;
    // The sensors' rates are the core's, doubled again and again; this finds the nearest doubling.
    const float core_rate = Mlc::rates[core_.rate_code()];
    unsigned stride = 1;
    while (core_rate > 0 && core_rate * static_cast<float>(stride) * 1.4142135f < rate) stride *= 2;
    return core_.take(Mlc::inputs(this->measured()), stride);
  }

  mlc::SimulatedCore core_{{Mlc::wide_nodes,
                            Mlc::results_at,
                            Mlc::rate_at,
                            Mlc::header_at,
                            Mlc::pointers_at,
                            {Mlc::reversed[0], Mlc::reversed[1]}}};
};

}  // namespace sensorloom

#include "sensorloom/restore_macros.hpp"
