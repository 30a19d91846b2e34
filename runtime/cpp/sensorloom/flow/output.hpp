// Output values: what an application reports, in Huxon's seven schemas or as arrays.
#pragma once

#include <limits>
#include <sensorloom/flow/inplace.hpp>
#include <sensorloom/flow/list.hpp>
#include <variant>

namespace sensorloom::flow {

/// A named value. `Value` is `float`, `double`, `int32_t`, `int64_t`, `bool`, a `hux::string`, a `std::array`
/// of one of those, or a `hux::tuple` of other output values. The name is not part of the type, so outputs
/// with different names can be merged.
template <class Value, class Name = const char*>
struct Output {
  Name name{};
  Value value{};

  friend constexpr bool operator==(const Output& a, const Output& b) {
    return a.value == b.value && std::string_view(a.name) == std::string_view(b.name);
  }
};

namespace detail {

template <class T>
inline constexpr bool is_output = false;
template <class Value, class Name>
inline constexpr bool is_output<Output<Value, Name>> = true;

template <class T>
inline constexpr bool is_tuple = false;
template <class... Types>
inline constexpr bool is_tuple<inplace::tuple<Types...>> = true;

template <class T>
inline constexpr bool is_string = false;
template <std::size_t length>
inline constexpr bool is_string<inplace::string<length>> = true;

template <class T>
inline constexpr bool is_array = false;
template <class T, std::size_t length>
inline constexpr bool is_array<std::array<T, length>> = true;

/// Outputs of one schema but of several types travel as a variant, which the sink never sees.
template <class... Outputs>
inline constexpr bool is_output<std::variant<Outputs...>> = (is_output<Outputs> && ...);

template <class T>
inline constexpr bool is_object_output = false;
template <class Value, class Name>
inline constexpr bool is_object_output<Output<Value, Name>> = is_tuple<Value>;
template <class... Outputs>
inline constexpr bool is_object_output<std::variant<Outputs...>> = (is_object_output<Outputs> && ...);

template <class T>
inline constexpr bool is_string_output = false;
template <class Value, class Name>
inline constexpr bool is_string_output<Output<Value, Name>> = is_string<Value>;
template <class... Outputs>
inline constexpr bool is_string_output<std::variant<Outputs...>> = (is_string_output<Outputs> && ...);

template <class T>
inline constexpr bool is_array_output = false;
template <class Value, class Name>
inline constexpr bool is_array_output<Output<Value, Name>> = is_array<Value>;
template <class... Outputs>
inline constexpr bool is_array_output<std::variant<Outputs...>> = (is_array_output<Outputs> && ...);

/// A variant of the `Seen` types and those in `Rest`, each once, with variants taken apart.
template <class Seen, class... Rest>
struct Alternatives;
template <class... Seen>
struct Alternatives<List<Seen...>> {
  using type = std::variant<Seen...>;
};
template <class Seen, class Next, class... Rest>
struct Alternatives<Seen, Next, Rest...>
    : Alternatives<Join<Seen, ListIf<!Seen::template has<Next>, Next>>, Rest...> {};
template <class Seen, class... Inner, class... Rest>
struct Alternatives<Seen, std::variant<Inner...>, Rest...> : Alternatives<Seen, Inner..., Rest...> {};

template <class... Outputs>
using OneOf = typename Alternatives<List<>, Outputs...>::type;

template <class Value, class Name>
SENSORLOOM_FLATTEN inline void with_output(const Output<Value, Name>& output, auto&& use) {
  use(output);
}
template <class... Outputs>
void with_output(const std::variant<Outputs...>& any, auto&& use) {
  ((std::holds_alternative<Outputs>(any) ? void(use(*std::get_if<Outputs>(&any))) : void()), ...);
}

/// What is kept of text that does not come as a `hux::string`.
using Text = inplace::string<127>;

template <class Name, class Value>
constexpr auto output(Name&& name, const Value& value) {
  if constexpr (std::is_same_v<std::decay_t<Name>, const char*>) {
    return Output<Value>{name, value};
  } else {
    // Not a literal, so it may be gone by the time that the value is printed.
    return Output<Value, Text>{Text(std::string_view(name)), value};
  }
}

namespace schema {

template <class Number>
struct Scalar {
  template <class T>
  static constexpr Number of(const T& value) {
    if constexpr (!requires { static_cast<Number>(value); } || std::is_array_v<T> || std::is_pointer_v<T>) {
      static_assert(never<T>, "a Float, Double, Integer, Long or Boolean output value takes one number");
      return {};
    } else {
      if constexpr (std::is_floating_point_v<T> && std::is_integral_v<Number> && std::is_signed_v<Number>) {
        // The cast would be undefined for these.
        using Limits = std::numeric_limits<Number>;
        if (value != value) return 0;
        if (value <= static_cast<T>(Limits::min())) return Limits::min();
        if (value >= static_cast<T>(Limits::max())) return Limits::max();
      }
      return static_cast<Number>(value);
    }
  }
};

using Float = Scalar<float>;
using Double = Scalar<double>;
using Integer = Scalar<std::int32_t>;
using Long = Scalar<std::int64_t>;
using Boolean = Scalar<bool>;

struct String {
  template <class T>
  static constexpr auto of(const T& text) {
    if constexpr (is_string<T>) {
      return text;
    } else if constexpr (std::is_convertible_v<const T&, std::string_view>) {
      return Text(std::string_view(text));
    } else {
      static_assert(never<T>,
                    "a String output value takes a hux::string or other text; the name of a tree's class is "
                    "NAME_description::class_labels[hux_input]");
      return Text();
    }
  }
};

struct Object {
  template <class... Members>
  static constexpr auto of(const Members&... members) {
    static_assert((is_output<Members> && ...),
                  "the members of an Object must be output values, made with HUX_DECLARE_OUTPUT_VALUE");
    return inplace::make_tuple(members...);
  }
};

template <class Item>
struct ArrayOf {
  template <class T, std::size_t length>
  static constexpr auto of(const std::array<T, length>& items) {
    std::array<decltype(Item::of(std::declval<T>())), length> result{};
    for (std::size_t at = 0; at < length; ++at) result[at] = Item::of(items[at]);
    return result;
  }
  template <class T, std::size_t length>
  static constexpr auto of(const T (&items)[length]) {
    return of(std::to_array(items));
  }
  template <class T>
  static constexpr auto of(const T&) {
    static_assert(never<T>, "an Array output value takes a std::array, such as a buffer");
    return std::array<float, 1>{};
  }
};

/// The schemas `Array::Float` and so on.
namespace Array {
using Float = ArrayOf<schema::Float>;
using Double = ArrayOf<schema::Double>;
using Integer = ArrayOf<schema::Integer>;
using Long = ArrayOf<schema::Long>;
using Boolean = ArrayOf<schema::Boolean>;
using String = ArrayOf<schema::String>;
}  // namespace Array

}  // namespace schema
}  // namespace detail
}  // namespace sensorloom::flow
