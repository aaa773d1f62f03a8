# One set of flags for our structures and for the peers.
if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(CCACHE_PROGRAM ccache)
  if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE_PROGRAM}")
  endif()
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

if(GEOBOUND_NATIVE)
  string(APPEND CMAKE_CXX_FLAGS " -march=native")
endif()
if(GEOBOUND_SANITIZE)
  string(APPEND CMAKE_CXX_FLAGS " -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all")
  string(APPEND CMAKE_CXX_FLAGS " -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS")
endif()

add_library(geobound_warnings INTERFACE)
target_compile_options(geobound_warnings INTERFACE -Wall -Wextra -Wpedantic -Wshadow
  $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>  # GCC 12 raises it falsely inside std::string.
  # Predicates join their comparisons with & and | to stay free of branches, and the stable_sort of libstdc++ 12 calls
  # a function that the same library deprecates.
  "$<$<CXX_COMPILER_ID:Clang>:-Wno-bitwise-instead-of-logical;-Wno-deprecated-declarations>"
  $<$<BOOL:${GEOBOUND_WERROR}>:-Werror>)
# Our own code calls its helpers by their names in `detail`. algorithms/base/released_names.hpp explains this.
target_compile_definitions(geobound_warnings INTERFACE GEOBOUND_NO_RELEASED_NAMES)
