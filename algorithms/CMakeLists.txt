add_library(geobound_algorithms STATIC
  core/buffer.cpp core/distribution_sort.cpp core/limits.cpp core/parallel.cpp core/predicates.cpp core/simd.cpp
  core/workers.cpp hull/hull.cpp hull/measures.cpp hull/side_test.cpp sweep/exact_area.cpp sweep/scan_ahead.cpp
  ranges/wavelet_counter.cpp simplex/sift.cpp)
# Each of these is short, so they are compiled as one.
set(simplex simplex/cell_tree.cpp simplex/convex_cell.cpp simplex/crossing_number.cpp simplex/cutting.cpp
  simplex/cutting_check.cpp simplex/cutting_levels.cpp simplex/simplicial_partition.cpp simplex/triangulation.cpp
  simplex/ham_sandwich_tree.cpp simplex/oriented_build.cpp)
target_sources(geobound_algorithms PRIVATE ${simplex})
set_target_properties(geobound_algorithms PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${simplex} PROPERTIES UNITY_GROUP simplex)
add_library(geobound::algorithms ALIAS geobound_algorithms)
target_compile_features(geobound_algorithms PUBLIC cxx_std_20)
target_include_directories(geobound_algorithms PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
# Fused multiply-adds would round differently from machine to machine, and void the predicates' error bounds.
target_compile_options(geobound_algorithms PUBLIC -ffp-contract=off)
# The sanitizers' build is otherwise unoptimised, and these inner loops would take most of its tests' time.
target_compile_options(geobound_algorithms PRIVATE "$<$<BOOL:${GEOBOUND_SANITIZE}>:-O1>")
target_link_libraries(geobound_algorithms
  PRIVATE Boost::headers OpenMP::OpenMP_CXX TBB::tbb hwy::hwy hwy::hwy_contrib geobound_warnings)
