add_library(geobound_algorithms STATIC
  base/arrays/distribution_sort.cpp base/containers/rank_tree.cpp base/geometry/hull.cpp base/geometry/hull_measures.cpp
  base/geometry/predicates.cpp base/memory/buffer.cpp base/memory/limits.cpp base/parallel/parallel.cpp
  base/parallel/workers.cpp base/simd/simd.cpp
  hull/detail/side_test.cpp
  intervals/detail/interval_nodes.cpp intervals/detail/window_filter.cpp
  location/detail/side_cells.cpp location/detail/wide_nodes.cpp
  ranges/detail/point_grid.cpp ranges/detail/slab_level.cpp ranges/detail/wavelet_counter.cpp
  simplex/detail/sheared_build.cpp simplex/detail/sheared_search.cpp simplex/detail/sift.cpp
  sweep/detail/corner_index.cpp sweep/detail/exact_area.cpp sweep/detail/scan_ahead.cpp
  windowing/detail/bundle_splits.cpp windowing/detail/long_segment_tree.cpp windowing/detail/short_segment_tree.cpp
  windowing/detail/window_search.cpp windowing/tuned/hybrid_window_tree.cpp)
# The files of each list are short, so they are compiled as one.
set(simplex simplex/crossing_number.cpp simplex/cutting.cpp simplex/cutting_check.cpp simplex/ham_sandwich_tree.cpp
  simplex/simplicial_partition.cpp simplex/detail/cell_tree.cpp simplex/detail/convex_cell.cpp
  simplex/detail/cutting_levels.cpp simplex/detail/oriented_build.cpp simplex/detail/triangulation.cpp
  simplex/detail/node_guard.cpp simplex/detail/rough_cut.cpp)
set(location location/detail/line_quarters.cpp location/detail/piece_index.cpp location/detail/trapezoids.cpp
  location/detail/side_grid.cpp location/detail/volume_tree.cpp)
target_sources(geobound_algorithms PRIVATE ${simplex} ${location})
set_target_properties(geobound_algorithms PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${simplex} PROPERTIES UNITY_GROUP simplex)
set_source_files_properties(${location} PROPERTIES UNITY_GROUP location)
add_library(geobound::algorithms ALIAS geobound_algorithms)
target_compile_features(geobound_algorithms PUBLIC cxx_std_20)
geobound_include_directories(geobound_algorithms)
# Fused multiply-adds would round differently from machine to machine, and void the predicates' error bounds.
target_compile_options(geobound_algorithms PUBLIC -ffp-contract=off)
# The sanitizers' build is otherwise unoptimised, and these inner loops would take most of its tests' time.
target_compile_options(geobound_algorithms PRIVATE "$<$<BOOL:${GEOBOUND_SANITIZE}>:-O1>")
# No header of the library includes Boost, so a user of the installed library does not need it.
target_link_libraries(geobound_algorithms
  PRIVATE $<BUILD_INTERFACE:Boost::headers> OpenMP::OpenMP_CXX TBB::tbb hwy::hwy hwy::hwy_contrib geobound_warnings)
