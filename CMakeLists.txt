cmake_minimum_required(VERSION 3.25)
project(geobound VERSION 0.1.0 LANGUAGES CXX)

option(GEOBOUND_HARNESS "Build the program and its harness; without it, only the libraries of structures and generators" ON)
option(GEOBOUND_TESTS "Build the tests" OFF)
option(GEOBOUND_NATIVE "Compile everything, peers included, for this processor only" OFF)
option(GEOBOUND_SANITIZE "Compile with AddressSanitizer and UBSan" OFF)
option(GEOBOUND_WERROR "Treat warnings as errors" OFF)

include(cmake/CompilerSettings.cmake)
include(cmake/IncludeTree.cmake)

find_package(Boost 1.74 REQUIRED)
find_package(OpenMP REQUIRED)
find_package(TBB REQUIRED)
find_package(hwy REQUIRED)

add_subdirectory(algorithms)
add_subdirectory(generators)
if(GEOBOUND_HARNESS)
  add_subdirectory(harness)
elseif(GEOBOUND_TESTS)
  message(FATAL_ERROR "GEOBOUND_TESTS needs GEOBOUND_HARNESS")
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Packaging.cmake)
endif()

if(GEOBOUND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
