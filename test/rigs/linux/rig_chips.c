// A module for the guest's kernel: the controllers /dev/i2c-1 and /dev/spidev0.0, with chips behind them.
// Each chip is a flat array of registers. Every transaction is written to the kernel's log.
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

struct chip {
  u16 address;
  u8 pointer;
  u8 registers[256];
};

static struct chip chips[] = {{.address = 0x48}, {.address = 0x49}, {.address = 0x77}};

// The last chip is on SPI too, where it takes commands as a BME280 does.
static struct chip* const spi_chip = &chips[ARRAY_SIZE(chips) - 1];

static struct chip* chip_at(u16 address) {
  for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
    if (chips[i].address == address) return &chips[i];
  }
  return NULL;
}

static int run_i2c(struct i2c_adapter* adapter, struct i2c_msg* messages, int count) {
  char line[64] = "";
  int done = 0;
  for (; done < count; done++) {
    const struct i2c_msg* const message = &messages[done];
    struct chip* const chip = chip_at(message->addr);
    const bool is_read = message->flags & I2C_M_RD;
    scnprintf(line + strlen(line), sizeof line - strlen(line), "%c%u ", is_read ? 'r' : 'w', message->len);
    if (!chip) break;
    if (!is_read && message->len > 0) chip->pointer = message->buf[0];
    for (u16 i = is_read ? 0 : 1; i < message->len; i++) {
      u8* const cell = &chip->registers[chip->pointer++];
      if (is_read) message->buf[i] = *cell;
      if (!is_read) *cell = message->buf[i];
    }
  }
  pr_info("wires: %s@%02x\n", line, messages[0].addr);
  // This is how a Raspberry Pi reports a refusal. The kernel's i2c-stub covers ENODEV.
  return done == count ? count : -EREMOTEIO;
}

static u8 exchange_spi_byte(unsigned position, u8 sent) {
  static bool is_read;
  if (position == 0) {
    is_read = sent & 0x80;
    spi_chip->pointer = sent | 0x80;
    return 0xFF;
  }
  if (!is_read) spi_chip->registers[spi_chip->pointer] = sent;
  return spi_chip->registers[spi_chip->pointer++];
}

static int run_spi(struct spi_controller* controller, struct spi_message* message) {
  char line[64] = "";
  struct spi_transfer* transfer;
  list_for_each_entry(transfer, &message->transfers, transfer_list) {
    scnprintf(line + strlen(line), sizeof line - strlen(line), "%s%s%u ", transfer->tx_buf ? "w" : "",
              transfer->rx_buf ? "r" : "", transfer->len);
    for (unsigned i = 0; i < transfer->len; i++) {
      const u8 sent = transfer->tx_buf ? ((const u8*)transfer->tx_buf)[i] : 0;
      const u8 received = exchange_spi_byte(message->actual_length++, sent);
      if (transfer->rx_buf) ((u8*)transfer->rx_buf)[i] = received;
    }
  }
  transfer = list_first_entry(&message->transfers, struct spi_transfer, transfer_list);
  pr_info("wires: %smode %u at %u\n", line, message->spi->mode, transfer->speed_hz);
  message->status = 0;
  spi_finalize_current_message(controller);
  return 0;
}

static u32 i2c_abilities(struct i2c_adapter* adapter) { return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL; }

static int __init add_i2c(void) {
  static const struct i2c_algorithm algorithm = {.master_xfer = run_i2c, .functionality = i2c_abilities};
  static struct i2c_adapter adapter = {.owner = THIS_MODULE, .algo = &algorithm, .nr = 1, .name = "rig"};
  return i2c_add_numbered_adapter(&adapter);
}

static int __init add_spi(void) {
  // spidev takes only the chips that it has in a list, and this is one of them.
  struct spi_board_info device = {.modalias = "ltc2488", .max_speed_hz = 8000000};
  struct platform_device* const board = platform_device_register_simple("rig", PLATFORM_DEVID_NONE, NULL, 0);
  struct spi_controller* controller;
  if (IS_ERR(board)) return PTR_ERR(board);
  controller = spi_alloc_master(&board->dev, 0);
  if (!controller) return -ENOMEM;
  controller->transfer_one_message = run_spi;
  controller->mode_bits = SPI_MODE_3;
  controller->num_chipselect = 1;
  controller->bus_num = 0;
  return spi_register_controller(controller) ?: spi_new_device(controller, &device) ? 0 : -ENODEV;
}

static int __init add_controllers(void) { return add_i2c() ?: add_spi(); }

module_init(add_controllers);
// The kernel lends its SPI core only to modules that declare a licence compatible with its own.
MODULE_LICENSE("Dual MIT/GPL");
