#pragma once
#include "../esp_err.h"

enum { I2C_ADDR_BIT_LEN_7, I2C_CLK_SRC_DEFAULT };

typedef struct {
  int i2c_port, sda_io_num, scl_io_num, clk_source, glitch_ignore_cnt;
  struct {
    bool enable_internal_pullup;
  } flags;
} i2c_master_bus_config_t;

typedef struct {
  int dev_addr_length;
  uint16_t device_address;
  uint32_t scl_speed_hz;
} i2c_device_config_t;

/// The bus counts its devices, and each device keeps the address that it was added with.
typedef int* i2c_master_bus_handle_t;
typedef i2c_device_config_t* i2c_master_dev_handle_t;
static int i2c_devices;

static inline esp_err_t i2c_new_master_bus(const i2c_master_bus_config_t* config,
                                           i2c_master_bus_handle_t* bus) {
  *bus = &i2c_devices;
  return config->sda_io_num != config->scl_io_num ? ESP_OK : ESP_ERR_INVALID_ARG;
}

static inline esp_err_t i2c_master_bus_add_device(i2c_master_bus_handle_t bus,
                                                  const i2c_device_config_t* config,
                                                  i2c_master_dev_handle_t* device) {
  wires_require(++*bus <= 16, "each device takes memory from the heap");
  wires_require(config->scl_speed_hz > 0, "a device has a speed");
  *device = (i2c_master_dev_handle_t)memcpy(malloc(sizeof *config), config, sizeof *config);
  return ESP_OK;
}

static inline esp_err_t i2c_master_bus_rm_device(i2c_master_dev_handle_t device) {
  i2c_devices--;
  free(device);
  return ESP_OK;
}

static inline esp_err_t i2c_error(int timeout_ms, wires_result result) {
  wires_require(timeout_ms > 0 && timeout_ms < 10000, "a timeout is in milliseconds, and -1 waits for ever");
  return result == WIRES_DONE ? ESP_OK : result == WIRES_STUCK ? ESP_ERR_TIMEOUT : ESP_ERR_INVALID_RESPONSE;
}

static inline esp_err_t i2c_master_probe(i2c_master_bus_handle_t bus, uint16_t address, int timeout_ms) {
  if (bus == NULL) return ESP_ERR_INVALID_ARG;
  return i2c_error(timeout_ms, wires_i2c(address, false, NULL, NULL, 0, true));
}
static inline esp_err_t i2c_master_transmit(i2c_master_dev_handle_t device, const uint8_t* out, size_t length,
                                            int timeout_ms) {
  if (length == 0) return ESP_ERR_INVALID_ARG;
  return i2c_error(timeout_ms, wires_i2c(device->device_address, false, out, NULL, length, true));
}
static inline esp_err_t i2c_master_receive(i2c_master_dev_handle_t device, uint8_t* in, size_t length,
                                           int timeout_ms) {
  if (length == 0) return ESP_ERR_INVALID_ARG;
  return i2c_error(timeout_ms, wires_i2c(device->device_address, true, NULL, in, length, true));
}
static inline esp_err_t i2c_master_transmit_receive(i2c_master_dev_handle_t device, const uint8_t* out,
                                                    size_t out_length, uint8_t* in, size_t in_length,
                                                    int timeout_ms) {
  if (out_length == 0 || in_length == 0) return ESP_ERR_INVALID_ARG;
  return i2c_error(timeout_ms, wires_i2c_both(device->device_address, out, out_length, in, in_length));
}
