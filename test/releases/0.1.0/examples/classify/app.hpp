// Reports each change in the state of a fan. The configuration and features are those of model.yaml.
#include <huxon/lang.hpp>
#include <huxon/sensors/STMicroelectronics/ISM330DHCX.hpp>

#include "fan.hpp"

namespace part = hux::sensors::STMicroelectronics::ISM330DHCX;

HUX_DECLARE_SENSOR_CONFIGURATION(config, part, .acc_odr = part::configs::acc_odr_104,
                                 .acc_fs = part::configs::acc_fs_2, .ws = 104);
HUX_DECLARE_SENSOR(imu, part, {}, config);

HUX_DECLARE_CHANNEL(features, zip_latest, imu.get_mean_accZ(), imu.get_var_accY(), imu.get_p2p_accX());
HUX_DECLARE_DT_ENSEMBLE(fan, fan_description, features);
HUX_DECLARE_CHANNEL(changes, on_change, fan);

HUX_DECLARE_PROCESSING(report, changes, {
  using fan_description::Class;
  HUX_DECLARE_OUTPUT_VALUE(state, String, "state", fan_description::class_labels[hux_input]);
  HUX_DECLARE_OUTPUT_VALUE(alarm, Boolean, "alarm",
                           hux_input == Class::rattling || hux_input == Class::tipped);
  HUX_DECLARE_OUTPUT_VALUE(record, Object, "fan", state, alarm);
  return record;
});
HUX_REGISTER_OUTPUT(report);
