// The C++ twin of `script` in parity.test.ts.
#pragma once

#include <cstdio>
#include <cstring>
#include <vector>

#include "sensorloom/driver.hpp"
#include "sensorloom/simulated_device.hpp"

inline void log_transfer(const std::uint8_t* out, std::size_t out_length, std::size_t in_length) {
  for (std::size_t i = 0; i < out_length; ++i) std::printf(" %d", out[i]);
  std::printf(" %zu\n", in_length);
}

struct LoggedWaits {
  void delay_us(std::uint32_t microseconds) { std::printf("wait %u\n", microseconds); }
};

template <class Device>
struct LoggedI2c : LoggedWaits {
  Device& device;
  bool i2c_transfer(std::uint8_t address, const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                    std::size_t in_length) {
    std::printf("> %d", address);
    log_transfer(out, out_length, in_length);
    return device.i2c().i2c_transfer(address, out, out_length, in, in_length);
  }
};

template <class Device>
struct LoggedSpi : LoggedWaits {
  Device& device;
  bool spi_transfer(const std::uint8_t* out, std::size_t out_length, std::uint8_t* in,
                    std::size_t in_length) {
    std::printf(">");
    log_transfer(out, out_length, in_length);
    return device.spi().spi_transfer(out, out_length, in, in_length);
  }
};

inline void show_floats(const std::vector<float>& values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    const float value = values[i] + 0.0f;
    std::uint32_t bits;
    std::memcpy(&bits, &value, 4);
    std::isnan(value) ? std::printf("nan") : std::printf("%u", bits);
    std::putchar(i + 1 < values.size() ? ' ' : '\n');
  }
}

inline void attempt(sensorloom::Status status) { std::puts(to_string(status)); }

template <class Part, template <class> class Bus, class ToSi, class... Routes>
std::size_t script(const std::vector<typename Part::Configuration>& configs, int fault, ToSi to_si,
                   Routes... routes) {
  using Sample = typename Part::Sample;
  using sensorloom::Status;
  sensorloom::SimulatedDevice<Part> device;
  device.fail_from = static_cast<std::size_t>(fault);
  device.failures = fault >= 0;
  Bus<decltype(device)> bus{{}, device};
  sensorloom::Driver<Part, decltype(bus)> driver(bus);

  std::uint32_t seed = 1;
  const auto random = [&] { return static_cast<std::uint8_t>((seed = seed * 1664525 + 1013904223) >> 24); };
  const auto fill = [&](const auto& transfers) {
    for (const auto& [at, length] : transfers) {
      std::vector<std::uint8_t> bytes(length);
      for (auto& byte : bytes) byte = random();
      device.poke(at, bytes.data(), length);
    }
  };
  const auto random_sample = [&](int offset, float factor) {
    Sample sample{};
    for (const auto& source : Part::sources)
      sample.*source.value = static_cast<float>(random() + offset) * factor;
    return sample;
  };
  const auto show = [](const Sample& sample) {
    std::vector<float> values;
    for (const auto& source : Part::sources) values.push_back(sample.*source.value);
    show_floats(values);
  };
  const auto read = [&] {
    sensorloom::Frame<Part> frame;
    const Status status = driver.read_frame(frame);
    if (status == Status::ok) show(decode(frame)), show(to_si(decode(frame)));
    attempt(status);
  };
  const auto ask = [&] {
    bool ready;
    const Status status = driver.data_ready(ready);
    if (status == Status::ok) std::printf("ready %d\n", ready);
    attempt(status);
  };

  fill(Part::calibration_reads);
  read();
  attempt(driver.init());
  for (const auto& config : configs) {
    attempt(driver.reconfigure(config));
    fill(Part::reads);
    read();
    for (std::size_t i = 0; i < Part::sources.size(); ++i) {
      const auto [rate, range, step, zero, lowest, highest] = Part::limits(i, driver.config());
      show_floats({rate, range, step, zero, lowest, highest});
    }
  }
  if (configs.size() == 1) {
    attempt(driver.reconfigure(configs[0]));
    read();
    return device.transfers;
  }
  typename Part::Configuration config;
  if constexpr (Part::has_fifo) config.fifo_mode = decltype(config.fifo_mode)::fifo_mode_continuous;
  attempt(driver.configure(config));
  ask();
  device.set_counts(random_sample(-100, 300));
  ask();
  read();
  ((attempt(driver.route(routes)), attempt(driver.route(routes, false))), ...);
  if constexpr (Part::has_fifo) {
    device.set_sample(random_sample(-128, 0.125f));
    read();
    device.push_fifo(random_sample(-128, 0.125f));
    std::vector<Sample> words;
    const Status status = driver.read_fifo([&](const Sample& word) { words.push_back(word); });
    for (std::size_t i = 0; status == Status::ok && i < words.size(); ++i) show(words[i]);
    attempt(status);
  }
  if constexpr (Part::has_mlc) {
    const sensorloom::ProgramStep program[] = {{0x10, 0}, {0x01, 0x80}, {0x05, 0x10},
                                               {0, 0, 5}, {0x01, 0},    {0x10, 0x28}};
    attempt(driver.load_program(program));
    std::uint8_t results[2];
    const Status status = driver.read_results(results, 2);
    if (status == Status::ok) std::printf("%d %d\n", results[0], results[1]);
    attempt(status);
  }
  attempt(driver.refresh());
  read();
  device.hangs = true;
  attempt(fault < 0 ? driver.reset() : driver.probe());
  return device.transfers;
}

template <class Part, class... More>
void run_all(const std::vector<typename Part::Configuration>& configs, More... more) {
  const auto run = [&](const char* bus, auto play) {
    std::printf("%s %s\n", Part::name, bus);
    play(configs, -1, more...);
    std::vector<std::vector<typename Part::Configuration>> lists{{configs[0], configs[1]}};
    for (const auto& config : configs) lists.push_back({config});
    for (const auto& some : lists) {
      for (int fault = 0; play(some, fault, more...) > static_cast<std::size_t>(fault);) ++fault;
    }
  };
  if constexpr (Part::i2c.present) run("i2c", script<Part, LoggedI2c, More...>);
  if constexpr (Part::spi.present) run("spi", script<Part, LoggedSpi, More...>);
}
