# pw_sensor_library for CMake. docs/reference/build-rules.md describes the arguments.
# There is no include guard: Pigweed may have redefined the function since this file was last included.
if(CMAKE_VERSION VERSION_LESS 3.20)
  message(FATAL_ERROR "Sensorloom needs CMake 3.20 or later.")
elseif(CMAKE_VERSION VERSION_LESS 3.21 AND CMAKE_GENERATOR MATCHES "Visual Studio|Xcode")
  message(FATAL_ERROR "Sensorloom needs CMake 3.21 or later with ${CMAKE_GENERATOR}.")
endif()
cmake_policy(VERSION 3.20...3.25)

set(SENSORLOOM_PYTHON python3 CACHE STRING "The Python that runs a GENERATOR")

function(_sensorloom_set_up)
  cmake_path(GET CMAKE_CURRENT_FUNCTION_LIST_DIR PARENT_PATH root)
  if(NOT EXISTS "${root}/dist/bin/sensorloom.cjs")
    message(FATAL_ERROR "Sensorloom is not built. Run `npm install` in ${root}.")
  endif()

  if(NOT SENSORLOOM_NODE AND DEFINED ENV{SENSORLOOM_NODE})
    set(SENSORLOOM_NODE "$ENV{SENSORLOOM_NODE}" CACHE FILEPATH "Node.js, which runs Sensorloom" FORCE)
  endif()
  # It runs on the host, so a cross toolchain's root is no place to look.
  find_program(SENSORLOOM_NODE NAMES node nodejs NO_CMAKE_FIND_ROOT_PATH DOC "Node.js, which runs Sensorloom")
  execute_process(COMMAND "${SENSORLOOM_NODE}" --version OUTPUT_VARIABLE version ERROR_QUIET)
  if(NOT version MATCHES "^v([0-9.]+)" OR CMAKE_MATCH_1 VERSION_LESS 20.19)
    message(FATAL_ERROR
      "Sensorloom needs Node.js 20.19 or later. Put it on PATH, or pass -DSENSORLOOM_NODE=/path/to/node.\n"
      "Tried: ${SENSORLOOM_NODE} ${version}")
  endif()

  # An imported target's folder is searched last, so Pigweed's pw_sensor/types.h wins where there is one.
  add_library(sensorloom::runtime INTERFACE IMPORTED GLOBAL)
  target_include_directories(sensorloom::runtime INTERFACE "${root}/dist/include")
  target_compile_features(sensorloom::runtime INTERFACE cxx_std_17)
endfunction()
if(NOT TARGET sensorloom::runtime)
  _sensorloom_set_up()
endif()

# Makes each path in a list absolute: in the source folder if it is there, or else in the build folder.
function(_sensorloom_locate variable)
  set(located "")
  foreach(path IN LISTS ${variable})
    set(base "${CMAKE_CURRENT_BINARY_DIR}")
    get_source_file_property(generated "${base}/${path}" GENERATED)
    if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${path}" OR NOT (generated OR EXISTS "${base}/${path}"))
      set(base "${CMAKE_CURRENT_SOURCE_DIR}")
    endif()
    cmake_path(ABSOLUTE_PATH path BASE_DIRECTORY "${base}")
    list(APPEND located "${path}")
  endforeach()
  set(${variable} "${located}" PARENT_SCOPE)
endfunction()

