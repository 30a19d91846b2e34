// Puts an adapter through its paces, and prints a line for each case: its name, its result, and the wires'
// log. The program that includes this defines `make_i2c` and `make_spi`.
#include <sensorloom/bus.h>

#include "stand-ins/wires.h"

static sensorloom_bus make_i2c(void);
static sensorloom_bus make_spi(void);

/// The reply starts at an odd address, between bytes that must stay as they are.
static void transfer(const char* name, const sensorloom_bus* bus, uint8_t address, const char* out,
                     size_t out_length, size_t in_length) {
  uint32_t memory[64];
  uint8_t* const in = (uint8_t*)memory + 1;
  const uint8_t* const sent = out_length > 0 ? (const uint8_t*)out : NULL;
  memset(memory, 0xAA, sizeof memory);
  for (int i = 0; i < 256; i++) wires.registers[i] = (uint8_t)i;
  wires.log[0] = 0;
  wires.at = 0x70;
  const bool ok =
      bus->i2c_transfer != NULL
          ? bus->i2c_transfer(bus->context, address, sent, out_length, in_length > 0 ? in : NULL, in_length)
          : bus->spi_transfer(bus->context, sent, out_length, in_length > 0 ? in : NULL, in_length);
  wires_require(in[-1] == 0xAA && in[in_length] == 0xAA, "a reply stays inside its buffer");
  wires_require(!wires.is_held && !wires.is_selected, "a transfer leaves the bus free");
  printf("%s: %s", name, ok ? "ok" : "failed");
  if (ok && in_length > 0) printf(" %02x..%02x", in[0], in[in_length - 1]);
  printf(" |%s\n", wires.log);
}

static void exercise_i2c(const sensorloom_bus* bus) {
  static const char zeros[40] = {0};
  transfer("register", bus, 0x48, "\x10", 1, 3);
  transfer("command", bus, 0x48, "\x20\x05", 2, 2);
  transfer("long command", bus, 0x48, "\x20\x05\x06", 3, 2);
  transfer("write", bus, 0x48, "\x10\x01\x02", 3, 0);
  transfer("read", bus, 0x48, "", 0, 6);
  transfer("address", bus, 0x48, "", 0, 0);
  transfer("absent", bus, 0x49, "\x10", 1, 1);
  transfer("absent read", bus, 0x49, "", 0, 1);
  transfer("refused byte", bus, 0x48, "\x10\xEE", 2, 0);
  transfer("general call", bus, 0x00, "\x06", 1, 0);
  transfer("long read", bus, 0x48, "\x10", 1, 40);
  transfer("long write", bus, 0x48, zeros, sizeof zeros, 0);
  wires.is_stuck = true;
  transfer("stuck", bus, 0x48, "\x10", 1, 1);
  wires.is_stuck = false;
  for (uint8_t address = 0x08; address < 0x78; address++) {
    uint8_t byte;
    const bool ok = bus->i2c_transfer(bus->context, address, NULL, 0, &byte, 1);
    wires_require(ok == (address == 0x48), "each transfer goes to its own address");
  }
  printf("limit: %u\n", (unsigned)bus->max_transfer);
}

static void exercise_spi(const sensorloom_bus* bus) {
  transfer("spi register", bus, 0, "\x90", 1, 3);
  transfer("spi write", bus, 0, "\x10\x01", 2, 0);
  transfer("spi read", bus, 0, "", 0, 3);
  transfer("spi long read", bus, 0, "\x10", 1, 101);
  wires.is_stuck = true;
  transfer("spi stuck", bus, 0, "\x90", 1, 1);
  wires.is_stuck = false;
}

/// Starts each wait at several points of a tick, shortly before the 32-bit clock wraps.
static void exercise_time(const sensorloom_bus* bus) {
  static const uint32_t waits[] = {0,     1,     999,   1000,   1001,    9000,
                                   10000, 10001, 20000, 300000, 5000000, 3000000000u};
  static const uint64_t phases[] = {0, 499, 999, 3499, 999400, 5000000, 9999400};
  long long shortest = 0, longest = 0, drift = 0;
  for (size_t w = 0; w < sizeof waits / sizeof *waits; w++) {
    for (size_t p = 0; p < sizeof phases / sizeof *phases; p++) {
      const uint64_t start_ns = wires.now_ns = 4294950000000ull + phases[p];
      bus->delay_us(bus->context, waits[w]);
      const long long extra = (long long)(wires.now_ns - start_ns) - waits[w] * 1000ll;
      const long long lag = llabs((int32_t)((uint32_t)(wires.now_ns / 1000) - bus->now_us(bus->context)));
      if (extra < shortest) shortest = extra;
      if (extra > longest) longest = extra;
      if (lag > drift) drift = lag;
    }
  }
  printf("early ns: %lld\nlate us: %lld\nclock error us: %lld\n", -shortest, longest / 1000, drift);
}

int main(void) {
  const sensorloom_bus i2c = make_i2c();
  const sensorloom_bus spi = make_spi();
  wires_require(i2c.spi_transfer == NULL && spi.i2c_transfer == NULL, "a bus has one transfer function");
  wires_require(i2c.delay_us == spi.delay_us && i2c.now_us == spi.now_us, "both buses keep time alike");
  wires_require(wires.log[0] == 0, "making a bus leaves the chip alone");
  exercise_i2c(&i2c);
  exercise_spi(&spi);
  exercise_time(&i2c);
  return 0;
}
