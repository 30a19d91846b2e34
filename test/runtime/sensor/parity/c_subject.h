// The C driver of one part as a `subject`. The including file defines PART(name), and the functions
// PART(to_config) and PART(show_counts). It says which optional calls there are with HAS_ROUTES, HAS_FIFO and
// HAS_MLC.
#include <string.h>

#include "subject.h"

static DRIVER PART(driver);

static void PART(attach_subject)(const sensorloom_bus* bus, uint8_t address) {
  (void)PART(attach)(&PART(driver), bus, address);
}

static void PART(show_sample)(void* context, const PART(sample) * sample) {
  (void)context;
  show_floats((const float*)(const void*)sample, sizeof *sample / sizeof(float));
}

static sensorloom_status PART(resumed)(sensorloom_status status) {
  for (; status == SENSORLOOM_WAITING; status = PART(resume)(&PART(driver))) {
    if (PART(driver).wait_us > 0) pause_for(PART(driver).wait_us);
  }
  return status;
}

#define IS(text) (strcmp(name, text) == 0)
#define EITHER(call, ...) \
  (is_begun ? PART(resumed)(PART(begin_##call)(__VA_ARGS__)) : PART(call)(__VA_ARGS__))

static int PART(call_subject)(const char* name, const double* numbers) {
  DRIVER* sensor = &PART(driver);
  const bool is_begun = strncmp(name, "begin_", 6) == 0;
  sensorloom_status status = SENSORLOOM_WAITING;
  name += is_begun ? 6 : 0;
  if (IS("init") || IS("configure") || IS("reconfigure")) {
    const PART(config) config = PART(to_config)(numbers);
    if (IS("configure")) return PART(configure)(sensor, &config);
    return IS("init") ? EITHER(init, sensor, &config) : EITHER(reconfigure, sensor, &config);
  }
  if (IS("probe")) return PART(probe)(sensor);
  if (IS("reset")) return PART(reset)(sensor);
  if (IS("refresh")) return PART(refresh)(sensor);
  if (IS("check_health")) return EITHER(check_health, sensor);
  if (IS("data_ready")) {
    bool is_ready;
    if ((status = EITHER(data_ready, sensor, &is_ready)) == SENSORLOOM_OK) show_number(is_ready);
  } else if (IS("read") || IS("read_frame")) {
    PART(sample) sample;
    if ((status = EITHER(read, sensor, &sample)) == SENSORLOOM_OK) PART(show_sample)(NULL, &sample);
  } else if (IS("read_counts")) {
    PART(counts) counts;
    if ((status = PART(read_counts)(sensor, &counts)) == SENSORLOOM_OK) PART(show_counts)(&counts);
  }
#if HAS_ROUTES
  if (IS("route")) return PART(route)(sensor, (PART(interrupt))(int)numbers[0], numbers[1] != 0);
#endif
#if HAS_FIFO
  bool has_overrun;
  if (IS("read_fifo") &&
      (status = PART(read_fifo)(sensor, PART(show_sample), NULL, &has_overrun)) == SENSORLOOM_OK)
    show_number(has_overrun);
#endif
#if HAS_MLC
  sensorloom_program_step steps[8];
  uint8_t results[2];
  if (IS("load_program")) {
    for (int i = 0; i < numbers[0]; ++i) {
      const double* step = numbers + 1 + 3 * i;
      steps[i] = (sensorloom_program_step){(uint8_t)step[0], (uint8_t)step[1], (uint16_t)step[2]};
    }
    return EITHER(load_program, sensor, sensorloom_program_of(steps, (size_t)numbers[0]));
  }
  if (IS("read_results") && (status = PART(read_results)(sensor, results, 2)) == SENSORLOOM_OK)
    show_number(results[0] * 256 + results[1]);
#endif
  return status;
}

const subject PART(subject) = {PART(attach_subject), PART(call_subject)};

#undef IS
#undef EITHER
#undef PART
#undef DRIVER
#undef HAS_ROUTES
#undef HAS_FIFO
#undef HAS_MLC