function(pw_sensor_library NAME)
  cmake_parse_arguments(PARSE_ARGV 1 arg "LIKE_PIGWEED"
    "OUT_HEADER;OUT_C;OUT_CPP;OUT_TS;OUT_TOKENS;OUT_DOCS;GENERATOR"
    "SOURCES;INPUTS;OUT_INCLUDES;GENERATOR_ARGS;GENERATOR_INCLUDES;PUBLIC_DEPS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "pw_sensor_library(${NAME}) does not take: ${arg_UNPARSED_ARGUMENTS}")
  elseif("${arg_OUT_HEADER}${arg_OUT_C}" STREQUAL "" OR "${arg_SOURCES}" STREQUAL "")
    message(FATAL_ERROR "pw_sensor_library(${NAME}) needs OUT_HEADER and SOURCES. In a C project, OUT_C can replace OUT_HEADER.")
  elseif("${arg_OUT_INCLUDES}" STREQUAL "")
    if(IS_ABSOLUTE "${arg_OUT_HEADER}")
      message(FATAL_ERROR "pw_sensor_library(${NAME}) needs OUT_INCLUDES, since OUT_HEADER is absolute.")
    endif()
    set(arg_OUT_INCLUDES "${CMAKE_CURRENT_BINARY_DIR}")
  endif()
  # Pigweed's standard definitions are built in, so listing them needs no Pigweed.
  foreach(input IN LISTS arg_INPUTS)
    if(input MATCHES "/pw_sensor/(units|channels|attributes|triggers)\\.yaml$" AND NOT EXISTS "${input}")
      list(REMOVE_ITEM arg_INPUTS "${input}")
    endif()
  endforeach()
  foreach(list IN ITEMS arg_SOURCES arg_INPUTS arg_GENERATOR)
    _sensorloom_locate(${list})
  endforeach()

  set(specs ${arg_SOURCES})
  if(arg_LIKE_PIGWEED)
    list(APPEND specs --like-pigweed)
  endif()
  foreach(folder IN LISTS arg_GENERATOR_INCLUDES)
    list(APPEND specs -I "${folder}")
    if(NOT IS_ABSOLUTE "${folder}")
      list(APPEND specs -I "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
    endif()
  endforeach()

  set(stamp "${CMAKE_CURRENT_BINARY_DIR}/${NAME}.stamp.h")
  # The depfile names the stamp, and cannot spell every character that the build folder's path may have.
  set(options --stamp "${NAME}.stamp.h" --depfile "${stamp}.d")
  foreach(kind IN ITEMS HEADER C CPP TS TOKENS DOCS)
    if(NOT "${arg_OUT_${kind}}" STREQUAL "")
      cmake_path(ABSOLUTE_PATH arg_OUT_${kind} BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
      string(TOLOWER "--${kind}" flag)
      list(APPEND options ${flag} "${arg_OUT_${kind}}")
    endif()
  endforeach()

  # As in Pigweed, one item may hold several words.
  list(JOIN arg_GENERATOR_ARGS " " words)
  if(arg_GENERATOR)
    list(APPEND options --generator "\"${SENSORLOOM_PYTHON}\" \"${arg_GENERATOR}\" ${words}")
  else()
    string(REPLACE " -pkg" " --package" words " ${words}")
    separate_arguments(words UNIX_COMMAND "${words}")
    list(APPEND options ${words})
  endif()

  set(outputs "${stamp}" ${arg_OUT_HEADER} ${arg_OUT_TOKENS})
  set(target ${NAME}.__generate_constants)
  set(after "")
  if(CMAKE_GENERATOR MATCHES "Makefiles")
    # Make would run the command for ever if an unchanged output stayed old, or if CMake went on
    # remembering a dependency that has since been renamed.
    set(after
      COMMAND "${CMAKE_COMMAND}" -E touch ${outputs}
      COMMAND "${CMAKE_COMMAND}" -E rm -f "CMakeFiles/${target}.dir/compiler_depend.internal")
  endif()

  cmake_path(SET bin NORMALIZE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../dist/bin")
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${SENSORLOOM_NODE}" "${bin}/sensorloom.cjs" generate ${specs} ${options}
    ${after}
    DEPENDS ${arg_SOURCES} ${arg_INPUTS} ${arg_GENERATOR} "${bin}/main.cjs"
    DEPFILE "${stamp}.d"
    COMMENT "Generating sensor library ${NAME}"
    VERBATIM)
  add_custom_target(${target} DEPENDS ${outputs})
  add_custom_target(${NAME}.check
    COMMAND "${SENSORLOOM_NODE}" "${bin}/sensorloom.cjs" generate ${specs} --stamp "${NAME}.check.stamp.h"
    DEPENDS ${arg_SOURCES} ${arg_INPUTS}
    COMMENT "Checking sensor library ${NAME}"
    VERBATIM)

  # Having a source makes it a target that can be built by name.
  add_library(${NAME} INTERFACE "${stamp}" ${arg_OUT_HEADER})
  add_dependencies(${NAME} ${target})
  target_include_directories(${NAME} INTERFACE ${arg_OUT_INCLUDES} ${arg_OUT_C} ${arg_OUT_CPP})
  target_link_libraries(${NAME} INTERFACE ${arg_PUBLIC_DEPS} sensorloom::runtime)
endfunction()

# Adds <NAME>.size, which builds the executable NAME and reports its flash and RAM.
function(sensorloom_size_report NAME)
  # CMake finds the toolchain's nm but not its size, which has the same prefix.
  string(REGEX REPLACE "nm([^/]*)$" "size\\1" beside_nm "${CMAKE_NM}")
  set(SENSORLOOM_SIZE "${beside_nm}" CACHE FILEPATH "The toolchain's size program")
  add_custom_target(${NAME}.size
    COMMAND "${CMAKE_COMMAND}" "-DSIZE=${SENSORLOOM_SIZE}" "-DNAME=${NAME}" "-DPROGRAM=$<TARGET_FILE:${NAME}>"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/report-size.cmake"
    DEPENDS ${NAME}
    VERBATIM)
endfunction()
