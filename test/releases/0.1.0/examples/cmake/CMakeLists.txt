# cmake -B build && cmake --build build && build/app
cmake_minimum_required(VERSION 3.20)
project(light CXX)

# Sensorloom is in this project's node_modules, or else it is the clone that holds this example.
find_package(sensorloom REQUIRED PATHS node_modules/sensorloom/build-rules ../../build-rules)

pw_sensor_library(sensors
  OUT_HEADER light/sensors.h
  SOURCES light.yaml
)

add_executable(app main.cc)
target_link_libraries(app PRIVATE sensors)
