find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)

foreach(suite quick full headline gate gate-times)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS suites/${suite}.toml)
  file(READ suites/${suite}.toml text)
  string(APPEND SUITE_ENTRIES "      {\"${suite}\", R\"toml(${text})toml\"},\n")
endforeach()
configure_file(suites/builtin_suites.cpp.in builtin_suites.cpp @ONLY)

string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(STRIP "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} -ffp-contract=off" flags)
add_custom_target(geobound_build_info
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE_DIR=${PROJECT_SOURCE_DIR}" "-DVERSION=${PROJECT_VERSION}" "-DFLAGS=${flags}"
          "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
          "-DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp" -P "${PROJECT_SOURCE_DIR}/cmake/WriteBuildInfo.cmake"
  BYPRODUCTS build_info.cpp VERBATIM)

# The framework, which knows no family. Most of its compile time goes into library headers, so each group of files
# is compiled as one.
add_library(geobound_harness STATIC cli/command_line.cpp
  "${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp" "${CMAKE_CURRENT_BINARY_DIR}/builtin_suites.cpp")
set_target_properties(geobound_harness PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
function(add_harness_group group)
  target_sources(geobound_harness PRIVATE ${ARGN})
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${group})
endfunction()
add_harness_group(claims judge/experiment.cpp judge/growth_rule.cpp judge/inequalities.cpp judge/judge.cpp
  judge/statistics.cpp model/claim.cpp model/growth.cpp)
add_harness_group(claims adversary/moves.cpp adversary/objective.cpp adversary/search.cpp adversary/warps.cpp
  model/formula.cpp)
add_harness_group(claims gate/check.cpp gate/interleaved.cpp gate/output.cpp gate/significance.cpp
  gate/snapshot_checks.cpp)
add_harness_group(commands cli/adversary.cpp cli/compare.cpp cli/dry_run.cpp)
add_harness_group(commands cli/answer_printer.cpp cli/generate.cpp cli/solve.cpp model/input_files.cpp
  model/registry.cpp results/ranking.cpp results/report_launcher.cpp suites/suite.cpp)
# The readers have groups of their own, since large files are worth optimising for.
function(add_reader_group group)
  list(TRANSFORM ARGN PREPEND formats/)
  add_harness_group(${group} ${ARGN})
  # A source with options of its own would be left out of its group, so they go to the file that CMake makes for it.
  set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/geobound_harness.dir/Unity/unity_${group}_cxx.cxx"
    PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-O2>")
endfunction()

add_reader_group(text answer_text.cpp atomic_file.cpp byte_source.cpp csv_reader.cpp decompressor.cpp encoding.cpp
  fields.cpp file_notes.cpp id_spelling.cpp line_reader.cpp ordered_output.cpp parallel_lines.cpp quantities.cpp)

add_reader_group(tables column_names.cpp number_reader.cpp plain_rows.cpp records.cpp script.cpp table.cpp
  table_layout.cpp table_rows.cpp table_start.cpp)

add_reader_group(genomes bed.cpp genome/attributes.cpp genome/binary_records.cpp genome/chromosomes.cpp
  genome/column_names.cpp genome/fast_lines.cpp genome/layout.cpp genome/ranges.cpp genome/reader.cpp
  genome/sample.cpp genome/table_columns.cpp genome/table_top.cpp genome/values.cpp)
# Only the headers of htslib are needed here. The library is loaded when a file needs it.
option(GEOBOUND_HTSLIB "Read BAM and BCF through htslib, if it is installed" ON)
find_path(HTSLIB_INCLUDE_DIR htslib/hts.h)
if(GEOBOUND_HTSLIB AND HTSLIB_INCLUDE_DIR)
  target_include_directories(geobound_harness SYSTEM PRIVATE "${HTSLIB_INCLUDE_DIR}")
  target_link_libraries(geobound_harness PRIVATE ${CMAKE_DL_LIBS})
else()
  message(STATUS "Building without htslib: BAM and BCF files will be refused")
  target_compile_definitions(geobound_harness PRIVATE GEOBOUND_WITHOUT_HTSLIB)
endif()

