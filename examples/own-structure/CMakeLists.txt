cmake_minimum_required(VERSION 3.25)
project(own_structure CXX)

if(GEOBOUND_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(geobound GIT_REPOSITORY "${GEOBOUND_GIT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(geobound)
else()
  find_package(geobound REQUIRED)
endif()

add_executable(my-geobound main.cpp)
target_link_libraries(my-geobound PRIVATE geobound::registry)
