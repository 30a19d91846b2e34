// Buses on the STM32 HAL. Each family has its own header, so include yours, or CubeMX's main.h, before this.
#ifndef SENSORLOOM_PLATFORM_STM32_H
#define SENSORLOOM_PLATFORM_STM32_H

#ifndef HAL_MODULE_ENABLED
#error \
    "Include main.h, or your family's HAL header such as stm32f4xx_hal.h, before sensorloom/platform/stm32.h."
#endif

#include <sensorloom/platform/common.h>
#include <string.h>

/// The HAL counts bytes in 16 bits.
#define SENSORLOOM_DETAIL_STM32_LONGEST 0xFFFFu

/// The HAL has no wait finer than a millisecond. `HAL_Delay` adds a tick of its own, so it is never short.
static inline void sensorloom_detail_stm32_delay(void* context, uint32_t microseconds) {
  (void)context;
  if (microseconds > 0) HAL_Delay((microseconds - 1) / 1000 + 1);
}

static inline uint32_t sensorloom_detail_stm32_now(void* context) {
  (void)context;
  return HAL_GetTick() * 1000u;
}

static inline sensorloom_bus sensorloom_detail_stm32_bus(void* context) {
  sensorloom_bus bus =
      sensorloom_detail_bus(context, sensorloom_detail_stm32_delay, sensorloom_detail_stm32_now);
  bus.max_transfer = SENSORLOOM_DETAIL_STM32_LONGEST;
  return bus;
}

#ifdef HAL_I2C_MODULE_ENABLED

static inline bool sensorloom_detail_stm32_i2c(void* context, uint8_t address, const uint8_t* out,
                                               size_t out_length, uint8_t* in, size_t in_length) {
  I2C_HandleTypeDef* const i2c = (I2C_HandleTypeDef*)context;
  const uint16_t shifted = (uint16_t)(address << 1);
  const uint16_t size = (uint16_t)in_length;
  const uint32_t timeout = sensorloom_detail_timeout_ms(out_length + in_length);
  if (out_length > SENSORLOOM_DETAIL_STM32_LONGEST || in_length > SENSORLOOM_DETAIL_STM32_LONGEST)
    return false;
  if (in_length == 0) {
    if (out_length == 0) return HAL_I2C_IsDeviceReady(i2c, shifted, 1, timeout) == HAL_OK;
    // The HAL only reads these bytes, though it does not say const.
    return HAL_I2C_Master_Transmit(i2c, shifted, (uint8_t*)out, (uint16_t)out_length, timeout) == HAL_OK;
  }
  // Of the blocking calls, only the one for memories has a repeated start, and it writes one byte or two.
  switch (out_length) {
    case 0:
      return HAL_I2C_Master_Receive(i2c, shifted, in, size, timeout) == HAL_OK;
    case 1:
      return HAL_I2C_Mem_Read(i2c, shifted, out[0], I2C_MEMADD_SIZE_8BIT, in, size, timeout) == HAL_OK;
    case 2:
      return HAL_I2C_Mem_Read(i2c, shifted, (uint16_t)(out[0] << 8 | out[1]), I2C_MEMADD_SIZE_16BIT, in, size,
                              timeout) == HAL_OK;
    default:
      return false;
  }
}

/// Makes an I2C bus. A transfer that reads can write at most two bytes first.
/// @param i2c A handle such as `&hi2c1`. It must be initialised before a driver uses the bus.
static inline sensorloom_bus sensorloom_stm32_i2c(I2C_HandleTypeDef* i2c) {
  sensorloom_bus bus = sensorloom_detail_stm32_bus(i2c);
  bus.i2c_transfer = sensorloom_detail_stm32_i2c;
  return bus;
}

#endif

#ifdef HAL_SPI_MODULE_ENABLED

/// One chip on an SPI controller. `sensorloom_stm32_spi` fills it in.
typedef struct sensorloom_stm32_spi_port {
  SPI_HandleTypeDef* spi;
  GPIO_TypeDef* select_port;
  uint16_t select_pin;
} sensorloom_stm32_spi_port;

static inline bool sensorloom_detail_stm32_spi(void* context, const uint8_t* out, size_t out_length,
                                               uint8_t* in, size_t in_length) {
  const sensorloom_stm32_spi_port* const port = (const sensorloom_stm32_spi_port*)context;
  const uint32_t timeout = sensorloom_detail_timeout_ms(out_length + in_length);
  bool ok = true;
  if (out_length > SENSORLOOM_DETAIL_STM32_LONGEST || in_length > SENSORLOOM_DETAIL_STM32_LONGEST)
    return false;
  HAL_GPIO_WritePin(port->select_port, port->select_pin, GPIO_PIN_RESET);
  // Older releases of the HAL do not say const here.
  if (out_length > 0)
    ok = HAL_SPI_Transmit(port->spi, (uint8_t*)out, (uint16_t)out_length, timeout) == HAL_OK;
  if (ok && in_length > 0) {
    memset(in, 0, in_length);  // The HAL sends the buffer's contents while it receives.
    ok = HAL_SPI_Receive(port->spi, in, (uint16_t)in_length, timeout) == HAL_OK;
  }
  HAL_GPIO_WritePin(port->select_port, port->select_pin, GPIO_PIN_SET);
  return ok;
}

/// Makes an SPI bus to one chip.
/// @param[out] port Is filled in, and must outlive the bus.
/// @param spi A handle such as `&hspi1`. It must be set to 8 bits and to the part's SPI mode.
/// @param select_port,select_pin The pin of the chip's select line. It must be an output.
static inline sensorloom_bus sensorloom_stm32_spi(sensorloom_stm32_spi_port* port, SPI_HandleTypeDef* spi,
                                                  GPIO_TypeDef* select_port, uint16_t select_pin) {
  sensorloom_bus bus = sensorloom_detail_stm32_bus(port);
  bus.spi_transfer = sensorloom_detail_stm32_spi;
  port->spi = spi;
  port->select_port = select_port;
  port->select_pin = select_pin;
  HAL_GPIO_WritePin(select_port, select_pin, GPIO_PIN_SET);
  return bus;
}

#endif

#endif
