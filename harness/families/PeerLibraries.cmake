# Finds the peer libraries, and gives the families add_peer().
option(GEOBOUND_PEERS "Race against the peer libraries that are installed" ON)
option(GEOBOUND_CGAL "Among the peers, use CGAL, which puts the program under the GPL" ON)

add_library(geobound_peers STATIC "${CMAKE_CURRENT_BINARY_DIR}/peers.cpp")
target_link_libraries(geobound_peers PUBLIC geobound::harness PRIVATE geobound_warnings)
target_compile_definitions(geobound_peers PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS BOOST_BIND_GLOBAL_PLACEHOLDERS)
set_target_properties(geobound_peers PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# Each library that is found joins this list.
set(peer_libraries "")
if(GEOBOUND_PEERS)
  list(APPEND peer_libraries boost std)

  find_package(GEOS CONFIG QUIET)
  if(GEOS_FOUND)
    list(APPEND peer_libraries geos)
    target_link_libraries(geobound_peers PRIVATE GEOS::geos_c)
  endif()

  find_path(IITII_INCLUDE_DIR iitii.h)
  find_library(MMAP_ALLOCATOR_LIBRARY mmap_allocator)
  if(IITII_INCLUDE_DIR AND MMAP_ALLOCATOR_LIBRARY)
    list(APPEND peer_libraries iitii)
  endif()

  find_path(SDSL_INCLUDE_DIR sdsl/wavelet_trees.hpp)
  find_library(SDSL_LIBRARY sdsl)
  if(SDSL_INCLUDE_DIR AND SDSL_LIBRARY)
    list(APPEND peer_libraries sdsl)
    target_include_directories(geobound_peers SYSTEM PRIVATE "${SDSL_INCLUDE_DIR}")
    target_link_libraries(geobound_peers PRIVATE "${SDSL_LIBRARY}")
    # SDSL counts bits with one instruction only under this flag, which its own build sets too.
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
      set(sdsl_options -msse4.2)
    endif()
  endif()

  # Abseil's B-tree is all in headers, but for the logging of its checks under a sanitizer.
  find_path(ABSL_INCLUDE_DIR absl/container/btree_map.h)
  find_library(ABSL_LOGGING_LIBRARY absl_raw_logging_internal)
  if(ABSL_INCLUDE_DIR AND ABSL_LOGGING_LIBRARY)
    list(APPEND peer_libraries absl)
    target_include_directories(geobound_peers SYSTEM PRIVATE "${ABSL_INCLUDE_DIR}")
    target_link_libraries(geobound_peers PRIVATE "${ABSL_LOGGING_LIBRARY}")
  endif()

  # We walk nanoflann's nodes, whose members have other names outside version 1.4.
  find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp)
  if(NANOFLANN_INCLUDE_DIR)
    file(STRINGS "${NANOFLANN_INCLUDE_DIR}/nanoflann.hpp" nanoflann_fits REGEX "define NANOFLANN_VERSION 0x14[2-9]")
    if(nanoflann_fits)
      list(APPEND peer_libraries nanoflann)
      target_include_directories(geobound_peers SYSTEM PRIVATE "${NANOFLANN_INCLUDE_DIR}")
    endif()
  endif()

  find_path(QHULL_INCLUDE_DIR libqhull_r/libqhull_r.h)
  find_library(QHULL_LIBRARY qhull_r)
  if(QHULL_INCLUDE_DIR AND QHULL_LIBRARY)
    list(APPEND peer_libraries qhull)
    target_include_directories(geobound_peers SYSTEM PRIVATE "${QHULL_INCLUDE_DIR}")
    target_link_libraries(geobound_peers PRIVATE "${QHULL_LIBRARY}")
  endif()

  if(GEOBOUND_CGAL)
    # Only its headers are used. Its CMake target would slow every peer down with -frounding-math.
    find_path(CGAL_INCLUDE_DIR CGAL/Kd_tree.h)
    if(CGAL_INCLUDE_DIR)
      list(APPEND peer_libraries cgal)
      target_include_directories(geobound_peers SYSTEM PRIVATE "${CGAL_INCLUDE_DIR}")
      target_compile_definitions(geobound_peers PRIVATE CGAL_LINKED_WITH_TBB CGAL_NO_GMP CGAL_DISABLE_ROUNDING_MATH_CHECK)
      target_link_libraries(geobound_peers PRIVATE TBB::tbb)
    endif()
  endif()
endif()

# add_peer(NAME LIBRARY library [OPTIONS flag...]) compiles a family's peers/NAME.cpp, which defines
# add_NAME(Registry&). If the library was not found, the peer is left out.
function(add_peer name)
  cmake_parse_arguments(PARSE_ARGV 1 peer "" "LIBRARY" "OPTIONS")
  if(NOT peer_LIBRARY IN_LIST peer_libraries)
    return()
  endif()
  target_sources(geobound_peers PRIVATE peers/${name}.cpp)
  set_property(TARGET geobound_peers APPEND PROPERTY GEOBOUND_PEER_NAMES ${name})
  if(peer_OPTIONS)
    set_source_files_properties(peers/${name}.cpp TARGET_DIRECTORY geobound_peers PROPERTIES COMPILE_OPTIONS "${peer_OPTIONS}")
  else()
    # The files that use one library are compiled together, which saves reading its headers again.
    set_source_files_properties(peers/${name}.cpp TARGET_DIRECTORY geobound_peers PROPERTIES UNITY_GROUP ${peer_LIBRARY})
  endif()
endfunction()

# Writes add_peers(), which calls the function of every peer that was added.
function(write_peer_list)
  get_property(peers TARGET geobound_peers PROPERTY GEOBOUND_PEER_NAMES)
  foreach(name IN LISTS peers)
    string(APPEND PEER_DECLARATIONS "void add_${name}(Registry& registry);\n")
    string(APPEND PEER_CALLS "  add_${name}(registry);\n")
  endforeach()
  message(STATUS "geobound peers: ${peers}")
  configure_file(peers.cpp.in peers.cpp @ONLY)
endfunction()
