// The Huxon language. Each declaration makes an empty type and a constant of it, so the whole graph is known
// while compiling. Every macro may be written with or without a semicolon.
#pragma once

#include <sensorloom/flow/prologue.hpp>

// Applications use these without including them.
#include <algorithm>
#include <cmath>
#include <vector>

#include <huxon/simulation/data_loader.hpp>
#include <huxon/types.hpp>
#include <sensorloom/flow/blocks.hpp>
#include <sensorloom/flow/channels.hpp>
#include <sensorloom/flow/graph.hpp>
#include <sensorloom/flow/trained_input.hpp>

#define SENSORLOOM_FLOW ::sensorloom::flow::detail
#define SENSORLOOM_ORIGIN(LABEL) \
  [[maybe_unused]] static constexpr SENSORLOOM_FLOW::Origin origin{#LABEL, __FILE__, __LINE__};

// The types are private to their file, which lets the compiler inline what is called once and drop what is
// unused.
#define SENSORLOOM_LABEL(LABEL)                      \
  [[maybe_unused]] constexpr hux_node_##LABEL LABEL; \
  SENSORLOOM_DECLARE(SENSORLOOM_FLOW::List<hux_node_##LABEL>)

#define SENSORLOOM_NODE(LABEL, ...)       \
  namespace {                             \
  struct hux_node_##LABEL : __VA_ARGS__ { \
    SENSORLOOM_ORIGIN(LABEL)              \
  };                                      \
  }                                       \
  SENSORLOOM_LABEL(LABEL)

/// Rows for a sensor to replay: a `hux::tuple` of `std::vector`s, or a call of `hux::simulation::load_csv`.
#define HUX_DECLARE_SIMULATION_DATA(LABEL, ...)                                                           \
  namespace {                                                                                             \
  struct hux_data_##LABEL : SENSORLOOM_FLOW::AnyData {                                                    \
    [[maybe_unused]] static constexpr SENSORLOOM_FLOW::Origin hux_origin{#LABEL, __FILE__, __LINE__};     \
    [[maybe_unused]] static constexpr bool hux_streams = SENSORLOOM_FLOW::is_only_load_csv(#__VA_ARGS__); \
    [[maybe_unused]] static auto hux_load() { return __VA_ARGS__; }                                       \
  };                                                                                                      \
  }                                                                                                       \
  [[maybe_unused]] constexpr hux_data_##LABEL LABEL;

/// A configuration: `.acc_fs = PART::configs::acc_fs_4, …`. Settings that are left out keep their defaults.
#define HUX_DECLARE_SENSOR_CONFIGURATION(LABEL, SENSOR_TYPE, ...) \
  [[maybe_unused]] constexpr SENSOR_TYPE::Configuration LABEL{__VA_ARGS__};

/// A sensor, optionally followed by its simulation data (or `{}`) and its first configuration.
#define HUX_DECLARE_SENSOR(LABEL, TYPE, ...)                                                            \
  constexpr auto hux_setup_##LABEL = SENSORLOOM_FLOW::setup<TYPE::FlowTraits>(__VA_ARGS__);             \
  static_assert(TYPE::FlowTraits::valid(hux_setup_##LABEL.configuration),                               \
                "the part does not allow this configuration; `sensorloom parts` shows what it allows"); \
  namespace {                                                                                           \
  struct hux_node_##LABEL : TYPE::Sources<hux_node_##LABEL> {                                           \
    SENSORLOOM_ORIGIN(LABEL)                                                                            \
    [[maybe_unused]] static constexpr auto hux_setup = hux_setup_##LABEL;                               \
  };                                                                                                    \
  }                                                                                                     \
  SENSORLOOM_LABEL(LABEL)

/// A channel: its kind, and then its inputs. The kinds are `merge`, `zip_latest`, `combine_latest`,
/// `with_latest`, `on_change`, `timed`, `buffer<SIZE>` and `buffer<SIZE, HOP>`.
#define HUX_DECLARE_CHANNEL(LABEL, ...) \
  SENSORLOOM_NODE(LABEL, decltype(SENSORLOOM_FLOW::channel::make(SENSORLOOM_FLOW::channel::__VA_ARGS__)))

/// A timer. It emits its own time in milliseconds every `MS`, whether or not any sensor gives rows.
#define HUX_DECLARE_TIMER(LABEL, MS) \
  SENSORLOOM_NODE(LABEL, SENSORLOOM_FLOW::Timer<SENSORLOOM_FLOW::timer_period_us(MS)>)

/// A signal block. On numbers, `BLOCK` is `low_pass(HZ)`, `high_pass(HZ)` or `hysteresis(LOW, HIGH)`; a
/// filter takes the rate as a second argument where it cannot know it. On a buffer of numbers, it is `mean`,
/// `rms`, `median`, `min`, `max` or `spectrum`. On any input, it is `debounce(MS)`. The arguments must be
/// constants.
#define HUX_DECLARE_BLOCK(LABEL, BLOCK, INPUT_CHANNEL)                               \
  [[maybe_unused]] constexpr auto hux_block_##LABEL = SENSORLOOM_FLOW::block::BLOCK; \
  SENSORLOOM_NODE(LABEL, SENSORLOOM_FLOW::BlockNode<hux_block_##LABEL, decltype(INPUT_CHANNEL)>)

#define SENSORLOOM_BODY(LABEL, STATE_TYPE, INPUT_CHANNEL, ...)                        \
  namespace {                                                                         \
  struct hux_body_##LABEL {                                                           \
    using hux_from = SENSORLOOM_FLOW::AsNode<decltype(INPUT_CHANNEL)>;                \
    using hux_kept = STATE_TYPE;                                                      \
    [[maybe_unused]] static auto hux_run([[maybe_unused]] hux_from::Value& hux_input, \
                                         [[maybe_unused]] hux_kept& hux_state) {      \
      __VA_ARGS__                                                                     \
    }                                                                                 \
  };                                                                                  \
  }

/// A function body that gets each value as `hux_input`, and returns whether to pass it on.
#define HUX_DECLARE_FILTER(LABEL, INPUT_CHANNEL, ...)                          \
  SENSORLOOM_BODY(LABEL, SENSORLOOM_FLOW::Nothing, INPUT_CHANNEL, __VA_ARGS__) \
  SENSORLOOM_NODE(LABEL, SENSORLOOM_FLOW::Selection<hux_body_##LABEL, hux_body_##LABEL::hux_from>)

/// A function body that gets each value as `hux_input`, keeps what it likes in `hux_state`, and returns a
/// value.
#define HUX_DECLARE_STATEFUL_PROCESSING(LABEL, STATE_TYPE, INPUT_CHANNEL, ...) \
  SENSORLOOM_BODY(LABEL, STATE_TYPE, INPUT_CHANNEL, __VA_ARGS__)               \
  SENSORLOOM_NODE(                                                             \
      LABEL,                                                                   \
      SENSORLOOM_FLOW::Processing<hux_body_##LABEL, hux_body_##LABEL::hux_kept, hux_body_##LABEL::hux_from>)

/// A function body that gets each value as `hux_input`, and returns a value.
#define HUX_DECLARE_PROCESSING(LABEL, INPUT_CHANNEL, ...) \
  HUX_DECLARE_STATEFUL_PROCESSING(LABEL, SENSORLOOM_FLOW::Nothing, INPUT_CHANNEL, __VA_ARGS__)

/// The class that the tree in namespace `DT_ENSEMBLE` gives each tuple of features. A tree that was trained
/// from a model also takes a sensor as its input, and then wires its own features.
#define HUX_DECLARE_DT_ENSEMBLE(LABEL, DT_ENSEMBLE, INPUT_CHANNEL) \
  SENSORLOOM_NODE(                                                 \
      LABEL, SENSORLOOM_FLOW::Classifier<                          \
                 DT_ENSEMBLE::bdt, DT_ENSEMBLE::Class,             \
                 SENSORLOOM_FLOW::TreeInput<DT_ENSEMBLE::bdt, DT_ENSEMBLE::Class, decltype(INPUT_CHANNEL)>>)

/// Inside a body: a named value. `SCHEMA` is `Float`, `Double`, `Integer`, `Long`, `Boolean`, `String` or
/// `Object`. For a `std::array`, put `Array::` before any of those but the last.
#define HUX_DECLARE_OUTPUT_VALUE(LABEL, SCHEMA, OUTPUT_NAME, ...) \
  [[maybe_unused]] auto LABEL =                                   \
      SENSORLOOM_FLOW::output(OUTPUT_NAME, SENSORLOOM_FLOW::schema::SCHEMA::of(__VA_ARGS__));

/// Makes a node's output values the application's output.
#define HUX_REGISTER_OUTPUT(OUTPUT) SENSORLOOM_DECLARE(decltype(SENSORLOOM_FLOW::report(OUTPUT)))

/// Reports each value of a node under a name, with no processing node in between. `OUTPUT_NAME` must be a
/// string literal, and `SCHEMA` is as for HUX_DECLARE_OUTPUT_VALUE but cannot be `Object`.
#define HUX_REPORT(OUTPUT_NAME, SCHEMA, INPUT_CHANNEL)                                              \
  SENSORLOOM_DECLARE(                                                                               \
      SENSORLOOM_FLOW::List<SENSORLOOM_FLOW::Report<                                                \
          SENSORLOOM_FLOW::Naming<OUTPUT_NAME, __FILE__, __LINE__, SENSORLOOM_FLOW::schema::SCHEMA, \
                                  SENSORLOOM_FLOW::AsNode<decltype(INPUT_CHANNEL)>>>>)

/// Starts a chain of `.add_ACC_FS_cfg_chan(channel)` and the like, which ends with `.finalize()`.
#define HUX_SENSOR_CONFIGURATOR_BUILDER(SENSOR_TYPE) SENSOR_TYPE::ConfiguratorBuilder<>()

/// Lets a configurator change a sensor's settings while the application runs.
// The lambda uses the configurator, which Clang would otherwise warn is not needed.
#define HUX_REGISTER_SENSOR_CONFIGURATOR(SENSOR_LABEL, ...)                                   \
  static_assert((void([] { SENSORLOOM_FLOW::configure(SENSOR_LABEL, __VA_ARGS__); }), true)); \
  SENSORLOOM_DECLARE(decltype(SENSORLOOM_FLOW::configure(SENSOR_LABEL, __VA_ARGS__)))

#include <sensorloom/flow/epilogue.hpp>
