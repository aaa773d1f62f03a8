find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(nlohmann_json REQUIRED)
include(GoogleTest)

# The tests include their own helpers as "support/...".
include_directories(AFTER "${CMAKE_CURRENT_SOURCE_DIR}")

add_executable(geobound_tests support/main.cpp support/inputs.cpp
  base/batch_test.cpp base/bplus_tree_test.cpp base/parallel_test.cpp base/predicates_test.cpp base/simd_test.cpp
  base/hilbert_rtree_test.cpp base/sorting_test.cpp
  intervals/dynamic_test.cpp intervals/intervals_test.cpp intervals/tuned_test.cpp
  ranges/ranges_test.cpp ranges/tuned_ranges_test.cpp
  windowing/hybrid_window_test.cpp windowing/windowing_test.cpp
  location/location_test.cpp location/piece_index_test.cpp location/trapezoid_map_test.cpp
  sweep/area_test.cpp sweep/enclosure_test.cpp sweep/pairs_test.cpp
  hull/checker_test.cpp hull/hull_test.cpp
  simplex/cutting_test.cpp simplex/oriented_test.cpp simplex/partition_test.cpp simplex/simplex_test.cpp
  harness/claims_test.cpp harness/formats_test.cpp harness/formula_test.cpp harness/inequalities_test.cpp
  harness/one_shot_test.cpp harness/registry_test.cpp harness/scene_test.cpp harness/gate_test.cpp
  harness/campaign_test.cpp harness/growth_test.cpp harness/objective_test.cpp
  harness/default_claim_test.cpp harness/ranking_test.cpp
  fuzz/parsers.cpp fuzz/readers.cpp fuzz/readers_test.cpp)
target_compile_definitions(geobound_tests PRIVATE GEOBOUND_FUZZ_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/fuzz")
target_link_libraries(geobound_tests PRIVATE geobound::registry GTest::gmock rapidcheck geobound_warnings)
# The optimised structures come from the registry. The tests' own code need only compile quickly.
target_compile_options(geobound_tests PRIVATE -O0)
# The linker keeps the first copy of an inline function, so the optimised ones go before the tests' own.
target_link_options(geobound_tests PRIVATE
  "LINKER:--whole-archive,$<TARGET_FILE:geobound_algorithms>,$<TARGET_FILE:geobound_registry>,--no-whole-archive")
set_target_properties(geobound_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 11)
gtest_discover_tests(geobound_tests DISCOVERY_MODE PRE_TEST)

# The whole program, with structures that misbehave on purpose.
add_executable(geobound_faulty support/faulty_main.cpp support/injection.cpp)
target_link_libraries(geobound_faulty PRIVATE geobound::registry geobound_warnings)
target_compile_options(geobound_faulty PRIVATE -O0)
set_target_properties(geobound_faulty PROPERTIES UNITY_BUILD ON)

# This lets clang-tidy see the examples; tests/cli/test_package.py builds them as a user would.
add_library(geobound_example OBJECT EXCLUDE_FROM_ALL
  ../examples/own-structure/main.cpp ../examples/uniform-grid/main.cpp)
target_link_libraries(geobound_example PRIVATE geobound::registry geobound_warnings)
