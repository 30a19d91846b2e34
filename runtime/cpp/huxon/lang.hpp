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

/// Declares the rows that a simulation replays. Give a `hux::tuple` with one `std::vector` for each column,
/// or a call of `hux::simulation::load_csv`.
#define HUX_DECLARE_SIMULATION_DATA(LABEL, ...)                                                           \
  namespace {                                                                                             \
  struct hux_data_##LABEL : SENSORLOOM_FLOW::AnyData {                                                    \
    [[maybe_unused]] static constexpr SENSORLOOM_FLOW::Origin hux_origin{#LABEL, __FILE__, __LINE__};     \
    [[maybe_unused]] static constexpr bool hux_streams = SENSORLOOM_FLOW::is_only_load_csv(#__VA_ARGS__); \
    [[maybe_unused]] static auto hux_load() { return __VA_ARGS__; }                                       \
  };                                                                                                      \
  }                                                                                                       \
  [[maybe_unused]] constexpr hux_data_##LABEL LABEL;

/// Declares a configuration from a list such as `.acc_fs = PART::configs::acc_fs_4`. Settings that you leave
/// out keep their defaults.
#define HUX_DECLARE_SENSOR_CONFIGURATION(LABEL, SENSOR_TYPE, ...) \
  [[maybe_unused]] constexpr SENSOR_TYPE::Configuration LABEL{__VA_ARGS__};

/// Declares a sensor. The optional arguments are its simulation data, or `{}`, and its first configuration.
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

/// Declares a channel. Give its kind, and then its inputs. The kinds are `merge`, `zip_latest`,
/// `combine_latest`, `with_latest`, `on_change`, `timed`, `buffer<SIZE>` and `buffer<SIZE, HOP>`.
#define HUX_DECLARE_CHANNEL(LABEL, ...) \
  SENSORLOOM_NODE(LABEL, decltype(SENSORLOOM_FLOW::channel::make(SENSORLOOM_FLOW::channel::__VA_ARGS__)))

/// Declares a timer. It emits its own time in milliseconds every `MS`, whether or not any sensor gives rows.
#define HUX_DECLARE_TIMER(LABEL, MS) \
  SENSORLOOM_NODE(LABEL, SENSORLOOM_FLOW::Timer<SENSORLOOM_FLOW::timer_period_us(MS)>)

/// Declares a signal block, whose arguments must be constants. `BLOCK` is one of these:
/// - `low_pass(HZ)`, `high_pass(HZ)` or `hysteresis(LOW, HIGH)`, for numbers;
/// - `mean`, `rms`, `median`, `min`, `max` or `spectrum`, for a buffer of numbers;
/// - `debounce(MS)`, for any input.
/// If a filter's input has no fixed rate, give the rate in Hz as the filter's second argument.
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

/// Declares a node that passes on some values. Its body gets each value as `hux_input`, and returns true to
/// pass it on.
#define HUX_DECLARE_FILTER(LABEL, INPUT_CHANNEL, ...)                          \
  SENSORLOOM_BODY(LABEL, SENSORLOOM_FLOW::Nothing, INPUT_CHANNEL, __VA_ARGS__) \
  SENSORLOOM_NODE(LABEL, SENSORLOOM_FLOW::Selection<hux_body_##LABEL, hux_body_##LABEL::hux_from>)

/// Declares a node with state. Its body gets each value as `hux_input`, and returns the value to emit. The
/// body may change `hux_state`, which lasts from one value to the next.
#define HUX_DECLARE_STATEFUL_PROCESSING(LABEL, STATE_TYPE, INPUT_CHANNEL, ...) \
  SENSORLOOM_BODY(LABEL, STATE_TYPE, INPUT_CHANNEL, __VA_ARGS__)               \
  SENSORLOOM_NODE(                                                             \
      LABEL,                                                                   \
      SENSORLOOM_FLOW::Processing<hux_body_##LABEL, hux_body_##LABEL::hux_kept, hux_body_##LABEL::hux_from>)

/// Declares a node whose body gets each value as `hux_input`, and returns the value to emit.
#define HUX_DECLARE_PROCESSING(LABEL, INPUT_CHANNEL, ...) \
  HUX_DECLARE_STATEFUL_PROCESSING(LABEL, SENSORLOOM_FLOW::Nothing, INPUT_CHANNEL, __VA_ARGS__)

/// Declares a node that classifies each tuple of features with the tree in namespace `DT_ENSEMBLE`. If the
/// tree was trained from a model, the input may be a sensor, and the tree then wires its own features.
#define HUX_DECLARE_DT_ENSEMBLE(LABEL, DT_ENSEMBLE, INPUT_CHANNEL) \
  SENSORLOOM_NODE(                                                 \
      LABEL, SENSORLOOM_FLOW::Classifier<                          \
                 DT_ENSEMBLE::bdt, DT_ENSEMBLE::Class,             \
                 SENSORLOOM_FLOW::TreeInput<DT_ENSEMBLE::bdt, DT_ENSEMBLE::Class, decltype(INPUT_CHANNEL)>>)

/// Makes a named output value inside a node's body. `SCHEMA` is `Float`, `Double`, `Integer`, `Long`,
/// `Boolean`, `String` or `Object`. For a `std::array`, write `Array::Float` and so on; an array cannot hold
/// objects.
#define HUX_DECLARE_OUTPUT_VALUE(LABEL, SCHEMA, OUTPUT_NAME, ...) \
  [[maybe_unused]] auto LABEL =                                   \
      SENSORLOOM_FLOW::output(OUTPUT_NAME, SENSORLOOM_FLOW::schema::SCHEMA::of(__VA_ARGS__));

/// Makes a node's output values the application's output.
#define HUX_REGISTER_OUTPUT(OUTPUT) SENSORLOOM_DECLARE(decltype(SENSORLOOM_FLOW::report(OUTPUT)))

/// Reports each value of a node under a name, with no processing node in between. `OUTPUT_NAME` must be a
/// string literal, and `SCHEMA` is as for HUX_DECLARE_OUTPUT_VALUE but cannot be `Object`.
#define HUX_REPORT(OUTPUT_NAME, SCHEMA, INPUT_CHANNEL)                                          \
  SENSORLOOM_DECLARE(decltype(SENSORLOOM_FLOW::report(                                          \
      SENSORLOOM_FLOW::Naming<OUTPUT_NAME, __FILE__, __LINE__, SENSORLOOM_FLOW::schema::SCHEMA, \
                              SENSORLOOM_FLOW::AsNode<decltype(INPUT_CHANNEL)>>{})))

/// Starts building a configurator. Add a call such as `.add_ACC_FS_cfg_chan(channel)` for each setting, and
/// end with `.finalize()`.
#define HUX_SENSOR_CONFIGURATOR_BUILDER(SENSOR_TYPE) SENSOR_TYPE::ConfiguratorBuilder<>()

/// Lets a configurator change a sensor's settings while the application runs.
// The lambda uses the configurator, which Clang would otherwise warn is not needed.
#define HUX_REGISTER_SENSOR_CONFIGURATOR(SENSOR_LABEL, ...)                                   \
  static_assert((void([] { SENSORLOOM_FLOW::configure(SENSOR_LABEL, __VA_ARGS__); }), true)); \
  SENSORLOOM_DECLARE(decltype(SENSORLOOM_FLOW::configure(SENSOR_LABEL, __VA_ARGS__)))

#include <sensorloom/flow/epilogue.hpp>
