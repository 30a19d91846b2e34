#pragma once
#include "gpio.h"

typedef struct spi_inst spi_inst_t;
#define spi0 ((spi_inst_t*)&wires)
typedef enum { SPI_CPHA_0, SPI_CPHA_1 } spi_cpha_t;
typedef enum { SPI_CPOL_0, SPI_CPOL_1 } spi_cpol_t;
typedef enum { SPI_LSB_FIRST, SPI_MSB_FIRST } spi_order_t;

static inline uint spi_init(spi_inst_t* spi, uint hertz) { return spi == spi0 ? hertz : 0; }

static inline void spi_set_format(spi_inst_t* spi, uint bits, spi_cpol_t cpol, spi_cpha_t cpha,
                                  spi_order_t order) {
  wires_require(spi == spi0 && bits == 8 && order == SPI_MSB_FIRST, "bytes go most significant bit first");
  wires.spi_mode = (int)cpol * 2 + (int)cpha;
}
static inline int spi_write_blocking(spi_inst_t* spi, const uint8_t* out, size_t length) {
  for (size_t i = 0; spi == spi0 && i < length; i++) wires_spi(out[i]);
  return (int)length;
}
static inline int spi_read_blocking(spi_inst_t* spi, uint8_t filler, uint8_t* in, size_t length) {
  for (size_t i = 0; spi == spi0 && i < length; i++) in[i] = wires_spi(filler);
  return (int)length;
}
