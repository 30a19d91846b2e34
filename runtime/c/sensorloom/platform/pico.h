// Buses on the Raspberry Pi Pico SDK. Link pico_time, hardware_gpio, hardware_i2c and hardware_spi.
#ifndef SENSORLOOM_PLATFORM_PICO_H
#define SENSORLOOM_PLATFORM_PICO_H

#include <hardware/gpio.h>
#include <hardware/i2c.h>
#include <hardware/spi.h>
#include <pico/time.h>
#include <sensorloom/platform/common.h>

/// One chip on an SPI controller. `sensorloom_pico_spi` fills it in.
typedef struct sensorloom_pico_spi_port {
  spi_inst_t* spi;
  uint select_pin;
  uint8_t mode;
} sensorloom_pico_spi_port;

static inline void sensorloom_detail_pico_delay(void* context, uint32_t microseconds) {
  (void)context;
  sleep_us((uint64_t)microseconds + 1);  // The present microsecond has partly passed.
}

static inline uint32_t sensorloom_detail_pico_now(void* context) {
  (void)context;
  return (uint32_t)time_us_64();
}

static inline bool sensorloom_detail_pico_i2c(void* context, uint8_t address, const uint8_t* out,
                                              size_t out_length, uint8_t* in, size_t in_length) {
  i2c_inst_t* const i2c = (i2c_inst_t*)context;
  const uint timeout_us = sensorloom_detail_timeout_ms(out_length + in_length) * 1000u;
  // The controller cannot send an address alone, and the SDK does not allow the reserved ones.
  if (out_length + in_length == 0 || address < 0x08 || address > 0x77) return false;
  // A refused byte gives a short count, which is not negative.
  if (out_length > 0 &&
      i2c_write_timeout_us(i2c, address, out, out_length, in_length > 0, timeout_us) != (int)out_length) {
    return false;
  }
  return in_length == 0 ||
         i2c_read_timeout_us(i2c, address, in, in_length, false, timeout_us) == (int)in_length;
}

static inline bool sensorloom_detail_pico_spi(void* context, const uint8_t* out, size_t out_length,
                                              uint8_t* in, size_t in_length) {
  const sensorloom_pico_spi_port* const port = (const sensorloom_pico_spi_port*)context;
  // Another chip on this controller may use another mode.
  spi_set_format(port->spi, 8, (port->mode & 2) != 0 ? SPI_CPOL_1 : SPI_CPOL_0,
                 (port->mode & 1) != 0 ? SPI_CPHA_1 : SPI_CPHA_0, SPI_MSB_FIRST);
  gpio_put(port->select_pin, false);
  if (out_length > 0) spi_write_blocking(port->spi, out, out_length);
  if (in_length > 0) spi_read_blocking(port->spi, 0, in, in_length);
  gpio_put(port->select_pin, true);
  return true;
}

/// Makes an I2C bus.
/// @param i2c `i2c0` or `i2c1`. Call `i2c_init` and give the pins their function before a driver uses the
/// bus.
static inline sensorloom_bus sensorloom_pico_i2c(i2c_inst_t* i2c) {
  sensorloom_bus bus = sensorloom_detail_bus(i2c, sensorloom_detail_pico_delay, sensorloom_detail_pico_now);
  bus.i2c_transfer = sensorloom_detail_pico_i2c;
  return bus;
}

/// Makes an SPI bus to one chip.
/// @param[out] port Is filled in, and must outlive the bus.
/// @param spi `spi0` or `spi1`. Call `spi_init` and give the clock and data pins their function before a
/// driver uses the bus.
/// @param select_pin The pin of the chip's select line. It becomes a plain output.
/// @param mode The part's SPI mode, from 0 to 3.
static inline sensorloom_bus sensorloom_pico_spi(sensorloom_pico_spi_port* port, spi_inst_t* spi,
                                                 uint select_pin, uint8_t mode) {
  sensorloom_bus bus = sensorloom_detail_bus(port, sensorloom_detail_pico_delay, sensorloom_detail_pico_now);
  bus.spi_transfer = sensorloom_detail_pico_spi;
  port->spi = spi;
  port->select_pin = select_pin;
  port->mode = mode;
  gpio_init(select_pin);
  gpio_put(select_pin, true);
  gpio_set_dir(select_pin, true);
  return bus;
}

#endif
