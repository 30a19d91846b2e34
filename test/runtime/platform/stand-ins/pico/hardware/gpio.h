#pragma once
#include "../../wires.h"

typedef unsigned int uint;
typedef enum { GPIO_FUNC_SPI = 1, GPIO_FUNC_I2C = 3 } gpio_function_t;
static bool gpio_is_output, gpio_level;

static inline void gpio_put(uint pin, bool level) {
  (void)pin;
  gpio_level = level;
  wires_select(gpio_is_output && !level);
}
static inline void gpio_set_dir(uint pin, bool is_output) {
  gpio_is_output = is_output;
  gpio_put(pin, gpio_level);
}
static inline void gpio_init(uint pin) {
  gpio_level = false;
  gpio_set_dir(pin, false);
}
static inline void gpio_set_function(uint pin, gpio_function_t function) { (void)pin, (void)function; }
static inline void gpio_pull_up(uint pin) { (void)pin; }
