# The readers and writers, which harness/CMakeLists.txt includes, and the libraries that only they need.
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)
target_link_libraries(geobound_harness PRIVATE BZip2::BZip2 LibLZMA::LibLZMA "${ZSTD_LIBRARY}" ${CMAKE_DL_LIBS})

# Each folder is compiled as one. Unlike the rest of the harness it gets -O2, since large files are worth it.
function(add_format_folder folder)
  list(TRANSFORM ARGN PREPEND formats/${folder}/)
  add_harness_group(${folder} ${ARGN})
  # A source with options of its own would be left out of its group, so they go to the file that CMake makes for it.
  set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/geobound_harness.dir/Unity/unity_${folder}_cxx.cxx"
    PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:-O2>")
endfunction()

add_format_folder(text byte_source.cpp decompressor.cpp encoding.cpp fields.cpp file_notes.cpp json_scanner.cpp
  line_reader.cpp parallel_lines.cpp)
add_format_folder(tables column_names.cpp csv_reader.cpp number_reader.cpp other_columns.cpp plain_rows.cpp r_rows.cpp
  ragged_rows.cpp table.cpp table_layout.cpp table_rows.cpp table_start.cpp)
add_format_folder(genome attributes.cpp bed.cpp binary_records.cpp chromosomes.cpp column_names.cpp fast_lines.cpp
  layout.cpp likely_column.cpp ranges.cpp reader.cpp sample.cpp table_columns.cpp table_top.cpp values.cpp)
add_format_folder(maps coordinate_system.cpp feature_builder.cpp geo_paths.cpp geojson.cpp geojson_coordinates.cpp
  geometry_layout.cpp geometry_rows.cpp geometry_table.cpp hex_wkb.cpp kml_text.cpp map_attributes.cpp map_format.cpp
  ring_nesting.cpp wkt.cpp)
add_format_folder(shapes clean_proof.cpp map_rings.cpp polygons.cpp ring_header.cpp rings.cpp segment_file.cpp
  vertex_columns.cpp vertex_table.cpp)
add_format_folder(clouds cloud_rows.cpp file_head.cpp obj.cpp off.cpp pcd.cpp pcd_header.cpp ply.cpp point_cloud.cpp
  qhull_points.cpp scan_text.cpp stl.cpp)
add_format_folder(output answer_text.cpp atomic_file.cpp id_spelling.cpp mesh_writer.cpp ordered_output.cpp)
add_harness_group(tables formats/records.cpp formats/script.cpp)
add_harness_group(output formats/quantities.cpp)
add_harness_group(json formats/output/csv_writer.cpp formats/text/json_tree.cpp)

# Only the headers of htslib are needed here. The library is loaded when a file needs it.
option(GEOBOUND_HTSLIB "Read BAM and BCF through htslib, if it is installed" ON)
find_path(HTSLIB_INCLUDE_DIR htslib/hts.h)
if(GEOBOUND_HTSLIB AND HTSLIB_INCLUDE_DIR)
  target_include_directories(geobound_harness SYSTEM PRIVATE "${HTSLIB_INCLUDE_DIR}")
else()
  message(STATUS "Building without htslib: BAM and BCF files will be refused")
  target_compile_definitions(geobound_harness PRIVATE GEOBOUND_WITHOUT_HTSLIB)
endif()

# GDAL is not linked either. It is loaded under the name of the version whose headers we compile against.
option(GEOBOUND_GDAL "Read shapefiles, GeoPackage, FlatGeobuf and KML through GDAL, if it is installed" ON)
find_path(GDAL_HEADERS_DIR gdal/ogr_api.h)
find_library(GDAL_SHARED_LIBRARY gdal)
if(GEOBOUND_GDAL AND GDAL_HEADERS_DIR AND GDAL_SHARED_LIBRARY)
  file(REAL_PATH "${GDAL_SHARED_LIBRARY}" gdal_file)
  string(REGEX MATCH "libgdal\\.so(\\.[0-9]+)?" gdal_soname "${gdal_file}")
  add_format_folder(maps gdal_features.cpp gdal_files.cpp gdal_library.cpp)
  target_include_directories(geobound_harness SYSTEM PRIVATE "${GDAL_HEADERS_DIR}")
  target_compile_definitions(geobound_harness PRIVATE "GEOBOUND_GDAL_SONAME=\"${gdal_soname}\"")
else()
  message(STATUS "Building without GDAL: shapefiles, GeoPackage, FlatGeobuf and KML will be refused")
  target_compile_definitions(geobound_harness PRIVATE GEOBOUND_WITHOUT_GDAL)
endif()
