// It has the limits of a controller with DMA and those of one without.
#pragma once
#include "../esp_err.h"
#include "../freertos/FreeRTOS.h"

#define SPI_DEVICE_3WIRE 0x04u
#define SPI_DEVICE_HALFDUPLEX 0x10u
#define SPI_TRANS_CS_KEEP_ACTIVE 0x100u
enum { SPI2_HOST = 1, SPI_DMA_DISABLED = 0 };

typedef struct {
  int mosi_io_num, miso_io_num, sclk_io_num, quadwp_io_num, quadhd_io_num;
} spi_bus_config_t;

typedef struct {
  uint8_t mode;
  int clock_speed_hz, spics_io_num;
  uint32_t flags;
  int queue_size;
} spi_device_interface_config_t;

typedef struct {
  uint32_t flags;
  size_t length, rxlength;
  const void* tx_buffer;
  void* rx_buffer;
} spi_transaction_t;

typedef const spi_device_interface_config_t* spi_device_handle_t;
static spi_device_handle_t spi_holder;

static inline esp_err_t spi_bus_initialize(int host, const spi_bus_config_t* config, int dma) {
  return host == SPI2_HOST && config != NULL && dma >= 0 ? ESP_OK : ESP_ERR_INVALID_ARG;
}

static inline esp_err_t spi_bus_add_device(int host, const spi_device_interface_config_t* config,
                                           spi_device_handle_t* device) {
  *device = (spi_device_handle_t)memcpy(malloc(sizeof *config), config, sizeof *config);
  return host == SPI2_HOST && config->queue_size > 0 ? ESP_OK : ESP_ERR_INVALID_ARG;
}

static inline esp_err_t spi_device_acquire_bus(spi_device_handle_t device, TickType_t wait) {
  wires_require(spi_holder == NULL, "a bus that was not released cannot be acquired");
  spi_holder = device;
  return wait == portMAX_DELAY ? ESP_OK : ESP_ERR_INVALID_ARG;
}

static inline void spi_device_release_bus(spi_device_handle_t device) {
  if (spi_holder == device) spi_holder = NULL;
}

static inline esp_err_t spi_device_polling_transmit(spi_device_handle_t device,
                                                    spi_transaction_t* transaction) {
  const uint8_t* const out = (const uint8_t*)transaction->tx_buffer;
  uint8_t* const in = (uint8_t*)transaction->rx_buffer;
  const size_t bits = transaction->length > 0 ? transaction->length : transaction->rxlength;
  const bool keeps = (transaction->flags & SPI_TRANS_CS_KEEP_ACTIVE) != 0;
  wires_require(bits % 8 == 0 && bits <= 64 * 8, "lengths are in bits, and reach 64 bytes without DMA");
  wires_require(!keeps || spi_holder == device, "keeping the chip selected needs spi_device_acquire_bus");
  if (device->flags & SPI_DEVICE_HALFDUPLEX) {
    wires_require(transaction->length == 0 || transaction->rxlength == 0,
                  "half duplex goes one way at a time");
  } else {
    wires_require(transaction->rxlength <= transaction->length, "full duplex receives only while it sends");
  }
  if (wires.is_stuck) return ESP_ERR_TIMEOUT;
  wires.spi_mode = device->mode;
  wires_select(true);
  // DMA writes whole words.
  wires_require((uintptr_t)in % 4 == 0, "a buffer for DMA is aligned");
  if (in != NULL) memset(in, 0xDD, (bits / 8 + 3) / 4 * 4);
  for (size_t i = 0; i < bits / 8; i++) {
    const uint8_t received = wires_spi(out != NULL ? out[i] : 0);
    if (in != NULL) in[i] = received;
  }
  wires_select(keeps);
  return ESP_OK;
}
