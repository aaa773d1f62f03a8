# geobound::registry: all families, and the peers whose libraries are installed.
add_library(geobound_registry STATIC hilbert_baselines.cpp standard_registry.cpp)
add_library(geobound::registry ALIAS geobound_registry)
include(PeerLibraries.cmake)
target_link_libraries(geobound_registry PUBLIC geobound::harness PRIVATE geobound_peers geobound_warnings)
set_target_properties(geobound_registry PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# add_family(STRUCTURES FILE... OTHERS FILE...), for a family's own CMakeLists.txt.
# A file that registers structures is slow to compile, so it is compiled on its own. The others are compiled as one.
function(add_family)
  cmake_parse_arguments(PARSE_ARGV 0 family "" "" "STRUCTURES;OTHERS")
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME name)
  target_sources(geobound_registry PRIVATE ${family_STRUCTURES} ${family_OTHERS})
  if(family_OTHERS)
    set_source_files_properties(${family_OTHERS} TARGET_DIRECTORY geobound_registry PROPERTIES UNITY_GROUP ${name})
  endif()
endfunction()

foreach(family intervals ranges windowing location simplex sweep hull)
  add_subdirectory(${family})
endforeach()

write_peer_list()
