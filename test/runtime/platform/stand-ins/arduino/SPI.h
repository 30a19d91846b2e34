#pragma once
#include "Arduino.h"

#define SPI_MODE0 0x00
#define SPI_MODE1 0x04
#define SPI_MODE2 0x08
#define SPI_MODE3 0x0C

struct SPISettings {
  SPISettings() {}
  SPISettings(uint32_t, uint8_t, uint8_t data_mode) : mode(data_mode >> 2) {}
  int mode = 0;
};

class SPIClass {
 public:
  void beginTransaction(SPISettings settings) {
    wires_require(!is_taken_ && !wires.is_selected, "a transaction begins before the chip is selected");
    wires.spi_mode = settings.mode;
    is_taken_ = true;
  }
  uint8_t transfer(uint8_t sent) { return wires_spi(sent); }
  void endTransaction() { is_taken_ = false; }

 private:
  bool is_taken_ = false;
};
