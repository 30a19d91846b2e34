// Buses on ESP-IDF 5.3 or later. Require the components esp_driver_i2c, esp_driver_spi and esp_timer.
#ifndef SENSORLOOM_PLATFORM_ESP_IDF_H
#define SENSORLOOM_PLATFORM_ESP_IDF_H

#include <driver/i2c_master.h>
#include <driver/spi_master.h>
#include <esp_rom_sys.h>
#include <esp_timer.h>
#include <freertos/FreeRTOS.h>
#include <freertos/task.h>
#include <sensorloom/platform/common.h>
#include <string.h>

#define SENSORLOOM_DETAIL_ESP_DEVICES 8u

/// An I2C controller and the devices that have been added to it. `sensorloom_esp_idf_i2c` fills it in.
typedef struct sensorloom_esp_idf_i2c_port {
  i2c_master_bus_handle_t controller;
  uint32_t hertz;
  i2c_master_dev_handle_t devices[SENSORLOOM_DETAIL_ESP_DEVICES];
  uint8_t addresses[SENSORLOOM_DETAIL_ESP_DEVICES];
  uint8_t oldest;
} sensorloom_esp_idf_i2c_port;

/// One chip on an SPI controller. `sensorloom_esp_idf_spi` fills it in.
typedef struct sensorloom_esp_idf_spi_port {
  spi_device_handle_t device;
  bool is_half_duplex;
} sensorloom_esp_idf_spi_port;

static inline void sensorloom_detail_esp_delay(void* context, uint32_t microseconds) {
  const uint32_t tick_us = 1000000u / configTICK_RATE_HZ;
  (void)context;
  if (microseconds < tick_us) {
    esp_rom_delay_us(microseconds);
    return;
  }
  // One tick is for rounding up, and one is for the present tick, which may be about to end.
  vTaskDelay((TickType_t)((microseconds - 1) / tick_us + 2));
}

static inline uint32_t sensorloom_detail_esp_now(void* context) {
  (void)context;
  return (uint32_t)esp_timer_get_time();
}

/// A device's handle fixes its address, so each address gets a handle of its own. Returns null on failure.
static inline i2c_master_dev_handle_t sensorloom_detail_esp_device(sensorloom_esp_idf_i2c_port* port,
                                                                   uint8_t address) {
  i2c_master_dev_handle_t* const slot = &port->devices[port->oldest];
  i2c_master_dev_handle_t added = NULL;
  i2c_device_config_t config;
  for (size_t i = 0; i < SENSORLOOM_DETAIL_ESP_DEVICES; i++) {
    if (port->devices[i] != NULL && port->addresses[i] == address) return port->devices[i];
  }
  if (*slot != NULL && i2c_master_bus_rm_device(*slot) != ESP_OK) return NULL;
  *slot = NULL;
  memset(&config, 0, sizeof config);
  config.dev_addr_length = I2C_ADDR_BIT_LEN_7;
  config.device_address = address;
  config.scl_speed_hz = port->hertz;
  if (i2c_master_bus_add_device(port->controller, &config, &added) != ESP_OK) return NULL;
  *slot = added;
  port->addresses[port->oldest] = address;
  port->oldest = (uint8_t)((port->oldest + 1u) % SENSORLOOM_DETAIL_ESP_DEVICES);
  return added;
}

static inline bool sensorloom_detail_esp_i2c(void* context, uint8_t address, const uint8_t* out,
                                             size_t out_length, uint8_t* in, size_t in_length) {
  sensorloom_esp_idf_i2c_port* const port = (sensorloom_esp_idf_i2c_port*)context;
  const int timeout = (int)sensorloom_detail_timeout_ms(out_length + in_length);
  // Each of these calls refuses a length of 0.
  if (out_length + in_length == 0) return i2c_master_probe(port->controller, address, timeout) == ESP_OK;
  i2c_master_dev_handle_t device = sensorloom_detail_esp_device(port, address);
  if (device == NULL) return false;
  if (in_length == 0) return i2c_master_transmit(device, out, out_length, timeout) == ESP_OK;
  if (out_length == 0) return i2c_master_receive(device, in, in_length, timeout) == ESP_OK;
  return i2c_master_transmit_receive(device, out, out_length, in, in_length, timeout) == ESP_OK;
}

