# What `cmake --install` and `cpack` give: the program, its scripts, the libraries with their headers, and a CMake package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/geobound")

# Each part has a file of targets of its own, so that a user of one part need not have what the others depend on.
function(install_part part)
  foreach(library IN LISTS ARGN)
    if(TARGET geobound_${library})
      set_target_properties(geobound_${library} PROPERTIES EXPORT_NAME ${library})
      install(TARGETS geobound_${library} EXPORT geobound_${part})
    endif()
  endforeach()
  install(EXPORT geobound_${part} NAMESPACE geobound:: FILE ${part}Targets.cmake DESTINATION "${package_folder}")
endfunction()

install_part(algorithms algorithms warnings)
install_part(generators generators)
geobound_install_headers()
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

set(INSTALLED_COMPONENTS algorithms generators)
if(GEOBOUND_HARNESS)
  list(APPEND INSTALLED_COMPONENTS harness registry)
  install_part(harness harness)
  install_part(registry registry peers iitii)
  install(TARGETS geobound DESTINATION bin)
  install(PROGRAMS scripts/geobound-slurm DESTINATION bin)
  # The program looks for its scripts in ../share.
  install(DIRECTORY scripts/geobound_report harness/suites DESTINATION share/geobound
    REGEX "__pycache__|\\.[ch]pp" EXCLUDE)
  get_target_property(PEER_LIBRARIES geobound_peers LINK_LIBRARIES)
endif()

configure_package_config_file(cmake/geoboundConfig.cmake.in geoboundConfig.cmake INSTALL_DESTINATION "${package_folder}")
write_basic_package_version_file(geoboundConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/geoboundConfig.cmake" "${PROJECT_BINARY_DIR}/geoboundConfigVersion.cmake"
  DESTINATION "${package_folder}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The geobound developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Benchmarks and complexity experiments for computational geometry")
set(CPACK_PACKAGE_DESCRIPTION "The program, its report scripts, and the library for adding your own structures.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "python3, python3-jinja2, python3-matplotlib")
# For building against the library, and for the formats whose libraries are loaded on demand.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS cmake g++ make libabsl-dev libbenchmark-dev libboost-dev libbz2-dev
  libcli11-dev libfast-float-dev libfmt-dev libgdal-dev libgeos-dev libgmp-dev libhts-dev libhwy-dev libiitii-dev
  liblzf-dev liblzma-dev libmpfr-dev libqhull-dev libsdsl-dev libtbb-dev libtomlplusplus-dev libzstd-dev
  nlohmann-json3-dev zlib1g-dev)
include(CPack)
