// The two graphs of the benchmark, and the loops that one would write by hand for them.
#pragma once

#include <huxon/lang.hpp>
#include <huxon/sensors/STMicroelectronics.hpp>

namespace st = hux::sensors::STMicroelectronics;
using ImuSample = st::ISM330DHCX::Sample;
using AirSample = st::HTS221::Sample;

/// Where both versions send their outputs.
void emit(const char* name, float value);

inline constexpr auto sink = [](const auto& output) { emit(output.name, output.value); };

namespace peak {
struct hux_application;

HUX_DECLARE_SENSOR(imu, st::ISM330DHCX);
HUX_DECLARE_CHANNEL(axes, zip_latest, imu.get_accX(), imu.get_accY(), imu.get_accZ());
HUX_DECLARE_PROCESSING(magnitude, axes, {
  const auto [x, y, z] = hux_input;
  return std::sqrt(x * x + y * y + z * z);
});
HUX_DECLARE_CHANNEL(second, buffer<104>, magnitude);
HUX_DECLARE_PROCESSING(largest, second, {
  float most = 0;
  for (const float value : hux_input) most = value > most ? value : most;
  return most;
});
HUX_DECLARE_CHANNEL(changes, on_change, largest);
HUX_DECLARE_PROCESSING(report, changes, {
  HUX_DECLARE_OUTPUT_VALUE(value, Float, "peak", hux_input);
  return value;
});
HUX_REGISTER_OUTPUT(report);

using Graph = sensorloom::flow::Graph<SENSORLOOM_APPLICATION>;

struct Flow {
  static void on_imu(const ImuSample& sample) { Graph::tick(imu, sample, 0, sink); }
  static void on_air(const AirSample&) {}
};

struct ByHand {
  static void on_imu(const ImuSample& sample) {
    static float second[104], last;
    static unsigned count;
    static bool started;
    second[count++] =
        std::sqrt(sample.accX * sample.accX + sample.accY * sample.accY + sample.accZ * sample.accZ);
    if (count < 104) return;
    count = 0;
    float most = 0;
    for (const float value : second) most = value > most ? value : most;
    if (started && most == last) return;
    started = true;
    last = most;
    emit("peak", most);
  }
  static void on_air(const AirSample&) {}
};
}  // namespace peak

namespace wide {
struct hux_application;

HUX_DECLARE_SENSOR(imu, st::ISM330DHCX);
HUX_DECLARE_SENSOR(air, st::HTS221);
HUX_DECLARE_CHANNEL(axes, zip_latest, imu.get_accX(), imu.get_accY(), imu.get_accZ());
HUX_DECLARE_PROCESSING(power, axes, {
  const auto [x, y, z] = hux_input;
  return x * x + y * y + z * z;
});
HUX_DECLARE_STATEFUL_PROCESSING(smooth, float, power,
                                { return hux_state += (hux_input - hux_state) * 0.125f; });
HUX_DECLARE_PROCESSING(moving, smooth, { return hux_input > 2.0f; });
HUX_DECLARE_CHANNEL(motion, on_change, moving);
HUX_DECLARE_CHANNEL(turns, buffer<26>, imu.get_gyrZ());
HUX_DECLARE_PROCESSING(turn, turns, {
  float sum = 0;
  for (const float value : hux_input) sum += value;
  return sum / 26;
});
HUX_DECLARE_CHANNEL(climate, zip_latest, air.get_temperature(), air.get_humidity());
HUX_DECLARE_PROCESSING(dew, climate, { return hux::get<0>(hux_input) - (100 - hux::get<1>(hux_input)) / 5; });
HUX_DECLARE_CHANNEL(both, combine_latest, turn, dew);
HUX_DECLARE_PROCESSING(report_drift, both, {
  HUX_DECLARE_OUTPUT_VALUE(value, Float, "drift", hux::get<0>(hux_input) - hux::get<1>(hux_input) * 0.5f);
  return value;
});
HUX_DECLARE_PROCESSING(report_motion, motion, {
  HUX_DECLARE_OUTPUT_VALUE(value, Float, "moving", hux_input);
  return value;
});
HUX_DECLARE_CHANNEL(reports, merge, report_motion, report_drift);
HUX_REGISTER_OUTPUT(reports);

using Graph = sensorloom::flow::Graph<SENSORLOOM_APPLICATION>;

struct Flow {
  static void on_imu(const ImuSample& sample) { Graph::tick(imu, sample, 0, sink); }
  static void on_air(const AirSample& sample) { Graph::tick(air, sample, 0, sink); }
};

struct ByHand {
  static inline float turn, dew;
  static inline bool has_turn, has_dew;

  static void on_imu(const ImuSample& sample) {
    static float smooth, turns[26];
    static unsigned count;
    static bool started, was_moving;
    const float power = sample.accX * sample.accX + sample.accY * sample.accY + sample.accZ * sample.accZ;
    smooth += (power - smooth) * 0.125f;
    const bool moving = smooth > 2.0f;
    if (!started || moving != was_moving) {
      started = true;
      was_moving = moving;
      emit("moving", moving);
    }
    turns[count++] = sample.gyrZ;
    if (count < 26) return;
    count = 0;
    float sum = 0;
    for (const float value : turns) sum += value;
    turn = sum / 26;
    has_turn = true;
    if (has_dew) emit("drift", turn - dew * 0.5f);
  }

  static void on_air(const AirSample& sample) {
    dew = sample.temperature - (100 - sample.humidity) / 5;
    has_dew = true;
    if (has_turn) emit("drift", turn - dew * 0.5f);
  }
};
}  // namespace wide
