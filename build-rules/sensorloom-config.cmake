# For find_package(sensorloom).
include("${CMAKE_CURRENT_LIST_DIR}/sensor.cmake")
