// Watches a machine's vibration. In the synthetic log it hums at 25 Hz, and later rattles at 75 Hz.
#include <huxon/lang.hpp>
#include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>

namespace part = hux::sensors::STMicroelectronics::IIS2DLPC;
using hux::simulation::load_csv;

HUX_DECLARE_SIMULATION_DATA(rows, load_csv<float, float, float, hux::uint64_t>("synthetic.csv", ","));
HUX_DECLARE_SENSOR_CONFIGURATION(fast, part, .acc_odr = part::configs::acc_odr_200);
HUX_DECLARE_SENSOR(acc, part, rows, fast);

// The filter removes gravity. Each window overlaps half of the one before.
HUX_DECLARE_BLOCK(shaking, high_pass(2), acc.get_accZ());
HUX_DECLARE_CHANNEL(windows, buffer<64, 32>, shaking);
HUX_DECLARE_BLOCK(level, rms, windows);
HUX_DECLARE_BLOCK(bins, spectrum, windows);
HUX_DECLARE_PROCESSING(strongest_hz, bins, {
  return (std::max_element(hux_input.begin(), hux_input.end()) - hux_input.begin()) * 200.0f / 64;
});
HUX_DECLARE_CHANNEL(new_strongest_hz, on_change, strongest_hz);
HUX_DECLARE_BLOCK(is_rough, hysteresis(0.1, 0.2), level);
HUX_DECLARE_CHANNEL(warning, on_change, is_rough);

HUX_REPORT("level", Float, level);
HUX_REPORT("spectrum", Array::Float, bins);
HUX_REPORT("strongest_hz", Float, new_strongest_hz);
HUX_REPORT("alarm", Boolean, warning);
