// Gathers an application's declarations into one type.
#pragma once

#include <sensorloom/flow/counter.hpp>
#include <sensorloom/flow/list.hpp>

/// The application that declarations belong to. To keep a second one in the same file, put it in a namespace
/// that starts with this same line.
struct hux_application;

/// The type of the application declared above this line, for `Graph` and `Live`.
#define SENSORLOOM_APPLICATION ::sensorloom::flow::detail::Declarations<hux_application, SENSORLOOM_COUNTER>

#define SENSORLOOM_DECLARE(...) \
  static_assert(                \
      sizeof(::sensorloom::flow::detail::Declare<hux_application, SENSORLOOM_COUNTER, __VA_ARGS__>) > 0);

namespace sensorloom::flow::detail {

// Each declaration defines the function that one numbered Entry has as a friend. Unlike a specialisation,
// that can be done from any namespace.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wnon-template-friend"
#endif
template <class Key, int number>
struct Entry {
  friend auto declared(Entry);
};
#pragma GCC diagnostic pop

template <class Key, int number, class Declared>
struct Declare {
  friend auto declared(Entry<Key, number>) { return Declared{}; }
};

template <class Key, int from, int to>
auto gather() {
  if constexpr (to - from > 1) {
    constexpr int middle = (from + to) / 2;
    return Join<decltype(gather<Key, from, middle>()), decltype(gather<Key, middle, to>())>{};
  } else if constexpr (from < to && requires { declared(Entry<Key, from>{}); }) {
    return decltype(declared(Entry<Key, from>{})){};
  } else {
    return List<>{};
  }
}

template <class Key, int end>
using Declarations = decltype(gather<Key, 0, end>());

}  // namespace sensorloom::flow::detail
