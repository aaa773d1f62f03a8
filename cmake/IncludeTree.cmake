# Makes the include paths, in the build folder and in an installation.
#
# Code includes a header as "geobound/" followed by its path in this repository. No folder here is called geobound, so the
# build gets one that holds links to the three source folders.
#
# Release 0.1 had no such prefix, and many of its headers have moved. Each row of released_headers.txt becomes a small
# header at the old path, which includes the new ones.
include(GNUInstallDirs)

set(source_folders algorithms generators harness)
set(current_root "${PROJECT_BINARY_DIR}/include")
set(released_root "${PROJECT_BINARY_DIR}/released")
set(installed_root "${CMAKE_INSTALL_INCLUDEDIR}/geobound")

file(MAKE_DIRECTORY "${current_root}/geobound")
foreach(folder IN LISTS source_folders)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${folder}" "${current_root}/geobound/${folder}" SYMBOLIC)
endforeach()

set(table "${CMAKE_CURRENT_LIST_DIR}/released_headers.txt")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${table}")
file(STRINGS "${table}" rows REGEX "^[^#]")
set(moved_headers "")
foreach(row IN LISTS rows)
  separate_arguments(successors UNIX_COMMAND "${row}")
  list(POP_FRONT successors released)
  list(TRANSFORM successors REPLACE ".+" "#include <geobound/\\0>\n")
  list(JOIN successors "" includes)
  file(CONFIGURE OUTPUT "${released_root}/geobound/${released}" @ONLY
    CONTENT "// Generated from cmake/released_headers.txt. New code includes the headers below instead.\n@includes@")
  if(NOT EXISTS "${PROJECT_SOURCE_DIR}/${released}")
    list(APPEND moved_headers "${released}")
  endif()
endforeach()

# The order matters. With the prefix, a current header wins; without it, a forwarding header does.
function(geobound_include_directories target)
  target_include_directories(${target} PUBLIC
    "$<BUILD_INTERFACE:${current_root};${released_root};${released_root}/geobound;${current_root}/geobound>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>"
    "$<INSTALL_INTERFACE:${installed_root}/released>"
    "$<INSTALL_INTERFACE:${installed_root}>")
endfunction()

function(geobound_install_headers)
  foreach(folder IN LISTS source_folders)
    if(TARGET geobound_${folder})
      install(DIRECTORY "${PROJECT_SOURCE_DIR}/${folder}" DESTINATION "${installed_root}" FILES_MATCHING PATTERN "*.hpp")
      install(DIRECTORY "${released_root}/geobound/${folder}" DESTINATION "${installed_root}/released" OPTIONAL)
      # With only -I PREFIX/include/geobound, as release 0.1 needed, this link leads to the prefixed headers.
      file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/links")
      file(CREATE_LINK "../${folder}" "${PROJECT_BINARY_DIR}/links/${folder}" SYMBOLIC)
      install(FILES "${PROJECT_BINARY_DIR}/links/${folder}" DESTINATION "${installed_root}/geobound")
    endif()
  endforeach()
  foreach(released IN LISTS moved_headers)
    string(REGEX MATCH "^[^/]+" folder "${released}")
    cmake_path(GET released PARENT_PATH parent)
    if(TARGET geobound_${folder})
      install(FILES "${released_root}/geobound/${released}" DESTINATION "${installed_root}/${parent}")
    endif()
  endforeach()
endfunction()
