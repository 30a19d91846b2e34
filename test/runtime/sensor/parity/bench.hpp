// Plays the script that script.ts wrote, on the C++ simulated device, with the C or the C++ driver.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <optional>

#include "sensorloom/driver.hpp"
#include "sensorloom/simulated_device.hpp"
#include "subject.h"

struct Rig {
  /// Acts on the simulated device, and returns false if the name is none of its actions.
  bool (*act)(const char* name, const double* numbers);
  bool (*transfer)(int address, const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                   std::size_t in_length);
  subject in_cpp;
};

/// `Glue` is generated: it has `Part`, `to_config`, `to_si`, `show_counts` and `route`.
template <class Glue>
class RigOf {
  using Part = typename Glue::Part;
  using Sample = typename Part::Sample;
  using Status = sensorloom::Status;

  struct Device final : sensorloom::SimulatedDevice<Part> {};
  static inline std::optional<Device> device;
  static inline std::optional<sensorloom::Driver<Part, const sensorloom_bus>> driver;

  static Sample to_sample(const double* numbers) {
    Sample sample{};
    for (const auto& source : Part::sources) sample.*source.value = static_cast<float>(*numbers++);
    return sample;
  }

  static void show(const Sample& sample) {
    float values[Part::sources.size()];
    std::memcpy(values, &sample, sizeof values);
    show_floats(values, Part::sources.size());
  }

  static bool act(const char* name, const double* numbers) {
    const auto is = [name](const char* text) { return std::strcmp(name, text) == 0; };
    if (is("new")) return device.emplace(), true;
    if (is("wait")) return device->i2c().delay_us(static_cast<std::uint32_t>(numbers[0])), true;
    if (is("hang")) return device->hangs = true;
    if (is("dip")) return device->power_cycle(), true;
    if (is("poke"))
      return device->poke(static_cast<int>(numbers[0]), {static_cast<std::uint8_t>(numbers[1])}), true;
    if (is("set_counts")) return device->set_counts(to_sample(numbers)), true;
    if (is("set_sample")) return device->set_sample(to_sample(numbers)), true;
    if (is("to_si")) return show(Glue::to_si(to_sample(numbers))), true;
    if constexpr (Part::has_fifo) {
      if (is("push_fifo")) return device->push_fifo(to_sample(numbers)), true;
    }
    for (std::size_t i = 0; is("limits") && i < Part::sources.size(); ++i) {
      const auto [rate, range, step, zero, lowest, highest] = Part::limits(i, Glue::to_config(numbers));
      const float values[] = {rate, range, step, zero, lowest, highest};
      show_floats(values, 6);
    }
    return is("limits");
  }

  static bool transfer(int address, const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                       std::size_t in_length) {
    if (address < 0) return device->spi().spi_transfer(out, out_length, in, in_length);
    return device->i2c().i2c_transfer(static_cast<std::uint8_t>(address), out, out_length, in, in_length);
  }

  static Status resumed(sensorloom::Progress progress) {
    for (; !progress.done(); progress = driver->resume()) pause_for(progress.wait_us);
    return progress.status;
  }

  static Status call(const char* name, const double* numbers) {
    const auto is = [name](const char* text) { return std::strcmp(name, text) == 0; };
    if (is("init")) return driver->init(Glue::to_config(numbers));
    if (is("begin_init")) return resumed(driver->begin_init(Glue::to_config(numbers)));
    if (is("configure")) return driver->configure(Glue::to_config(numbers));
    if (is("reconfigure")) return driver->reconfigure(Glue::to_config(numbers));
    if (is("begin_reconfigure")) return resumed(driver->begin_reconfigure(Glue::to_config(numbers)));
    if (is("probe")) return driver->probe();
    if (is("reset")) return driver->reset();
    if (is("refresh")) return driver->refresh();
    if (is("check_health")) return driver->check_health();
    if (is("begin_check_health")) return resumed(driver->begin_check_health());
    if (is("route")) return Glue::route(*driver, static_cast<int>(numbers[0]), numbers[1] != 0);
    Status status = Status::ok;
    if (bool flag; is("data_ready") || is("begin_data_ready")) {
      status = is("data_ready") ? driver->data_ready(flag) : resumed(driver->begin_data_ready(flag));
      if (status == Status::ok) show_number(flag);
    } else if (Sample sample; is("read") || is("begin_read")) {
      status = is("read") ? driver->read(sample) : resumed(driver->begin_read(sample));
      if (status == Status::ok) show(sample);
    } else if (sensorloom::Frame<Part> frame; is("read_frame")) {
      if ((status = driver->read_frame(frame)) == Status::ok) show(decode(frame));
    } else if (typename Part::Counts counts; is("read_counts")) {
      if ((status = driver->read_counts(counts)) == Status::ok) Glue::show_counts(counts);
    }
    if constexpr (Part::has_fifo) {
      if (bool flag; is("read_fifo") && (status = driver->read_fifo(show, &flag)) == Status::ok)
        show_number(flag);
    }
    if constexpr (Part::has_mlc) {
      sensorloom::ProgramStep steps[6];
      for (std::size_t i = 0; std::strstr(name, "load_program") && i < 6; ++i) {
        const double* step = numbers + 1 + 3 * i;
        steps[i] = {static_cast<std::uint8_t>(step[0]), static_cast<std::uint8_t>(step[1]),
                    static_cast<std::uint16_t>(step[2])};
      }
      if (is("load_program")) return driver->load_program(steps);
      if (is("begin_load_program")) return resumed(driver->begin_load_program(steps));
      if (std::uint8_t results[2];
          is("read_results") && (status = driver->read_results(results, 2)) == Status::ok)
        show_number(results[0] * 256 + results[1]);
    }
    return status;
  }

