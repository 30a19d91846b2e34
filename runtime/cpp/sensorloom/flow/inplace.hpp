// A tuple and a string that are stored in place and trivially copyable, as the values of a graph must be.
// Applications know them as `hux::tuple` and `hux::string`.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <utility>

namespace sensorloom::inplace {

using std::size_t;

namespace detail {

template <size_t I, class T>
struct Element {
  T value;
};

template <size_t I, class T>
constexpr T& element(Element<I, T>& holder) {
  return holder.value;
}
template <size_t I, class T>
constexpr const T& element(const Element<I, T>& holder) {
  return holder.value;
}

template <class Indices, class... Types>
struct Elements;

template <size_t... I, class... Types>
struct Elements<std::index_sequence<I...>, Types...> : Element<I, Types>... {
  constexpr Elements() requires(std::is_default_constructible_v<Types>&&...) : Element<I, Types>{}... {}
  template <class... Values>
  constexpr explicit Elements(std::in_place_t, Values&&... values)
      : Element<I, Types>{static_cast<Types>(std::forward<Values>(values))}... {}
};

}  // namespace detail

/// Works like `std::tuple`, but is trivially copyable when its elements are.
template <class... Types>
class tuple : detail::Elements<std::index_sequence_for<Types...>, Types...> {
  using Elements = detail::Elements<std::index_sequence_for<Types...>, Types...>;

 public:
  constexpr tuple() = default;
  constexpr tuple(Types... values) requires(sizeof...(Types) > 0)
      : Elements(std::in_place, std::forward<Types>(values)...) {}

  template <size_t I>
  constexpr auto& get() & {
    static_assert(I < sizeof...(Types), "this tuple has no element at that index");
    return detail::element<I>(static_cast<Elements&>(*this));
  }
  template <size_t I>
  constexpr const auto& get() const& {
    static_assert(I < sizeof...(Types), "this tuple has no element at that index");
    return detail::element<I>(static_cast<const Elements&>(*this));
  }
  template <size_t I>
  constexpr auto&& get() && {
    return std::move(get<I>());
  }
};

template <class... Types>
tuple(Types...) -> tuple<Types...>;

template <class Tuple>
struct tuple_size : std::tuple_size<std::remove_reference_t<Tuple>> {};
template <class Tuple>
inline constexpr size_t tuple_size_v = tuple_size<Tuple>::value;

template <size_t I, class Tuple>
struct tuple_element : std::tuple_element<I, std::remove_reference_t<Tuple>> {};
template <size_t I, class Tuple>
using tuple_element_t = typename tuple_element<I, Tuple>::type;

template <class... Types>
constexpr tuple<std::unwrap_ref_decay_t<Types>...> make_tuple(Types&&... values) {
  return {std::forward<Types>(values)...};
}

template <size_t I, class... Types>
constexpr auto& get(tuple<Types...>& from) noexcept {
  return from.template get<I>();
}
template <size_t I, class... Types>
constexpr const auto& get(const tuple<Types...>& from) noexcept {
  return from.template get<I>();
}
template <size_t I, class... Types>
constexpr auto&& get(tuple<Types...>&& from) noexcept {
  return std::move(from.template get<I>());
}
template <size_t I, class... Types>
constexpr const auto&& get(const tuple<Types...>&& from) noexcept {
  return std::move(from.template get<I>());
}

/// Calls `function` with a tuple's elements as its arguments.
template <class Function, class Tuple>
constexpr decltype(auto) apply(Function&& function, Tuple&& arguments) {
  return [&]<size_t... I>(std::index_sequence<I...>)->decltype(auto) {
    return std::forward<Function>(function)(inplace::get<I>(std::forward<Tuple>(arguments))...);
  }
  (std::make_index_sequence<tuple_size_v<Tuple>>{});
}

template <class... Types>
requires(std::equality_comparable<Types>&&...) constexpr bool operator==(const tuple<Types...>& a,
                                                                         const tuple<Types...>& b) {
  return [&]<size_t... I>(std::index_sequence<I...>) {
    return ((a.template get<I>() == b.template get<I>()) && ...);
  }
  (std::index_sequence_for<Types...>{});
}

/// Text of at most `max_length` bytes, stored in place. Longer text is cut at the end of a UTF-8 character.
template <size_t max_length>
class string {
 public:
  constexpr string() = default;
  constexpr string(const char* text) : string(std::string_view(text)) {}
  template <size_t other_length>
  constexpr string(const string<other_length>& other) : string(other.c_str()) {}
  constexpr explicit string(std::string_view text) {
    size_t length = text.size() < max_length ? text.size() : max_length;
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
    for (size_t i = 0; i < length; ++i) text_[i] = text[i];
  }

  constexpr const char* c_str() const { return text_; }
  constexpr size_t size() const { return std::string_view(text_).size(); }
  constexpr operator std::string_view() const { return text_; }
  constexpr bool operator==(const string& other) const { return *this == other.text_; }
  constexpr bool operator==(const char* other) const { return std::string_view(text_) == other; }

 private:
  char text_[max_length + 1]{};
};

}  // namespace sensorloom::inplace

// Structured bindings: `auto [x, y, z] = hux_input;`
template <class... Types>
struct std::tuple_size<sensorloom::inplace::tuple<Types...>>
    : std::integral_constant<std::size_t, sizeof...(Types)> {};

template <std::size_t I, class... Types>
struct std::tuple_element<I, sensorloom::inplace::tuple<Types...>> {
  using type = std::remove_reference_t<
      decltype(std::declval<sensorloom::inplace::tuple<Types...>&>().template get<I>())>;
};
