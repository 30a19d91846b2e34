# cmake -B build && cmake --build build --target freezer.size && ./run.sh build/freezer.elf -17800
cmake_minimum_required(VERSION 3.20)
set(CMAKE_TOOLCHAIN_FILE "${CMAKE_CURRENT_LIST_DIR}/board/toolchain.cmake" CACHE FILEPATH "")
project(freezer CXX)

# Sensorloom is in this project's node_modules, or else it is the clone that holds this example.
find_package(sensorloom REQUIRED PATHS node_modules/sensorloom/build-rules ../../build-rules)

pw_sensor_library(sensors
  OUT_HEADER generated/sensors.h
  OUT_CPP generated
  SOURCES freezer_probe.yaml
)

add_executable(freezer main.cc board/startup.cc)
target_link_libraries(freezer PRIVATE sensors)
sensorloom_size_report(freezer)

target_include_directories(freezer PRIVATE board)
target_compile_features(freezer PRIVATE cxx_std_20)
target_compile_options(freezer PRIVATE
  -Os -Wall -Wextra -Werror -Wno-psabi
  -fno-exceptions -fno-rtti -fno-threadsafe-statics -ffunction-sections -fdata-sections)
set(layout "${CMAKE_CURRENT_SOURCE_DIR}/board/mps2.ld")
target_link_options(freezer PRIVATE -nostartfiles --specs=nano.specs -Wl,--gc-sections "-T${layout}")
set_target_properties(freezer PROPERTIES LINK_DEPENDS "${layout}")
