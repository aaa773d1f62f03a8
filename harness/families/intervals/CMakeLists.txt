add_family(STRUCTURES structures.cpp OTHERS claims.cpp files.cpp)

add_peer(boost_intervals LIBRARY boost)
add_peer(iitii LIBRARY iitii)

# iitii does not compile as C++20, so its calls are in a library of their own.
if(iitii IN_LIST peer_libraries)
  add_library(geobound_iitii STATIC peers/iitii_tree.cpp)
  set_target_properties(geobound_iitii PROPERTIES CXX_STANDARD 17)
  target_include_directories(geobound_iitii PRIVATE "${PROJECT_BINARY_DIR}/include")
  target_include_directories(geobound_iitii SYSTEM PRIVATE "${IITII_INCLUDE_DIR}")
  # iitii initialises a static const coordinate inside a class. C++ allows that for integers, but ours are doubles.
  target_compile_options(geobound_iitii PRIVATE $<IF:$<CXX_COMPILER_ID:GNU>,-fpermissive,-Wno-static-float-init>)
  target_link_libraries(geobound_iitii PRIVATE OpenMP::OpenMP_CXX atomic "${MMAP_ALLOCATOR_LIBRARY}" geobound_warnings)
  target_link_libraries(geobound_peers PRIVATE geobound_iitii)
endif()
