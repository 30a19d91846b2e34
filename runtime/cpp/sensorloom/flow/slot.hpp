#pragma once

#include <sensorloom/flow/node.hpp>

// An item is read only if the count says that it was written, which GCC cannot always follow.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

namespace sensorloom::flow::detail {

/// The values that one node emitted in this tick. With `emits_reference`, it points to its one value.
template <class T, std::size_t max_per_tick, bool emits_reference>
class Slot {
 public:
  SENSORLOOM_FLATTEN Slot() {}

  SENSORLOOM_FLATTEN std::size_t size() const { return count_; }

  template <class Given>
  SENSORLOOM_FLATTEN void push(Given&& value) {
    if constexpr (emits_reference) {
      items_[0].value = &value;
    } else {
      visit(count_, [&](T& item) SENSORLOOM_FLATTEN { store(&item, value); });
    }
    ++count_;
  }

  /// The slot must not be empty.
  SENSORLOOM_FLATTEN T& last() {
    T* found = nullptr;
    visit(count_ - 1, [&](T& item) SENSORLOOM_FLATTEN { found = &item; });
    return *found;
  }

  template <class Take>
  SENSORLOOM_FLATTEN void each([[maybe_unused]] Take&& take) {
    if constexpr (max_per_tick > max_unrolled) {
      for (std::size_t index = 0; index < count_; ++index) take(items_[index].value);
    } else {
      each(take, std::make_index_sequence<max_per_tick>{});
    }
  }

 private:
  /// Items that are only ever reached by constant indices can live in registers.
  static constexpr std::size_t max_unrolled = 2;

  template <std::size_t... I>
  SENSORLOOM_FLATTEN void each([[maybe_unused]] auto& take, std::index_sequence<I...>) {
    ((I < count_ ? visit(I, take) : void()), ...);
  }

  SENSORLOOM_FLATTEN void visit([[maybe_unused]] std::size_t index, auto&& use) {
    if constexpr (emits_reference) {
      use(*items_[0].value);
    } else if constexpr (max_per_tick > max_unrolled) {
      use(items_[index].value);
    } else if constexpr (max_per_tick > 1) {
      index == 0 ? use(items_[0].value) : use(items_[1].value);
    } else {
      use(items_[0].value);
    }
  }

  union Item {
    SENSORLOOM_FLATTEN Item() {}
    std::conditional_t<emits_reference, T*, T> value;
  };

  Item items_[max_per_tick > 0 ? max_per_tick : 1];
  std::size_t count_ = 0;
};

}  // namespace sensorloom::flow::detail

#pragma GCC diagnostic pop
