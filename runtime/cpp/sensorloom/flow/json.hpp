// Output values as JSON, with no heap and no printf. The text is the same as the TypeScript runtime's.
#pragma once

#include <sensorloom/flow/prologue.hpp>

#include <sensorloom/flow/decimal.hpp>
#include <sensorloom/flow/output.hpp>

namespace sensorloom::flow {
namespace detail {

template <class Put>
class JsonWriter {
 public:
  explicit JsonWriter(Put& put) : put_(put) {}

  template <class... Members>
  void object(const Members&... members) {
    [[maybe_unused]] bool first = true;
    put_('{');
    ((std::exchange(first, false) ? void() : void(put_(',')), text(members.name), put_(':'),
      value(members.value)),
     ...);
    put_('}');
  }

 private:
  template <class T>
  void value(const T& content) {
    if constexpr (is_tuple<T>) {
      inplace::apply([this](const auto&... members) { this->object(members...); }, content);
    } else if constexpr (is_array<T>) {
      put_('[');
      for (const auto& item : content) {
        if (&item != content.data()) put_(',');
        value(item);
      }
      put_(']');
    } else if constexpr (is_string<T>) {
      text(content);
    } else if constexpr (std::is_same_v<T, bool>) {
      word(content ? "true" : "false");
    } else if constexpr (std::is_integral_v<T>) {
      const auto bits = static_cast<std::make_unsigned_t<T>>(content);
      if (content < 0) put_('-');
      whole(content < 0 ? 0 - bits : bits);
    } else {
      real(content);
    }
  }

  void word(const char* letters) {
    while (*letters) put_(*letters++);
  }

  template <class Unsigned>
  void whole(Unsigned number) {
    if (number >= 10) whole(number / 10);
    put_(static_cast<char>('0' + number % 10));
  }

  template <class Real>
  void real(Real number) {
    const Real size = number < 0 ? -number : number;
    if (!(size <= std::numeric_limits<Real>::max())) return word("null");
    if (size == 0) return word("0");
    if (number < 0) put_('-');
    const auto [digits, count, point] = shortest_decimal(size);
    const bool plain = point > -6 && point <= 21;
    const int before = plain ? point : 1;
    for (int i = before > 0 ? 0 : before - 1; i < count || i < before; ++i) {
      if (i == before) put_('.');
      put_(i >= 0 && i < count ? digits[i] : '0');
    }
    if (plain) return;
    word(point > 0 ? "e+" : "e-");
    whole(static_cast<std::uint32_t>(point > 0 ? point - 1 : 1 - point));
  }

  void text(std::string_view content) {
    put_('"');
    for (const char letter : content) {
      const auto code = static_cast<unsigned char>(letter);
      if (code >= 0x20) {
        if (letter == '"' || letter == '\\') put_('\\');
        put_(letter);
      } else if (code >= '\b' && code <= '\r' && code != '\v') {
        put_('\\');
        put_("btn?fr"[code - '\b']);
      } else {
        word(code < 16 ? "\\u000" : "\\u001");
        put_("0123456789abcdef"[code % 16]);
      }
    }
    put_('"');
  }

  Put& put_;
};

}  // namespace detail

/// Writes an output as `{"name":value}`, with no line end. NaN and the infinities become `null`.
/// @param output The value that a host's `output` or a graph's sink receives.
/// @param put Is called once for each `char`.
template <class Value, class Name, class Put>
void write_json(const Output<Value, Name>& output, Put&& put) {
  detail::JsonWriter<Put>(put).object(output);
}

}  // namespace sensorloom::flow

#include <sensorloom/flow/epilogue.hpp>
