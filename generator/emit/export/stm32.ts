import { file, type Platform } from "./platform.js";

export const stm32: Platform = {
  adapter: "stm32.h",
  includeFolder: "include",
  manifests: () => [
    file(
      "CMakeLists.txt",
      "# Add this folder with add_subdirectory, and link sensorloom_stm32.",
      "# Without CMake, put include/ on the include path.",
      "add_library(sensorloom_stm32 INTERFACE)",
      "target_include_directories(sensorloom_stm32 INTERFACE include)",
    ),
  ],
  exampleFiles: ({ folder, program }) => [file(`${folder}.c`, program)],
  nextStep: "Put its include/ on your project's include path, and add an example's file to the project.",
};
