# The command of a <name>.size target.
execute_process(COMMAND "${SIZE}" -B "${PROGRAM}" OUTPUT_VARIABLE table)
if(NOT table MATCHES "\n *([0-9]+)[ \t]+([0-9]+)[ \t]+([0-9]+)")
  message(FATAL_ERROR "\"${SIZE}\" could not measure ${PROGRAM}. Pass -DSENSORLOOM_SIZE=/path/to/size.")
endif()
# Initialised data is in both.
math(EXPR flash "${CMAKE_MATCH_1} + ${CMAKE_MATCH_2}")
math(EXPR ram "${CMAKE_MATCH_2} + ${CMAKE_MATCH_3}")
message(STATUS "${NAME}: ${flash} bytes of flash, ${ram} bytes of RAM besides the stack")
