// Buses on Zephyr's I2C and SPI drivers. Use them from a thread, since they sleep.
#ifndef SENSORLOOM_PLATFORM_ZEPHYR_H
#define SENSORLOOM_PLATFORM_ZEPHYR_H

#include <sensorloom/platform/common.h>
#include <zephyr/drivers/i2c.h>
#include <zephyr/drivers/spi.h>
#include <zephyr/kernel.h>

static inline void sensorloom_detail_zephyr_delay(void* context, uint32_t microseconds) {
  (void)context;
  // A sleep lasts for whole ticks, which would make a short wait many times longer.
  if (microseconds < 1000) {
    k_busy_wait(microseconds);
    return;
  }
  while (microseconds > 0) {
    const int32_t asked = microseconds > INT32_MAX ? INT32_MAX : (int32_t)microseconds;
    // A thread that is woken early is told how much is left.
    const int32_t left = k_usleep(asked);
    microseconds = microseconds - (uint32_t)asked + (uint32_t)left;
  }
}

static inline uint32_t sensorloom_detail_zephyr_now(void* context) {
  const uint64_t ticks = (uint64_t)k_uptime_ticks();
  (void)context;
  return (uint32_t)k_ticks_to_us_floor64(ticks);
}

static inline bool sensorloom_detail_zephyr_i2c(void* context, uint8_t address, const uint8_t* out,
                                                size_t out_length, uint8_t* in, size_t in_length) {
  const struct device* const i2c = (const struct device*)context;
  // `i2c_write_read` would queue both halves even when one is empty.
  if (in_length == 0) return i2c_write(i2c, out, (uint32_t)out_length, address) == 0;
  if (out_length == 0) return i2c_read(i2c, in, (uint32_t)in_length, address) == 0;
  return i2c_write_read(i2c, address, out, out_length, in, in_length) == 0;
}

static inline bool sensorloom_detail_zephyr_spi(void* context, const uint8_t* out, size_t out_length,
                                                uint8_t* in, size_t in_length) {
  const struct spi_buf sent = {(void*)out, out_length};
  // The transfer is full duplex, so the first buffer skips what arrives while `out` is sent.
  const struct spi_buf received[2] = {{NULL, out_length}, {in, in_length}};
  const struct spi_buf_set tx = {&sent, 1};
  const struct spi_buf_set rx = {out_length > 0 ? received : received + 1, out_length > 0 ? 2u : 1u};
  const struct spi_dt_spec* const spi = (const struct spi_dt_spec*)context;
  return spi_transceive_dt(spi, out_length > 0 ? &tx : NULL, in_length > 0 ? &rx : NULL) == 0;
}

/// Makes an I2C bus.
/// @param i2c A controller that is ready, such as `DEVICE_DT_GET(DT_NODELABEL(i2c0))` or the `bus` of an
/// `i2c_dt_spec`.
static inline sensorloom_bus sensorloom_zephyr_i2c(const struct device* i2c) {
  sensorloom_bus bus =
      sensorloom_detail_bus((void*)i2c, sensorloom_detail_zephyr_delay, sensorloom_detail_zephyr_now);
  bus.i2c_transfer = sensorloom_detail_zephyr_i2c;
  return bus;
}

/// Makes an SPI bus to one chip.
/// @param spi Describes the chip, with 8-bit words and the part's SPI mode. It must outlive the bus.
static inline sensorloom_bus sensorloom_zephyr_spi(const struct spi_dt_spec* spi) {
  sensorloom_bus bus =
      sensorloom_detail_bus((void*)spi, sensorloom_detail_zephyr_delay, sensorloom_detail_zephyr_now);
  bus.spi_transfer = sensorloom_detail_zephyr_spi;
  return bus;
}

#endif
