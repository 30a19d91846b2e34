#include <huxon/lang.hpp>
#include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>

HUX_DECLARE_SENSOR(acc, hux::sensors::STMicroelectronics::IIS2DLPC);
HUX_DECLARE_CHANNEL(axes, zip_latest, acc.get_accX(), acc.get_accY(), acc.get_accZ());
HUX_DECLARE_PROCESSING(norm, axes, {
  const auto [x, y, z] = hux_input;
  return std::sqrt(x * x + y * y + z * z);
});
HUX_REPORT("norm", Float, norm);
