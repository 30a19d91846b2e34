// Buses on Pigweed. Depend on pw_chrono:system_clock and pw_thread:sleep, and on pw_i2c:initiator for I2C or
// pw_spi:device for SPI.
#ifndef SENSORLOOM_PLATFORM_PIGWEED_H
#define SENSORLOOM_PLATFORM_PIGWEED_H

#ifndef __cplusplus
#error "Pigweed's buses are C++ classes. Make the bus in a C++ file, and pass it to your C code."
#endif

#include <sensorloom/platform/common.h>

#include <chrono>

#include "pw_chrono/system_clock.h"
#include "pw_thread/sleep.h"

namespace sensorloom::detail::on_pigweed {

inline void delay_us(void* /*context*/, uint32_t microseconds) {
  pw::this_thread::sleep_for(pw::chrono::SystemClock::for_at_least(std::chrono::microseconds(microseconds)));
}

inline uint32_t now_us(void* /*context*/) {
  const auto elapsed = pw::chrono::SystemClock::now().time_since_epoch();
  return static_cast<uint32_t>(std::chrono::duration_cast<std::chrono::microseconds>(elapsed).count());
}

}  // namespace sensorloom::detail::on_pigweed

#if __has_include("pw_i2c/initiator.h")
#include "pw_i2c/initiator.h"  // nogncheck

/// Makes an I2C bus.
/// @param initiator The controller. It must outlive the bus.
inline sensorloom_bus sensorloom_pigweed_i2c(pw::i2c::Initiator& initiator) {
  namespace adapter = sensorloom::detail::on_pigweed;
  sensorloom_bus bus = sensorloom_detail_bus(&initiator, adapter::delay_us, adapter::now_us);
  bus.i2c_transfer = [](void* context, uint8_t address, const uint8_t* out, size_t out_length, uint8_t* in,
                        size_t in_length) {
    const std::chrono::milliseconds timeout(sensorloom_detail_timeout_ms(out_length + in_length));
    return static_cast<pw::i2c::Initiator*>(context)
        ->WriteReadFor(pw::i2c::Address::SevenBit(address), out, out_length, in, in_length,
                       pw::chrono::SystemClock::for_at_least(timeout))
        .ok();
  };
  return bus;
}
#endif

#if __has_include("pw_spi/device.h")
#include "pw_spi/device.h"  // nogncheck

/// Makes an SPI bus to one chip.
/// @param device It must have the part's SPI mode and 8-bit words, and must outlive the bus.
inline sensorloom_bus sensorloom_pigweed_spi(pw::spi::Device& device) {
  namespace adapter = sensorloom::detail::on_pigweed;
  sensorloom_bus bus = sensorloom_detail_bus(&device, adapter::delay_us, adapter::now_us);
  bus.spi_transfer = [](void* context, const uint8_t* out, size_t out_length, uint8_t* in, size_t in_length) {
    // `WriteRead` is full duplex, so the two halves are two calls under one chip select.
    auto transaction = static_cast<pw::spi::Device*>(context)->StartTransaction(
        pw::spi::ChipSelectBehavior::kPerTransaction);
    const pw::ConstByteSpan sent(reinterpret_cast<const std::byte*>(out), out_length);
    const pw::ByteSpan received(reinterpret_cast<std::byte*>(in), in_length);
    return (out_length == 0 || transaction.Write(sent).ok()) &&
           (in_length == 0 || transaction.Read(received).ok());
  };
  return bus;
}
#endif

#endif
