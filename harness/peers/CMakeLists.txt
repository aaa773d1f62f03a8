# Each peer is one source file that defines add_NAME(Registry&). A peer whose library is missing is left out.
option(GEOBOUND_PEERS "Race against the peer libraries that are installed" ON)
option(GEOBOUND_CGAL "Among the peers, use CGAL, which puts the program under the GPL" ON)

add_library(geobound_peers STATIC "${CMAKE_CURRENT_BINARY_DIR}/peers.cpp")
target_link_libraries(geobound_peers PUBLIC geobound::harness PRIVATE geobound_warnings)
target_compile_definitions(geobound_peers PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS BOOST_BIND_GLOBAL_PLACEHOLDERS)

# The files that use one library are compiled together, which saves reading its headers again.
set_target_properties(geobound_peers PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

macro(add_peer name)
  string(REGEX REPLACE "_.*" "" library ${name})
  set_source_files_properties(${name}.cpp PROPERTIES UNITY_GROUP ${library})
  target_sources(geobound_peers PRIVATE ${name}.cpp)
  string(APPEND PEER_DECLARATIONS "void add_${name}(Registry& registry);\n")
  string(APPEND PEER_CALLS "  add_${name}(registry);\n")
  list(APPEND peers ${name})
endmacro()

if(GEOBOUND_PEERS)
  add_peer(boost_intervals)
  add_peer(boost_ranges)
  add_peer(boost_windowing)
  add_peer(boost_location)
  add_peer(boost_sweep)
  add_peer(boost_polygon)
  add_peer(std_set)

  find_package(GEOS CONFIG QUIET)
  if(GEOS_FOUND)
    add_peer(geos)
    target_link_libraries(geobound_peers PRIVATE GEOS::geos_c)
  endif()

  find_path(IITII_INCLUDE_DIR iitii.h)
  find_library(MMAP_ALLOCATOR_LIBRARY mmap_allocator)
  if(IITII_INCLUDE_DIR AND MMAP_ALLOCATOR_LIBRARY)
    add_peer(iitii)
    add_library(geobound_iitii STATIC iitii_tree.cpp)
    set_target_properties(geobound_iitii PROPERTIES CXX_STANDARD 17)
    target_include_directories(geobound_iitii PRIVATE "${PROJECT_SOURCE_DIR}")
    target_include_directories(geobound_iitii SYSTEM PRIVATE "${IITII_INCLUDE_DIR}")
    # It initialises a static constant of the coordinate type in the class, which is legal for integers only.
    target_compile_options(geobound_iitii PRIVATE $<IF:$<CXX_COMPILER_ID:GNU>,-fpermissive,-Wno-static-float-init>)
    target_link_libraries(geobound_iitii PRIVATE OpenMP::OpenMP_CXX atomic "${MMAP_ALLOCATOR_LIBRARY}" geobound_warnings)
    target_link_libraries(geobound_peers PRIVATE geobound_iitii)
  endif()

  if(GEOBOUND_CGAL)
    # Only its headers are used. Its CMake target would slow every peer down with -frounding-math.
    find_path(CGAL_INCLUDE_DIR CGAL/Kd_tree.h)
    if(CGAL_INCLUDE_DIR)
      add_peer(cgal_range_tree)
      add_peer(cgal_kd_tree)
      add_peer(cgal_boxes)
      add_peer(cgal_location)
      # Its exact predicates switch the rounding mode.
      set_source_files_properties(cgal_location.cpp PROPERTIES COMPILE_OPTIONS -frounding-math)
      target_include_directories(geobound_peers SYSTEM PRIVATE "${CGAL_INCLUDE_DIR}")
      target_compile_definitions(geobound_peers PRIVATE CGAL_LINKED_WITH_TBB CGAL_NO_GMP CGAL_DISABLE_ROUNDING_MATH_CHECK)
      target_link_libraries(geobound_peers PRIVATE TBB::tbb)
    endif()
  endif()
endif()

message(STATUS "geobound peers: ${peers}")
configure_file(peers.cpp.in peers.cpp @ONLY)
