cmake_minimum_required(VERSION 3.22)
# FindHDF5 needs the C language.
project(psphunt VERSION 1.3.0 LANGUAGES C CXX DESCRIPTION "Finds every pseudoprime to given bases up to a bound")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(PSPHUNT_TESTS "Build the tests" OFF)
option(PSPHUNT_PYTHON_MODULE "Build the Python module; the tests also build it, if they find pybind11" OFF)
option(PSPHUNT_BENCHMARKS "Build the micro-benchmarks" OFF)
option(PSPHUNT_FUZZERS "Build the fuzzers of the parsers; needs Clang" OFF)
option(PSPHUNT_QUICK_BUILD "Leave the upper layers unoptimised, for a build that only runs the tests" OFF)
option(PSPHUNT_WERROR "Treat compiler warnings as errors" OFF)
set(PSPHUNT_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
add_subdirectory(src)
add_subdirectory(checker)
include(cmake/Install.cmake)

if(TARGET describe_commands)
  # It needs only the table of options, so the linters get Python's keywords in a moment.
  target_sources(describe_commands PRIVATE src/request/options.cpp)
  target_include_directories(describe_commands PRIVATE include src)
  target_link_libraries(describe_commands PRIVATE fmt::fmt deps::gmpxx)
  target_compile_definitions(describe_commands PRIVATE PSPHUNT_VERSION="${PROJECT_VERSION}")
endif()

if(pybind11_FOUND)
  add_subdirectory(python)
endif()

if(PSPHUNT_BENCHMARKS)
  add_subdirectory(bench)
endif()

if(PSPHUNT_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()

if(PSPHUNT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
