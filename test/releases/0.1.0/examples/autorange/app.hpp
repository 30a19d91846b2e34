// Reports the peak of every five samples, and raises the sensor's range and rate while there is motion.
#include <huxon/lang.hpp>
#include <huxon/sensors/STMicroelectronics/IIS2DLPC.hpp>

namespace part = hux::sensors::STMicroelectronics::IIS2DLPC;
using namespace part::configs;

HUX_DECLARE_SIMULATION_DATA(rows,
                            hux::simulation::load_csv<float, float, float, hux::uint64_t>("synthetic.csv",
                                                                                          ","));
HUX_DECLARE_SENSOR_CONFIGURATION(calm, part, .acc_odr = acc_odr_25, .acc_fs = acc_fs_2);
HUX_DECLARE_SENSOR(acc, part, rows, calm);

HUX_DECLARE_CHANNEL(axes, zip_latest, acc.get_accX(), acc.get_accY(), acc.get_accZ());
HUX_DECLARE_PROCESSING(magnitude, axes, {
  const auto length = [](double x, double y, double z) { return std::sqrt(x * x + y * y + z * z); };
  return hux::apply(length, hux_input);
});
HUX_DECLARE_CHANNEL(sizes, buffer<5>, magnitude);
HUX_DECLARE_PROCESSING(peak, sizes, { return *std::max_element(hux_input.begin(), hux_input.end()); });

HUX_DECLARE_PROCESSING(range, peak, { return hux_input > 1.8 ? acc_fs_8 : acc_fs_2; });
HUX_DECLARE_PROCESSING(rate, peak, { return hux_input > 1.2 ? acc_odr_100 : acc_odr_25; });
auto autorange =
    HUX_SENSOR_CONFIGURATOR_BUILDER(part).add_ACC_FS_cfg_chan(range).add_ACC_ODR_cfg_chan(rate).finalize();
HUX_REGISTER_SENSOR_CONFIGURATOR(acc, autorange);

HUX_DECLARE_CHANNEL(stamped, zip_latest, peak, acc.get_timestamp());
HUX_DECLARE_PROCESSING(report, stamped, {
  HUX_DECLARE_OUTPUT_VALUE(g, Float, "g", hux::get<0>(hux_input));
  HUX_DECLARE_OUTPUT_VALUE(at, Long, "at", hux::get<1>(hux_input));
  HUX_DECLARE_OUTPUT_VALUE(record, Object, "peak", g, at);
  return record;
});
HUX_REGISTER_OUTPUT(report);