/// Sends `out`, or else receives `in`. The bytes pass through small buffers of whole words, because DMA
/// writes four bytes at a time, and a controller without DMA moves at most 64.
static inline bool sensorloom_detail_esp_spi_half(const sensorloom_esp_idf_spi_port* port, const uint8_t* out,
                                                  uint8_t* in, size_t length, bool is_last) {
  for (size_t done = 0; done < length;) {
    uint32_t sent[8] = {0};
    uint32_t received[8] = {0};
    const size_t count = length - done < sizeof sent ? length - done : sizeof sent;
    spi_transaction_t transaction;
    memset(&transaction, 0, sizeof transaction);
    if (out != NULL) memcpy(sent, out + done, count);
    if (out != NULL || !port->is_half_duplex) {
      transaction.tx_buffer = sent;
      transaction.length = count * 8;
    }
    if (out == NULL) {
      transaction.rx_buffer = received;
      transaction.rxlength = count * 8;
    }
    if (!is_last || done + count < length) transaction.flags = SPI_TRANS_CS_KEEP_ACTIVE;
    if (spi_device_polling_transmit(port->device, &transaction) != ESP_OK) return false;
    if (out == NULL) memcpy(in + done, received, count);
    done += count;
  }
  return true;
}

static inline bool sensorloom_detail_esp_spi(void* context, const uint8_t* out, size_t out_length,
                                             uint8_t* in, size_t in_length) {
  const sensorloom_esp_idf_spi_port* const port = (const sensorloom_esp_idf_spi_port*)context;
  // The chip stays selected between transactions only for the holder of the bus.
  if (spi_device_acquire_bus(port->device, portMAX_DELAY) != ESP_OK) return false;
  const bool ok = sensorloom_detail_esp_spi_half(port, out, NULL, out_length, in_length == 0) &&
                  sensorloom_detail_esp_spi_half(port, NULL, in, in_length, true);
  spi_device_release_bus(port->device);
  return ok;
}

/// Makes an I2C bus, which only one task at a time may use. It adds a device to the controller for each
/// address, when that address is first used.
/// @param[out] port Is filled in, and must outlive the bus.
/// @param controller A handle from `i2c_new_master_bus`. Its `trans_queue_depth` must be 0, since transfers
/// would otherwise return before they end.
/// @param hertz The clock rate, such as 400000.
static inline sensorloom_bus sensorloom_esp_idf_i2c(sensorloom_esp_idf_i2c_port* port,
                                                    i2c_master_bus_handle_t controller, uint32_t hertz) {
  sensorloom_bus bus = sensorloom_detail_bus(port, sensorloom_detail_esp_delay, sensorloom_detail_esp_now);
  bus.i2c_transfer = sensorloom_detail_esp_i2c;
  memset(port, 0, sizeof *port);
  port->controller = controller;
  port->hertz = hertz;
  return bus;
}

/// Makes an SPI bus to one chip.
/// @param[out] port Is filled in, and must outlive the bus.
/// @param device A handle from `spi_bus_add_device`, in the part's SPI mode, with no command or address bits.
/// @param flags The `flags` of that device's configuration.
static inline sensorloom_bus sensorloom_esp_idf_spi(sensorloom_esp_idf_spi_port* port,
                                                    spi_device_handle_t device, uint32_t flags) {
  sensorloom_bus bus = sensorloom_detail_bus(port, sensorloom_detail_esp_delay, sensorloom_detail_esp_now);
  bus.spi_transfer = sensorloom_detail_esp_spi;
  port->device = device;
  port->is_half_duplex = (flags & SPI_DEVICE_HALFDUPLEX) != 0;
  return bus;
}

#endif
