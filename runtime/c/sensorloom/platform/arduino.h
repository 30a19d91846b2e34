// Buses on Arduino's Wire and SPI libraries. It needs C++11, as every Arduino core has.
#ifndef SENSORLOOM_PLATFORM_ARDUINO_H
#define SENSORLOOM_PLATFORM_ARDUINO_H

#ifndef __cplusplus
#error \
    "Arduino's Wire and SPI are C++ classes. Make the bus in a .ino or .cpp file, and pass it to your C code."
#endif

#include <Arduino.h>
#include <SPI.h>
#include <Wire.h>
#include <sensorloom/platform/common.h>

/// One chip on an SPI controller. `sensorloom_arduino_spi` fills it in.
struct sensorloom_arduino_spi_port {
  SPIClass* spi;
  SPISettings settings;
  uint8_t select_pin;
};

namespace sensorloom {
namespace detail {
namespace on_arduino {

#if defined(I2C_BUFFER_LENGTH)
constexpr size_t wire_buffer_size = I2C_BUFFER_LENGTH;
#elif defined(BUFFER_LENGTH)
constexpr size_t wire_buffer_size = BUFFER_LENGTH;
#elif defined(ARDUINO_ARCH_SAMD)
constexpr size_t wire_buffer_size = 256;
#else
constexpr size_t wire_buffer_size = 32;
#endif

/// On some cores `requestFrom` takes its count in one byte.
constexpr size_t longest_read = wire_buffer_size < 255 ? wire_buffer_size : 255;

inline uint32_t now_us(void* /*context*/) { return static_cast<uint32_t>(micros()); }

/// `delayMicroseconds` overflows past 16 ms on AVR, and `delay` may be a tick short on an RTOS.
inline void delay_us(void* context, uint32_t microseconds) {
  const uint32_t start = now_us(context);
  delay(microseconds / 1000);
  while (now_us(context) - start < microseconds) {
  }
  delayMicroseconds(8);  // The clock moves in steps of up to 8 µs.
}

inline bool i2c(void* context, uint8_t address, const uint8_t* out, size_t out_length, uint8_t* in,
                size_t in_length) {
  TwoWire& wire = *static_cast<TwoWire*>(context);
  // Wire drops what does not fit its buffer, and does not always say so.
  if (out_length > wire_buffer_size || in_length > longest_read) return false;
  if (out_length > 0 || in_length == 0) {
    wire.beginTransmission(address);
    if (out_length > 0) wire.write(out, out_length);
    if (wire.endTransmission(in_length == 0) != 0) return false;
  }
  if (in_length == 0) return true;
  if (static_cast<size_t>(wire.requestFrom(address, static_cast<uint8_t>(in_length))) != in_length)
    return false;
  for (size_t i = 0; i < in_length; i++) in[i] = static_cast<uint8_t>(wire.read());
  return true;
}

inline bool spi(void* context, const uint8_t* out, size_t out_length, uint8_t* in, size_t in_length) {
  const sensorloom_arduino_spi_port& port = *static_cast<sensorloom_arduino_spi_port*>(context);
  port.spi->beginTransaction(port.settings);
  digitalWrite(port.select_pin, LOW);
  for (size_t i = 0; i < out_length; i++) port.spi->transfer(out[i]);
  for (size_t i = 0; i < in_length; i++) in[i] = port.spi->transfer(uint8_t{0});
  digitalWrite(port.select_pin, HIGH);
  port.spi->endTransaction();
  return true;
}

/// Without a timeout, AVR's Wire waits for ever on a stuck bus. Cores that lack this call get the second
/// form.
template <class Controller>
auto limit_waiting(Controller& wire, int /*preferred*/) -> decltype(void(wire.setWireTimeout(0, true))) {
  wire.setWireTimeout(uint32_t{SENSORLOOM_DETAIL_STRETCH_MS} * 1000, true);
}
template <class Controller>
void limit_waiting(Controller& /*wire*/, long /*fallback*/) {}

}  // namespace on_arduino
}  // namespace detail
}  // namespace sensorloom

/// Makes an I2C bus. Where the core has `setWireTimeout`, this sets it to 200 ms.
/// @param wire A controller such as `Wire` or `Wire1`. Call `wire.begin()` before a driver uses the bus.
inline sensorloom_bus sensorloom_arduino_i2c(TwoWire& wire) {
  namespace adapter = sensorloom::detail::on_arduino;
  adapter::limit_waiting(wire, 0);
  sensorloom_bus bus = sensorloom_detail_bus(&wire, adapter::delay_us, adapter::now_us);
  bus.i2c_transfer = adapter::i2c;
  bus.max_transfer = adapter::longest_read;
  return bus;
}

/// Makes an SPI bus to one chip.
/// @param[out] port Is filled in, and must outlive the bus.
/// @param spi A controller such as `SPI`.
/// @param select_pin The pin of the chip's select line. It becomes an output.
/// @param mode The part's SPI mode, from 0 to 3.
/// @param hertz The highest clock rate to use.
/// @pre Call this in `setup()`, after `spi.begin()`.
inline sensorloom_bus sensorloom_arduino_spi(sensorloom_arduino_spi_port* port, SPIClass& spi,
                                             uint8_t select_pin, uint8_t mode, uint32_t hertz) {
  namespace adapter = sensorloom::detail::on_arduino;
  // The values of these names differ between cores, and on AVR they are not 0 to 3.
  const decltype(SPI_MODE0) modes[] = {SPI_MODE0, SPI_MODE1, SPI_MODE2, SPI_MODE3};
  port->spi = &spi;
  port->settings = SPISettings(hertz, MSBFIRST, modes[mode & 3]);
  port->select_pin = select_pin;
  pinMode(select_pin, OUTPUT);
  digitalWrite(select_pin, HIGH);
  sensorloom_bus bus = sensorloom_detail_bus(port, adapter::delay_us, adapter::now_us);
  bus.spi_transfer = adapter::spi;
  return bus;
}

#endif
