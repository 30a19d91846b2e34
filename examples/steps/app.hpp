// Counts steps. The synthetic log has 12 steps of walking, a rest, and 10 steps of running.
#include <huxon/lang.hpp>
#include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>

namespace part = hux::sensors::STMicroelectronics::IIS2DLPC;
using hux::simulation::load_csv;

HUX_DECLARE_SIMULATION_DATA(rows, load_csv<float, float, float, hux::uint64_t>("synthetic.csv", ","));
HUX_DECLARE_SENSOR_CONFIGURATION(slow, part, .acc_odr = part::configs::acc_odr_25);
HUX_DECLARE_SENSOR(acc, part, rows, slow);

HUX_DECLARE_CHANNEL(axes, zip_latest, acc.get_accX(), acc.get_accY(), acc.get_accZ());
HUX_DECLARE_PROCESSING(force, axes, {
  const auto [x, y, z] = hux_input;
  return std::sqrt(x * x + y * y + z * z);
});

// The filter removes the jolt of each heel, so that the force rises through 1.1 g once in a step.
HUX_DECLARE_BLOCK(bounce, low_pass(3), force);
HUX_DECLARE_BLOCK(is_up, hysteresis(0.95, 1.1), bounce);
HUX_DECLARE_CHANNEL(edges, on_change, is_up);
HUX_DECLARE_FILTER(rises, edges, { return hux_input; });
HUX_DECLARE_STATEFUL_PROCESSING(steps, int, rises, { return ++hux_state; });
HUX_REPORT("steps", Integer, steps);

// This filter removes gravity.
HUX_DECLARE_BLOCK(motion, high_pass(0.5), force);
HUX_DECLARE_CHANNEL(two_seconds, buffer<50>, motion);
HUX_DECLARE_BLOCK(effort, rms, two_seconds);
HUX_REPORT("effort", Float, effort);
