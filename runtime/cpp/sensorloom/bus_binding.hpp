// Presents a C++ bus to generated C as a struct of callbacks.
#pragma once

#include <sensorloom/bus.h>

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace sensorloom::detail {

template <template <class> class Use, class Bus, class = void>
inline constexpr bool supports = false;
template <template <class> class Use, class Bus>
inline constexpr bool supports<Use, Bus, std::void_t<Use<Bus>>> = true;

// Zephyr has a macro named i2c_transfer, which the parentheses keep from expanding.
template <class Bus>
using I2cCall = decltype((std::declval<Bus&>().i2c_transfer)(
    std::uint8_t{}, std::declval<const std::uint8_t*>(), std::size_t{}, std::declval<std::uint8_t*>(),
    std::size_t{}));
template <class Bus>
using SpiCall = decltype(std::declval<Bus&>().spi_transfer(std::declval<const std::uint8_t*>(), std::size_t{},
                                                           std::declval<std::uint8_t*>(), std::size_t{}));
template <class Bus>
using ClockCall = decltype(std::declval<Bus&>().now_us());
template <class Bus>
using LimitCall = decltype(std::declval<Bus&>().max_transfer());
template <class Bus>
using LimitMember = decltype(std::declval<Bus&>().max_transfer + 0);

/// The callbacks of a bus that is a C++ type. A `sensorloom_bus` has its own, which `update_callbacks`
/// copies.
template <class Part, class Bus>
constexpr sensorloom_bus callbacks_for([[maybe_unused]] Bus& bus) {
  sensorloom_bus callbacks{};
  if constexpr (!std::is_base_of_v<sensorloom_bus, Bus>) {
    static_assert(supports<I2cCall, Bus> != supports<SpiCall, Bus>,
                  "a bus needs either an i2c_transfer or an spi_transfer function");
    callbacks.context = const_cast<std::remove_cv_t<Bus>*>(&bus);
    callbacks.delay_us = [](void* own, std::uint32_t microseconds) {
      static_cast<Bus*>(own)->delay_us(microseconds);
    };
    if constexpr (supports<I2cCall, Bus>) {
      static_assert(Part::i2c.present, "this part has no I2C interface");
      callbacks.i2c_transfer = [](void* own, std::uint8_t address, const std::uint8_t* out,
                                  std::size_t out_length, std::uint8_t* in, std::size_t in_length) -> bool {
        return (static_cast<Bus*>(own)->i2c_transfer)(address, out, out_length, in, in_length);
      };
    } else if constexpr (supports<SpiCall, Bus>) {
      static_assert(Part::spi.present, "this part has no SPI interface");
      callbacks.spi_transfer = [](void* own, const std::uint8_t* out, std::size_t out_length,
                                  std::uint8_t* in, std::size_t in_length) -> bool {
        return static_cast<Bus*>(own)->spi_transfer(out, out_length, in, in_length);
      };
    }
    if constexpr (supports<ClockCall, Bus>) {
      callbacks.now_us = [](void* own) {
        return static_cast<std::uint32_t>(static_cast<Bus*>(own)->now_us());
      };
    }
  }
  return callbacks;
}

/// Copies whatever the application may have set in its bus since the driver was made.
template <class Part, class Bus>
void update_callbacks([[maybe_unused]] sensorloom_bus& callbacks, [[maybe_unused]] Bus& bus) {
  if constexpr (std::is_base_of_v<sensorloom_bus, Bus>) {
    callbacks = bus;
    if (!Part::i2c.present) callbacks.i2c_transfer = nullptr;
    if (!Part::spi.present) callbacks.spi_transfer = nullptr;
  } else if constexpr (supports<LimitCall, Bus>) {
    callbacks.max_transfer = bus.max_transfer();
  } else if constexpr (supports<LimitMember, Bus>) {
    callbacks.max_transfer = bus.max_transfer;
  }
}

}  // namespace sensorloom::detail
