// Runs an application on the ticks that `sensorloom simulate` sends.
#pragma once

#include <sensorloom/flow/simulation/describe.hpp>
#include <sensorloom/flow/simulation/emulator.hpp>

namespace sensorloom::flow::host {

/// The schemas are numbered as in generator/simulate/cpp/messages.ts.
template <class Value, class Name>
void put_field(const Output<Value, Name>& field) {
  using Scalars = detail::List<float, double, std::int32_t, std::int64_t, bool>;
  put_text(std::string_view(field.name).data());
  put_all(Scalars::index<Value> + detail::is_tuple<Value>);
  if constexpr (detail::is_tuple<Value>) {
    put_all(inplace::tuple_size_v<Value>);
    inplace::apply([](const auto&... members) { (put_field(members), ...); }, field.value);
  } else if constexpr (detail::is_string<Value>) {
    put_text(field.value.c_str());
  } else if constexpr (std::is_same_v<Value, std::int64_t>) {
    put_long(field.value);
  } else {
    put_all(field.value);
  }
}

template <class Application>
class Simulation {
  using Flow = Graph<Application>;
  using Schedule = typename Flow::Schedule;
  using Sensors = typename Schedule::Sensors;
  using Nodes = typename Schedule::Nodes;

 public:
  int run() {
    describe<Application>();
    ready();
    emulates_ = take() != 0;
    for (double ticks; (ticks = take()) > 0; ready()) {
      for (; ticks > 0; --ticks) {
        const int sensor = static_cast<int>(take());
        progress.sensor = sensor;
        progress.row = take();
        time_us_ = take();
        Sensors::each([&]<class S>(S) {
          if (sensor == static_cast<int>(Sensors::template index<S>)) tick<S>();
        });
      }
    }
    put(Event::counts);
    for (const double count : counts_) put(count);
    ready();
    return 0;
  }

  // These make it the graph's sink.
  void operator()(const auto& output) {
    put(Event::output);
    put(time_us_);
    put_field(output);
  }

  template <class N>
  void entering(N) {
    progress.node = static_cast<int>(Nodes::template index<N>);
  }

  template <class N>
  void emitted(N, auto& values) {
    // Keeps the node's work from being put off, so that a crash is blamed on the right one.
    asm volatile("" : : "r"(&values) : "memory");
    counts_[Nodes::template index<N>] += static_cast<double>(values.size());
    if constexpr (std::is_base_of_v<detail::AnyClassifier, N>) {
      values.each([&](int value) {
        put(Event::classified);
        put_all(time_us_, Nodes::template index<N>, value);
      });
    }
  }

 private:
  static void ready() {
    put(Event::ready);
    send();
  }

  template <class S>
  void tick() {
    static constexpr auto used = Schedule::template sources_used<S>;
    static constexpr auto pacing = Schedule::template pacing<S>;
    static typename S::Sample sample{};
    static std::array<EmulatedSource, used.size()> emulated;
    bool is_due = !emulates_;
    for (std::size_t index = 0; index < used.size(); ++index) {
      float& value = sample.*S::Traits::sources[index].value;
      const float recorded = used[index] ? static_cast<float>(take()) : 0;
      if (!emulates_) {
        value = recorded;
      } else if (pacing[index]) {
        is_due |=
            emulated[index].admit(S::Traits::limits(index, Flow::config(S{})), time_us_, recorded, value);
      }
    }
    if (!is_due) return;
    Flow::tick(S{}, sample, static_cast<std::uint64_t>(time_us_), *this);
    Flow::settle([&]<class Target>(Target, const auto& config, bool allowed) {
      put(allowed ? Event::reconfigured : Event::refused);
      put_all(time_us_, Sensors::template index<Target>);
      put_config<Target>(config);
      return true;
    });
  }

  bool emulates_ = false;
  double time_us_ = 0;
  std::array<double, Nodes::size> counts_{};
};

}  // namespace sensorloom::flow::host
