import { file, type Platform } from "./platform.js";

export const pico: Platform = {
  adapter: "pico.h",
  includeFolder: "include",
  manifests: () => [
    file(
      "CMakeLists.txt",
      "# After pico_sdk_init(), add this folder with add_subdirectory, and link sensorloom_pico.",
      "add_library(sensorloom_pico INTERFACE)",
      "target_include_directories(sensorloom_pico INTERFACE include)",
      "target_link_libraries(sensorloom_pico INTERFACE pico_time hardware_gpio hardware_i2c hardware_spi)",
    ),
  ],
  exampleFiles: ({ program }) => [
    file("main.c", program),
    file(
      "CMakeLists.txt",
      "cmake_minimum_required(VERSION 3.13)",
      "if(NOT PICO_SDK_PATH)",
      '  set(PICO_SDK_PATH "$ENV{PICO_SDK_PATH}")',
      "endif()",
      "if(NOT PICO_SDK_PATH)",
      '  message(FATAL_ERROR "Set PICO_SDK_PATH to the folder of the Pico SDK.")',
      "endif()",
      'include("${PICO_SDK_PATH}/pico_sdk_init.cmake")',
      "project(example C CXX ASM)",
      "pico_sdk_init()",
      "",
      "add_subdirectory(../.. sensorloom)",
      "add_executable(example main.c)",
      "target_link_libraries(example pico_stdlib sensorloom_pico)",
      "pico_enable_stdio_usb(example 1)",
      "# Without this wait, the log's header would be printed before a terminal can see it.",
      "target_compile_definitions(example PRIVATE PICO_STDIO_USB_CONNECT_WAIT_TIMEOUT_MS=-1)",
      "pico_add_extra_outputs(example)",
    ),
  ],
  nextStep: "In an example's folder, with PICO_SDK_PATH set, run: cmake -B build && cmake --build build",
};