 public:
  static constexpr Rig rig{
      act,
      transfer,
      {[](const sensorloom_bus* bus, std::uint8_t address) { driver.emplace(*bus, address); },
       [](const char* name, const double* numbers) { return static_cast<int>(call(name, numbers)); }}};
};

namespace bench {

inline const Rig* rig;
/// The transfers until one fails, and until one has a bit of its reply flipped.
inline int until_fault, until_noise;
/// The counts that the device measures during each wait.
inline double feed[32];
inline bool is_fed;
/// What a call shows is printed only if it succeeds, since TypeScript gives all of it or nothing.
inline char shown[1 << 17];
inline int shown_length;

inline bool transfer(int address, const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                     std::size_t in_length) {
  std::printf("> %d", address);
  for (std::size_t i = 0; i < out_length; ++i) std::printf(" %d", out[i]);
  std::printf(" %zu\n", in_length);
  const bool is_noisy = until_noise-- == 0;
  if (until_fault-- == 0 || !rig->transfer(address, out, out_length, in, in_length)) return false;
  if (is_noisy && in_length > 0) in[0] ^= 0x10;
  return true;
}

inline sensorloom_bus bus_for(bool is_spi, double max_transfer) {
  sensorloom_bus bus{};
  if (is_spi) {
    bus.spi_transfer = [](void*, auto... arguments) { return transfer(-1, arguments...); };
  } else {
    bus.i2c_transfer = [](void*, auto... arguments) { return transfer(arguments...); };
  }
  bus.delay_us = [](void*, std::uint32_t microseconds) { pause_for(microseconds); };
  bus.max_transfer = static_cast<std::size_t>(max_transfer);
  return bus;
}

/// Each line of the script is a name, a count, and that many numbers.
inline void play(const char* path, const Rig* const* rigs, const subject* const* in_c) {
  std::FILE* script = std::fopen(path, "r");
  const subject* driver = nullptr;
  sensorloom_bus bus{};
  char name[32];
  double numbers[64];
  for (int count; std::fscanf(script, "%31s %d", name, &count) == 2; shown_length = 0) {
    for (int i = 0; i < count; ++i) {
      if (std::fscanf(script, "%lf", &numbers[i]) != 1) std::abort();
    }
    const int first = count > 0 && numbers[0] >= -1 && numbers[0] < 1e6 ? static_cast<int>(numbers[0]) : 0;
    if (std::strcmp(name, "part") == 0) {
      rig = rigs[first];
      rig->act("new", numbers);
      driver = in_c ? in_c[first] : &rig->in_cpp;
      bus = bus_for(numbers[1] < 0, numbers[2]);
      driver->attach(&bus, static_cast<std::uint8_t>(numbers[1] < 0 ? 0 : numbers[1]));
      until_fault = until_noise = -1;
      is_fed = false;
    } else if (std::strcmp(name, "fault") == 0) {
      until_fault = first;
    } else if (std::strcmp(name, "noise") == 0) {
      until_noise = first;
    } else if (std::strcmp(name, "feed") == 0) {
      is_fed = count > 0;
      std::memcpy(feed, numbers, sizeof feed);
    } else if (rig->act(name, numbers)) {
      std::printf("%.*s", shown_length, shown);
    } else {
      const auto status = static_cast<sensorloom::Status>(driver->call(name, numbers));
      std::printf("%.*s%s %s\n", status == sensorloom::Status::ok ? shown_length : 0, shown, name,
                  to_string(status));
    }
  }
  std::fclose(script);
}

template <class... Values>
void show(const char* format, Values... values) {
  shown_length += std::snprintf(shown + shown_length, sizeof shown - shown_length, format, values...);
}

}  // namespace bench

void show_floats(const float* values, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const float value = values[i] + 0.0f;
    std::uint32_t bits;
    std::memcpy(&bits, &value, 4);
    std::isnan(value) ? bench::show("%s", "nan") : bench::show("%u", bits);
    bench::show("%c", i + 1 < count ? ' ' : '\n');
  }
}

void show_count(bool is_valid, double value) {
  is_valid ? bench::show("%.0f\n", value) : bench::show("%s", "NaN\n");
}

void show_number(int value) { bench::show("%d\n", value); }

void pause_for(std::uint32_t microseconds) {
  std::printf("wait %u\n", microseconds);
  const double time = microseconds;
  bench::rig->act("wait", &time);
  if (bench::is_fed) bench::rig->act("set_counts", bench::feed);
}
