// The channels that gather values into arrays.
#pragma once

#include <sensorloom/flow/node.hpp>

namespace sensorloom::flow::detail {

template <std::size_t length, std::size_t step, class In>
struct AnyBuffer : Node {
  static_assert(length > 0, "a buffer must hold at least one value");
  static_assert(step > 0 || length == 0, "a buffer's hop must be at least 1");
  static constexpr const char* kind = "buffer";
  using Value = std::array<ValueOf<In>, length>;
  using Inputs = List<In>;
  static constexpr std::size_t size = length, hop = step > 0 ? step : 1;
  // With more values in a tick, a full buffer could be overwritten before its readers run.
  static constexpr bool emits_reference(std::size_t input) { return input == 1; }
  static constexpr std::size_t max_per_tick(std::size_t input) { return (input + hop - 1) / hop; }
};

/// A buffer whose hop is its size.
template <std::size_t length, class In>
struct Buffer : AnyBuffer<length, length, In> {
  struct State {
    std::size_t count = 0;
    Uninitialized<std::array<ValueOf<In>, length>> values;
  };

  SENSORLOOM_FLATTEN static void run(auto&, State& state, auto& out, auto& in) {
    in.each([&](const ValueOf<In>& value) SENSORLOOM_FLATTEN {
      const std::size_t count = state.count;
      store(&state.values.value[count], value);
      state.count = count + 1;
      if (count + 1 < length) return;
      state.count = 0;
      out.push(state.values.value);
    });
  }
};

/// A buffer with any other hop. Values are appended, and those that are still needed move to the front when
/// the end is reached. Readers see the window where it lies, so a value costs a constant time whatever the
/// size.
template <std::size_t length, std::size_t step, class In>
struct SlidingBuffer : AnyBuffer<length, step, In> {
  using Item = ValueOf<In>;
  static constexpr bool reuses_emitted = step < length;
  /// With a long hop, moving the rest after each window is cheap enough to do without spare room.
  static constexpr std::size_t capacity = 4 * step >= length ? length : 2 * length;

  struct State {
    std::size_t count = 0, since_window = 0;
    bool has_emitted = false;
    // Bytes, because windows overlap and only bytes may alias them.
    alignas(Item) unsigned char bytes[capacity * sizeof(Item)]{};

    void* at(std::size_t index) { return bytes + index * sizeof(Item); }
  };

  SENSORLOOM_FLATTEN static void run(auto&, State& state, auto& out, auto& in) {
    in.each([&](const Item& value) SENSORLOOM_FLATTEN {
      const std::size_t due = (state.has_emitted ? step : length) - state.since_window++;
      if (state.count == capacity) {
        state.count = due < length ? length - due : 0;
        __builtin_memmove(state.at(0), state.at(capacity - state.count), state.count * sizeof(Item));
      }
      __builtin_memcpy(state.at(state.count++), &value, sizeof(Item));
      if (due > 1) return;
      state.has_emitted = true;
      state.since_window = 0;
      out.push(*static_cast<std::array<Item, length>*>(state.at(state.count - length)));
    });
  }
};

}  // namespace sensorloom::flow::detail
