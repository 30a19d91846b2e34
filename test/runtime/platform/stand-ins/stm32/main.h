// Stands in for the header that CubeMX writes, and for the HAL of the STM32F4 behind it.
#pragma once
#include "../wires.h"

#define HAL_MODULE_ENABLED
#define HAL_I2C_MODULE_ENABLED
#define HAL_SPI_MODULE_ENABLED
#define I2C_MEMADD_SIZE_8BIT 0x01u
#define I2C_MEMADD_SIZE_16BIT 0x10u

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;
typedef struct I2C_Handle I2C_HandleTypeDef;
typedef struct SPI_Handle SPI_HandleTypeDef;
typedef struct GPIO_Port GPIO_TypeDef;

static inline uint32_t HAL_GetTick(void) { return (uint32_t)(wires.now_ns / 1000000); }
static inline void HAL_Delay(uint32_t ms) { wires_pass_ticks(ms + 1ull, 1000000); }

static inline void HAL_GPIO_WritePin(GPIO_TypeDef* port, uint16_t pin, GPIO_PinState state) {
  (void)port, (void)pin;
  wires_select(state == GPIO_PIN_RESET);
}

static inline HAL_StatusTypeDef hal_status(const void* handle, uint32_t timeout, wires_result result) {
  wires_require(handle != NULL && timeout < 10000, "the call takes a handle, and a timeout in milliseconds");
  return result == WIRES_DONE ? HAL_OK : result == WIRES_STUCK ? HAL_BUSY : HAL_ERROR;
}

static inline HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef* i2c, uint16_t shifted,
                                                      uint32_t trials, uint32_t timeout) {
  wires_require(trials == 1, "each trial is a transfer");
  return hal_status(i2c, timeout, wires_i2c(shifted >> 1, false, NULL, NULL, 0, true));
}
static inline HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef* i2c, uint16_t shifted,
                                                        uint8_t* data, uint16_t size, uint32_t timeout) {
  return hal_status(i2c, timeout, wires_i2c(shifted >> 1, false, data, NULL, size, true));
}
static inline HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef* i2c, uint16_t shifted,
                                                       uint8_t* data, uint16_t size, uint32_t timeout) {
  return hal_status(i2c, timeout, wires_i2c(shifted >> 1, true, NULL, data, size, true));
}
static inline HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef* i2c, uint16_t shifted, uint16_t at,
                                                 uint16_t at_size, uint8_t* data, uint16_t size,
                                                 uint32_t timeout) {
  const uint8_t out[] = {(uint8_t)(at >> 8), (uint8_t)at};
  const size_t length = at_size == I2C_MEMADD_SIZE_8BIT ? 1 : 2;
  wires_require(length == 1 || at_size == I2C_MEMADD_SIZE_16BIT, "the size is one of two constants");
  return hal_status(i2c, timeout, wires_i2c_both(shifted >> 1, out + 2 - length, length, data, size));
}

static inline HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef* spi, uint8_t* data, uint16_t size,
                                                 uint32_t timeout) {
  if (size == 0 || wires.is_stuck) return HAL_ERROR;
  for (size_t i = 0; i < size; i++) wires_spi(data[i]);
  return hal_status(spi, timeout, WIRES_DONE);
}
/// It sends what the buffer held.
static inline HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef* spi, uint8_t* data, uint16_t size,
                                                uint32_t timeout) {
  if (size == 0 || wires.is_stuck) return HAL_ERROR;
  for (size_t i = 0; i < size; i++) data[i] = wires_spi(data[i]);
  return hal_status(spi, timeout, WIRES_DONE);
}

#define HAL_MAX_DELAY 0xFFFFFFFFu
typedef struct UART_Handle UART_HandleTypeDef;

static inline HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef* uart, uint8_t* data, uint16_t size,
                                                  uint32_t timeout) {
  wires_require(uart != NULL && size > 0 && timeout > 0, "the call takes a handle, bytes and a timeout");
  fwrite(data, 1, size, stdout);
  return HAL_OK;
}
