#pragma once
#include "../device.h"

#define SPI_MODE_CPOL 2u
#define SPI_MODE_CPHA 4u
#define SPI_WORD_SET(bits) ((bits) << 5)
#define SPI_DT_SPEC_GET(node, operation, delay) \
  { operation }

struct spi_dt_spec {
  unsigned operation;
};
struct spi_buf {
  void* buf;
  size_t len;
};
struct spi_buf_set {
  const struct spi_buf* buffers;
  size_t count;
};

static inline bool spi_is_ready_dt(const struct spi_dt_spec* spec) { return spec != NULL; }

/// Finds the byte at `position` in a set, which is null in a buffer that is skipped. Returns false past the
/// end.
static inline bool spi_find(const struct spi_buf_set* set, size_t position, uint8_t** byte) {
  *byte = NULL;
  for (size_t i = 0; set != NULL && i < set->count; position -= set->buffers[i++].len) {
    wires_require(set->buffers[i].len > 0, "some drivers end a transfer at an empty buffer");
    if (position >= set->buffers[i].len) continue;
    if (set->buffers[i].buf != NULL) *byte = (uint8_t*)set->buffers[i].buf + position;
    return true;
  }
  return false;
}

/// It is full duplex: the first byte of `rx` arrives while the first of `tx` is sent.
static inline int spi_transceive_dt(const struct spi_dt_spec* spec, const struct spi_buf_set* tx,
                                    const struct spi_buf_set* rx) {
  if (wires.is_stuck) return -5;
  wires.spi_mode = (spec->operation & SPI_MODE_CPOL ? 2 : 0) + (spec->operation & SPI_MODE_CPHA ? 1 : 0);
  wires_select(true);
  for (size_t position = 0;; position++) {
    uint8_t *out, *in;
    const bool sends = spi_find(tx, position, &out);
    if (!spi_find(rx, position, &in) && !sends) break;
    const uint8_t received = wires_spi(out != NULL ? *out : 0);
    if (in != NULL) *in = received;
  }
  wires_select(false);
  return 0;
}
