// How on_change compares values.
#pragma once

#include <bit>
#include <sensorloom/flow/output.hpp>

namespace sensorloom::flow::detail {

template <class T>
using Bytes = std::array<unsigned char, sizeof(T)>;

/// A value's bytes, with zeros for its padding.
template <class T>
Bytes<T> content_of(T value) {
#if __has_builtin(__builtin_clear_padding)
  __builtin_clear_padding(&value);
  return std::bit_cast<Bytes<T>>(value);
#else
  // A byte is padding if reading it is not a constant expression.
  constexpr auto is_content = []<std::size_t at>() {
    return requires { typename std::integral_constant<int, std::bit_cast<Bytes<T>>(T{})[at]>; };
  };
  static_assert(is_content.template operator()<0>(),
                "on_change cannot compare this type: give it an operator==");
  return [&]<std::size_t... at>(std::index_sequence<at...>) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(&value);
    return Bytes<T>{(is_content.template operator()<at>() ? bytes[at] : static_cast<unsigned char>(0))...};
  }
  (std::make_index_sequence<sizeof(T)>{});
#endif
}

/// By the type's own operator if it has one, and otherwise by its bytes.
template <class T>
SENSORLOOM_FLATTEN inline bool differs(const T& a, const T& b) {
  if constexpr (is_tuple<T>) {
    return [&]<std::size_t... I>(std::index_sequence<I...>) SENSORLOOM_FLATTEN {
      return (detail::differs(inplace::get<I>(a), inplace::get<I>(b)) || ...);
    }
    (std::make_index_sequence<inplace::tuple_size_v<T>>{});
  } else if constexpr (is_array<T>) {
    for (std::size_t at = 0; at < a.size(); ++at) {
      if (detail::differs(a[at], b[at])) return true;
    }
    return false;
  } else if constexpr (requires { a != b; }) {
    return a != b;
  } else {
    return content_of(a) != content_of(b);
  }
}

}  // namespace sensorloom::flow::detail
