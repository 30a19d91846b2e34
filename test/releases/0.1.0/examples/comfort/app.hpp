// Says when to air a room, from a sensor on each side of the wall. The rows are synthetic.
#include <huxon/lang.hpp>
#include <huxon/sensors/STMicroelectronics/HTS221.hpp>

namespace part = hux::sensors::STMicroelectronics::HTS221;

HUX_DECLARE_SIMULATION_DATA(indoor_rows, hux::make_tuple(std::vector<float>{24, 25.5, 26, 23},
                                                         std::vector<float>{55, 66, 70, 50},
                                                         std::vector<hux::uint64_t>{0, 1000, 2000, 3000}));
HUX_DECLARE_SIMULATION_DATA(outdoor_rows,
                            hux::make_tuple(std::vector<float>{27, 21, 22.5}, std::vector<float>{40, 45, 85},
                                            std::vector<hux::uint64_t>{500, 1500, 2500}));
HUX_DECLARE_SENSOR(indoor, part, indoor_rows);
HUX_DECLARE_SENSOR(outdoor, part, outdoor_rows);

HUX_DECLARE_CHANNEL(temperatures, combine_latest, indoor.get_temperature(), outdoor.get_temperature());
HUX_DECLARE_PROCESSING(is_cooler_out, temperatures, {
  const auto [inside, outside] = hux_input;
  return inside > outside + 1;
});
HUX_DECLARE_CHANNEL(worth_airing, on_change, is_cooler_out);

struct Totals {
  double sum = 0;
  hux::int32_t readings = 0;
};

HUX_DECLARE_CHANNEL(humidities, merge, indoor.get_humidity(), outdoor.get_humidity());
HUX_DECLARE_STATEFUL_PROCESSING(dampness, Totals, humidities, {
  hux_state.sum += hux_input;
  hux_state.readings++;
  return hux::make_tuple(hux_state.sum / hux_state.readings, hux_state.readings);
});

HUX_DECLARE_CHANNEL(verdict, zip_latest, worth_airing, dampness);
HUX_DECLARE_PROCESSING(report, verdict, {
  const auto& [is_open, totals] = hux_input;
  const hux::string<15> words = is_open ? "open the window" : "keep it shut";
  HUX_DECLARE_OUTPUT_VALUE(open, Boolean, "open", is_open);
  HUX_DECLARE_OUTPUT_VALUE(advice, String, "advice", words);
  HUX_DECLARE_OUTPUT_VALUE(mean, Double, "mean", hux::get<0>(totals));
  HUX_DECLARE_OUTPUT_VALUE(readings, Integer, "readings", hux::get<1>(totals));
  HUX_DECLARE_OUTPUT_VALUE(humidity, Object, "humidity", mean, readings);
  HUX_DECLARE_OUTPUT_VALUE(window, Object, "window", open, advice, humidity);
  return window;
});
HUX_REGISTER_OUTPUT(report);
