// Raises an alarm when a freezer stays warm or its sensor falls silent, and sends a heartbeat each minute.
// In the synthetic log the door opens briefly, then stays open, and later the sensor stops for 70 seconds.
#include <huxon/lang.hpp>
#include <huxon/sensors/TexasInstruments/TMP105.hpp>

HUX_DECLARE_SIMULATION_DATA(rows, hux::simulation::load_csv<float, hux::uint64_t>("synthetic.csv", ","));
HUX_DECLARE_SENSOR(probe, hux::sensors::TexasInstruments::TMP105, rows);

// A door that is open for less than 30 seconds raises no alarm.
HUX_DECLARE_BLOCK(is_warm, hysteresis(-18, -15), probe.get_temperature());
HUX_DECLARE_BLOCK(too_warm, debounce(30'000), is_warm);
HUX_REPORT("too_warm", Boolean, too_warm);

// This counts the seconds since the last reading, and so also notices a sensor that never starts.
HUX_DECLARE_TIMER(each_second, 1000);
HUX_DECLARE_PROCESSING(reading, probe.get_temperature(), { return true; });
HUX_DECLARE_PROCESSING(no_reading, each_second, { return false; });
HUX_DECLARE_CHANNEL(is_reading, merge, reading, no_reading);
HUX_DECLARE_STATEFUL_PROCESSING(is_silent, int, is_reading, {
  hux_state = hux_input ? 0 : hux_state + 1;
  return hux_state > 10;
});
HUX_DECLARE_CHANNEL(silent, on_change, is_silent);
HUX_REPORT("silent", Boolean, silent);

HUX_DECLARE_TIMER(each_minute, 60'000);
HUX_REPORT("heartbeat", Long, each_minute);
