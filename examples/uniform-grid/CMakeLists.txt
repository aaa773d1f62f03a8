cmake_minimum_required(VERSION 3.25)
project(uniform_grid CXX)

find_package(geobound REQUIRED COMPONENTS registry)

add_executable(my-geobound main.cpp)
target_link_libraries(my-geobound PRIVATE geobound::registry)
