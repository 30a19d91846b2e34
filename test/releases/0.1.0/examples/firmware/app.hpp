// A freezer alarm. It reads coarsely, and asks the sensor for more bits only when the answer is close.
#include <huxon/lang.hpp>
#include <huxon/sensors/Example/FreezerProbe.hpp>

namespace part = hux::sensors::Example::FreezerProbe;

constexpr float limit_celsius = -18;

HUX_DECLARE_SENSOR_CONFIGURATION(coarse, part, .resolution = part::configs::resolution_9);
HUX_DECLARE_SENSOR(probe, part, {}, coarse);

HUX_DECLARE_PROCESSING(resolution, probe.get_temperature(), {
  return std::abs(hux_input - limit_celsius) < 1 ? part::configs::resolution_12 : part::configs::resolution_9;
});
auto refine = HUX_SENSOR_CONFIGURATOR_BUILDER(part).add_RESOLUTION_cfg_chan(resolution).finalize();
HUX_REGISTER_SENSOR_CONFIGURATOR(probe, refine);

HUX_DECLARE_PROCESSING(report, probe.get_temperature(), {
  HUX_DECLARE_OUTPUT_VALUE(celsius, Float, "celsius", hux_input);
  HUX_DECLARE_OUTPUT_VALUE(too_warm, Boolean, "too_warm", hux_input > limit_celsius);
  HUX_DECLARE_OUTPUT_VALUE(freezer, Object, "freezer", celsius, too_warm);
  return freezer;
});
HUX_REGISTER_OUTPUT(report);
