// Runs an application on the ticks that `sensorloom simulate` sends.
#pragma once

#include <sensorloom/flow/simulation/describe.hpp>
#include <sensorloom/flow/simulation/emulator.hpp>

namespace sensorloom::flow::host {

/// The schemas are numbered as in generator/simulate/cpp/messages.ts.
template <class Value>
void put_value(const Value& value) {
  using Scalars = detail::List<float, double, std::int32_t, std::int64_t, bool>;
  put_all(Scalars::index<Value> + detail::is_tuple<Value> + 2 * detail::is_array<Value>);
  if constexpr (detail::is_tuple<Value>) {
    put_all(inplace::tuple_size_v<Value>);
    inplace::apply(
        [](const auto&... members) {
          ((put_text(std::string_view(members.name).data()), put_value(members.value)), ...);
        },
        value);
  } else if constexpr (detail::is_array<Value>) {
    put_all(value.size());
    for (const auto& item : value) put_value(item);
  } else if constexpr (detail::is_string<Value>) {
    put_text(value.c_str());
  } else if constexpr (std::is_same_v<Value, std::int64_t>) {
    put_long(value);
  } else {
    put_all(value);
  }
}

template <class Application>
class Simulation {
  using Flow = Graph<Application>;
  using Schedule = typename Flow::Schedule;
  using Sensors = typename Schedule::Sensors;
  using Tickers = detail::Join<Sensors, typename Schedule::Timers>;
  using Nodes = typename Schedule::Nodes;

 public:
  int run() {
    describe<Application>();
    ready();
    emulates_ = take() != 0;
    for (double ticks; (ticks = take()) > 0; ready()) {
      for (tick_ = 0; tick_ < ticks; ++tick_) {
        const auto ticker = static_cast<std::size_t>(take());
        activity.sensor = static_cast<int>(ticker);
        activity.row = take();
        time_us_ = take();
        emitted_ = {};
        Tickers::each([&]<class S>(S) {
          if (ticker == Tickers::template index<S>) tick<S>();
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
    put_all(time_us_, find_maker_(*this, reported_++), tick_);
    put_text(std::string_view(output.name).data());
    put_value(output.value);
  }

  template <class N>
  void entering(N) {
    activity.node = static_cast<int>(Nodes::template index<N>);
    if constexpr (std::is_base_of_v<detail::AnyReport, N>) {
      reported_ = 0;
      find_maker_ = [](Simulation& self, std::size_t at) {
        return self.maker_among(typename N::Inputs{}, at);
      };
    }
  }

  template <class N>
  void emitted(N, auto& values) {
    // Keeps the node's work from being put off, so that a crash is blamed on the right one.
    asm volatile("" : : "r"(&values) : "memory");
    emitted_[Nodes::template index<N>] = static_cast<std::uint16_t>(values.size());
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

  /// The node that made the value at position `at` of those that these nodes have emitted in this tick.
  template <class In, class... Rest>
  std::size_t maker_among(detail::List<In, Rest...>, std::size_t at) const {
    const std::size_t count = emitted_[Nodes::template index<In>];
    if constexpr (sizeof...(Rest) > 0) {
      if (at >= count) return maker_among(detail::List<Rest...>{}, at - count);
    }
    constexpr std::string_view kind = In::kind;
    if constexpr (kind == "merge") {
      return maker_among(typename In::Inputs{}, at);
    } else if constexpr (kind == "on_change" || kind == "filter") {
      // Where it has dropped some values of this tick, the others' positions are not known.
      const bool kept_all = count == emitted_by(typename In::Inputs{});
      return kept_all ? maker_among(typename In::Inputs{}, at) : Nodes::template index<In>;
    } else {
      return Nodes::template index<In>;
    }
  }

  template <class N>
  std::size_t emitted_by(detail::List<N>) const {
    return emitted_[Nodes::template index<N>];
  }

  template <std::derived_from<detail::AnyTimer> T>
  void tick() {
    Flow::tick(T{}, static_cast<std::uint64_t>(time_us_), *this);
    settle();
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
    settle();
  }

  void settle() {
    Flow::settle([&]<class Target>(Target, const auto& config, bool allowed) {
      put(allowed ? Event::reconfigured : Event::refused);
      put_all(time_us_, Sensors::template index<Target>);
      put_config<Target>(config);
      return true;
    });
  }

  bool emulates_ = false;
  double time_us_ = 0;
  /// This tick's position in its batch.
  double tick_ = 0;
  /// How many values each node has emitted in this tick, and in the whole run.
  std::array<std::uint16_t, Nodes::size> emitted_{};
  std::array<double, Nodes::size> counts_{};
  /// For the output node that is running: how many values it has reported, and where each came from.
  std::size_t reported_ = 0;
  std::size_t (*find_maker_)(Simulation&, std::size_t) = nullptr;
};

}  // namespace sensorloom::flow::host
