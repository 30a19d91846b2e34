import { file, type Platform, summary } from "./platform.js";

export const espIdf: Platform = {
  adapter: "esp_idf.h",
  includeFolder: "include",
  manifests: (version) => [
    file(
      "CMakeLists.txt",
      "idf_component_register(INCLUDE_DIRS include REQUIRES esp_driver_i2c esp_driver_spi esp_timer)",
    ),
    file(
      "idf_component.yml",
      `version: "${version}"`,
      `description: ${summary}`,
      "license: Apache-2.0",
      "dependencies:",
      '  idf: ">=5.3"',
    ),
  ],
  exampleFiles: ({ program }) => [
    file("main/main.c", program),
    file("main/CMakeLists.txt", "idf_component_register(SRCS main.c)"),
    file(
      "CMakeLists.txt",
      "cmake_minimum_required(VERSION 3.16)",
      'get_filename_component(EXTRA_COMPONENT_DIRS "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)',
      'include("$ENV{IDF_PATH}/tools/cmake/project.cmake")',
      "project(example)",
    ),
    file(
      "sdkconfig.defaults",
      "# With a tick of 1 ms, the wait between two polls sleeps and does not spin.",
      "CONFIG_FREERTOS_HZ=1000",
      "# ESP-IDF's own messages would stand between the rows of the log.",
      "CONFIG_LOG_DEFAULT_LEVEL_NONE=y",
    ),
  ],
  nextStep: "In an example's folder, set the pins in main/main.c, and run: idf.py flash monitor",
};
