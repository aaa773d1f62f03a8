# The program that scripts/fuzz runs. It holds only the readers and the library's base, so that it compiles quickly.
# harness/CMakeLists.txt includes this file, because the readers' libraries and unity groups are known only there.
get_target_property(reader_sources geobound_harness SOURCES)
list(FILTER reader_sources INCLUDE REGEX "(^|/)formats/")
get_target_property(reader_libraries geobound_harness LINK_LIBRARIES)
list(FILTER reader_libraries EXCLUDE REGEX "^(geobound|benchmark|CLI11|tomlplusplus)::")
get_target_property(base_sources geobound_algorithms SOURCES)
list(FILTER base_sources INCLUDE REGEX "^base/")
list(TRANSFORM base_sources PREPEND "${PROJECT_SOURCE_DIR}/algorithms/")

# The base is compiled apart, without the coverage that guides libFuzzer.
add_library(geobound_fuzzer_base STATIC EXCLUDE_FROM_ALL ${base_sources})
target_compile_features(geobound_fuzzer_base PUBLIC cxx_std_20)
target_compile_options(geobound_fuzzer_base PUBLIC -ffp-contract=off)
geobound_include_directories(geobound_fuzzer_base)
target_link_libraries(geobound_fuzzer_base
  PUBLIC Boost::headers OpenMP::OpenMP_CXX TBB::tbb hwy::hwy hwy::hwy_contrib geobound_warnings)

set(fuzz "${PROJECT_SOURCE_DIR}/tests/fuzz")
add_executable(geobound_fuzzer EXCLUDE_FROM_ALL
  "${fuzz}/fuzzer.cpp" "${fuzz}/parsers.cpp" "${fuzz}/readers.cpp" ${reader_sources})
set_target_properties(geobound_fuzzer PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
target_include_directories(geobound_fuzzer PRIVATE "${PROJECT_SOURCE_DIR}/tests")
target_compile_definitions(geobound_fuzzer PRIVATE "$<TARGET_PROPERTY:geobound_harness,COMPILE_DEFINITIONS>")
target_compile_options(geobound_fuzzer PRIVATE -O1 -fsanitize=fuzzer)
target_link_options(geobound_fuzzer PRIVATE -fsanitize=fuzzer)
target_link_libraries(geobound_fuzzer PRIVATE geobound_fuzzer_base ${reader_libraries})
