// Lists of types, which is what a graph is made of.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <type_traits>

// The scheduler's steps are only there to be flattened into one function for each sensor.
#ifdef __OPTIMIZE__
#define SENSORLOOM_FLATTEN __attribute__((always_inline))
#else
#define SENSORLOOM_FLATTEN
#endif

namespace sensorloom::flow::detail {

constexpr std::size_t first_true(std::initializer_list<bool> flags) {
  std::size_t at = 0;
  while (!flags.begin()[at]) ++at;
  return at;
}

template <class... Types>
struct List {
  static constexpr std::size_t size = sizeof...(Types);

  // std::is_same_v would be instantiated for each pair, which large graphs feel.
  template <class T>
  static constexpr std::size_t count = (0 + ... + __is_same(T, Types));

  template <class T>
  static constexpr bool has = count<T> > 0;

  /// The position of `T`, or `size`.
  template <class T>
  static constexpr std::size_t index = first_true({__is_same(T, Types)..., true});

  /// Calls `visit` with a value of each type, in order.
  template <class Visit>
  static constexpr void each([[maybe_unused]] Visit&& visit) {
    (visit(Types{}), ...);
  }
};

template <class... A, class... B>
List<A..., B...> operator+(List<A...>, List<B...>);

template <class... Lists>
using Join = decltype((List<>{} + ... + Lists{}));

template <bool condition, class T>
using ListIf = std::conditional_t<condition, List<T>, List<>>;

template <class Base, class... Types>
Join<ListIf<std::is_base_of_v<Base, Types>, Types>...> derived_from(List<Types...>);

/// The types in a list that derive from `Base`.
template <class Base, class Types>
using OfKind = decltype(derived_from<Base>(Types{}));

template <class... Types, class... Others>
Join<ListIf<List<Others...>::template has<Types>, Types>...> common(List<Types...>, List<Others...>);

/// The types in a list that are also in `Others`.
template <class Types, class Others>
using Common = decltype(common(Types{}, Others{}));

template <class First, class...>
struct FirstOf {
  using type = First;
};

template <class... Types>
using First = typename FirstOf<Types...>::type;

template <class T, class... Rest>
inline constexpr bool all_same = (std::is_same_v<T, Rest> && ...);

template <class...>
inline constexpr bool never = false;

}  // namespace sensorloom::flow::detail