add_reader_group(maps coordinate_system.cpp feature_builder.cpp geo_paths.cpp geojson.cpp geojson_coordinates.cpp
  geometry_layout.cpp geometry_rows.cpp geometry_table.cpp hex_wkb.cpp json_scanner.cpp kml_text.cpp map_attributes.cpp
  map_format.cpp wkt.cpp)
# GDAL is not linked either. It is loaded under the name of the version whose headers we compile against.
option(GEOBOUND_GDAL "Read shapefiles, GeoPackage, FlatGeobuf and KML through GDAL, if it is installed" ON)
find_path(GDAL_HEADERS_DIR gdal/ogr_api.h)
find_library(GDAL_SHARED_LIBRARY gdal)
if(GEOBOUND_GDAL AND GDAL_HEADERS_DIR AND GDAL_SHARED_LIBRARY)
  file(REAL_PATH "${GDAL_SHARED_LIBRARY}" gdal_file)
  string(REGEX MATCH "libgdal\\.so(\\.[0-9]+)?" gdal_soname "${gdal_file}")
  add_reader_group(maps gdal_features.cpp gdal_files.cpp gdal_library.cpp)
  target_include_directories(geobound_harness SYSTEM PRIVATE "${GDAL_HEADERS_DIR}")
  target_compile_definitions(geobound_harness PRIVATE "GEOBOUND_GDAL_SONAME=\"${gdal_soname}\"")
  target_link_libraries(geobound_harness PRIVATE ${CMAKE_DL_LIBS})
else()
  message(STATUS "Building without GDAL: shapefiles, GeoPackage, FlatGeobuf and KML will be refused")
  target_compile_definitions(geobound_harness PRIVATE GEOBOUND_WITHOUT_GDAL)
endif()

add_reader_group(shapes clean_proof.cpp map_rings.cpp polygons.cpp ragged_rows.cpp ring_header.cpp rings.cpp
  segment_file.cpp vertex_table.cpp)

add_reader_group(clouds cloud_rows.cpp file_head.cpp mesh_writer.cpp obj.cpp off.cpp pcd.cpp pcd_header.cpp ply.cpp
  point_cloud.cpp qhull_points.cpp scan_text.cpp stl.cpp)

add_harness_group(json judge/ledger_output.cpp cli/list.cpp formats/csv_writer.cpp formats/json_tree.cpp
  results/machine.cpp results/pictures.cpp results/result_folder.cpp runner/case_json.cpp runner/isolation.cpp
  runner/timing.cpp)
add_harness_group(json cli/run.cpp gate/instructions.cpp gate/snapshot.cpp suites/shards.cpp results/stored_run.cpp)
add_harness_group(runner runner/bench_plan.cpp model/campaign.cpp model/case.cpp results/run_campaign.cpp
  runner/checker.cpp runner/estimate.cpp runner/measure.cpp runner/measure_solve.cpp runner/memory.cpp runner/process.cpp
  runner/progress.cpp runner/query_tally.cpp runner/seeds.cpp runner/settings.cpp runner/shard.cpp)
# No structure lives here, and -O3 would only cost compile time.
target_compile_options(geobound_harness PRIVATE "$<$<CONFIG:Release>:-O1>")
# Valgrind has no long double, and Boost.Math would overflow in it as the program starts.
target_compile_definitions(geobound_harness PRIVATE BOOST_MATH_PROMOTE_DOUBLE_POLICY=false)
add_library(geobound::harness ALIAS geobound_harness)
add_dependencies(geobound_harness geobound_build_info)
target_link_libraries(geobound_harness
  PUBLIC geobound::generators
  PRIVATE benchmark::benchmark CLI11::CLI11 FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json
          tomlplusplus::tomlplusplus ZLIB::ZLIB geobound_warnings)
target_link_libraries(geobound_harness PRIVATE BZip2::BZip2 LibLZMA::LibLZMA "${ZSTD_LIBRARY}")

add_subdirectory(families)

add_executable(geobound cli/main.cpp)
target_link_libraries(geobound PRIVATE geobound::registry geobound_warnings)
set_target_properties(geobound PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

if(GEOBOUND_TESTS AND GEOBOUND_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  include("${PROJECT_SOURCE_DIR}/cmake/Fuzzer.cmake")
endif()
