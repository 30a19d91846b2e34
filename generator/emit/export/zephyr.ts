import { file, type Platform } from "./platform.js";

const i2cWiring = [
  file(
    "app.overlay",
    "// Name the controller that the chip is wired to, such as i2c1 or arduino_i2c, in both places.",
    "/ {",
    "\taliases {",
    "\t\tsensor-bus = &i2c0;",
    "\t};",
    "};",
    "",
    "&i2c0 {",
    '\tstatus = "okay";',
    "};",
  ),
  file("prj.conf", "CONFIG_I2C=y"),
];

const spiWiring = [
  file(
    "app.overlay",
    "// Name the controller and the select pin that the chip is wired to.",
    "&spi1 {",
    '\tstatus = "okay";',
    "\tcs-gpios = <&gpio0 4 GPIO_ACTIVE_LOW>;",
    "",
    "\tsensor_chip: sensor@0 {",
    '\t\tcompatible = "sensorloom-spi-chip";',
    "\t\treg = <0>;",
    "\t\tspi-max-frequency = <1000000>;",
    "\t};",
    "};",
  ),
  file(
    "dts/bindings/sensorloom-spi-chip.yaml",
    "description: A chip on SPI whose driver is in the application.",
    "compatible: sensorloom-spi-chip",
    "include: spi-device.yaml",
  ),
  file("prj.conf", "CONFIG_GPIO=y", "CONFIG_SPI=y"),
];

export const zephyr: Platform = {
  adapter: "zephyr.h",
  includeFolder: "include",
  manifests: () => [
    file("zephyr/module.yml", "name: sensorloom", "build:", "  cmake: ."),
    file("CMakeLists.txt", "zephyr_include_directories(include)"),
  ],
  exampleFiles: ({ program, usesI2c }) => [
    file("src/main.c", program),
    file(
      "CMakeLists.txt",
      "cmake_minimum_required(VERSION 3.20)",
      'get_filename_component(library "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)',
      'list(APPEND EXTRA_ZEPHYR_MODULES "${library}")',
      "find_package(Zephyr REQUIRED HINTS $ENV{ZEPHYR_BASE})",
      "project(example)",
      "target_sources(app PRIVATE src/main.c)",
    ),
    ...(usesI2c ? i2cWiring : spiWiring),
  ],
  nextStep: "In an example's folder, name your controller in app.overlay, and run: west build -b BOARD",
};
