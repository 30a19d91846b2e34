// Says once a second whether a board lies face up, lies face down or is being shaken.
#include <huxon/lang.hpp>
#include <huxon/sensors/STMicroelectronics/LSM6DSOX.hpp>

namespace part = hux::sensors::STMicroelectronics::LSM6DSOX;

// Small enough to write by hand; `sensorloom train` writes these.
namespace pose_description {
enum Class { up, down, shaken };
constexpr std::string_view label = "pose";
constexpr entree::DTEnsemble<label, 5, 1, 3, float[2], int, float, true> bdt{
    .normalisation = 1,
    .init_predict = {},
    .n_nodes_per_tree = {{5}},
    .feature = {1, 0, -2, -2, -2},
    .threshold = {0.3f, 0},
    .value = {0, 0, down, up, shaken},
    .children_left = {1, 2},
    .children_right = {4, 3},
    .parent = {-1, 0, 1, 1, 0},
};
}  // namespace pose_description

HUX_DECLARE_SENSOR_CONFIGURATION(slow, part, .acc_odr = part::configs::acc_odr_26,
                                 .gyr_odr = part::configs::gyr_odr_off, .ws = 26);
HUX_DECLARE_SENSOR(imu, part, {}, slow);

HUX_DECLARE_CHANNEL(features, zip_latest, imu.get_mean_accZ(), imu.get_p2p_accV());
HUX_DECLARE_DT_ENSEMBLE(pose, pose_description, features);
HUX_DECLARE_PROCESSING(report, pose, {
  HUX_DECLARE_OUTPUT_VALUE(value, Integer, "pose", hux_input);
  return value;
});
HUX_REGISTER_OUTPUT(report);
