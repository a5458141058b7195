cmake_minimum_required(VERSION 3.19)
project(kith VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "Find overlapping communities by asking an expert")

option(KITH_TESTS "Build the tests and the benchmark" OFF)
option(KITH_WERROR "Treat warnings as errors" OFF)
option(KITH_IGRAPH "Use igraph when it is found (the binary then falls under the GPL)" ON)
option(KITH_POSIX_ONLY "Use the fallbacks for the calls that only Linux has" OFF)
option(KITH_LIBRARY_ONLY "Build libkith and no program, as the Python package does" OFF)
set(KITH_SANITIZE "" CACHE STRING "address, thread or fuzzer")

include(GNUInstallDirs)
include(cmake/Flags.cmake)
include(cmake/Dependencies.cmake)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.c)
file(GLOB_RECURSE front_sources CONFIGURE_DEPENDS src/cli/*.c src/tui/*.c)
list(REMOVE_ITEM core_sources ${front_sources})
list(REMOVE_ITEM front_sources ${PROJECT_SOURCE_DIR}/src/cli/main.c)

# The library: it never prints, exits or touches the terminal.
add_library(kith_core OBJECT ${core_sources})
set_target_properties(kith_core PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_include_directories(kith_core PUBLIC include src)
target_link_libraries(kith_core PUBLIC kith_dependencies)
set_source_files_properties(src/session/demos.c PROPERTIES COMPILE_DEFINITIONS
                            KITH_SOURCE_DATA="${PROJECT_SOURCE_DIR}/data")

include(cmake/Optional.cmake)

# Only what include/kith declares is visible, so the linker drops the files that it does not reach.
# The fuzzers' instrumentation links only into a fuzzer.
if(NOT KITH_SANITIZE STREQUAL "fuzzer")
  add_library(kith_library SHARED)
  target_link_libraries(kith_library PRIVATE kith_core)
  if(NOT APPLE)
    target_link_options(kith_library PRIVATE LINKER:--gc-sections,--as-needed)
  endif()
  set_target_properties(kith_library PROPERTIES OUTPUT_NAME kith VERSION ${PROJECT_VERSION} SOVERSION 0)
endif()
if(KITH_LIBRARY_ONLY)
  return()
endif()

# The two fronts: commands and the terminal UI.
add_library(kith_fronts OBJECT ${front_sources})
target_link_libraries(kith_fronts PUBLIC kith_core PkgConfig::TERMINAL)

add_executable(kith src/cli/main.c)
target_link_libraries(kith PRIVATE kith_fronts kith_core)

include(cmake/Packaging.cmake OPTIONAL)

if(KITH_TESTS)
  enable_testing()
  add_subdirectory(tests)
  if(TARGET kith_library)
    add_subdirectory(tests/python)
  endif()
endif()
