# What `cmake --install` and `cpack` give: the program, its scripts, the libraries with their headers, and a CMake package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

foreach(library algorithms generators harness registry peers iitii warnings)
  if(TARGET geobound_${library})
    set_target_properties(geobound_${library} PROPERTIES EXPORT_NAME ${library})
    install(TARGETS geobound_${library} EXPORT geobound INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/geobound")
  endif()
endforeach()
install(TARGETS geobound DESTINATION bin)
install(PROGRAMS scripts/geobound-slurm DESTINATION bin)
install(DIRECTORY algorithms generators harness DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/geobound"
  FILES_MATCHING PATTERN "*.hpp")
# The program looks for its scripts in ../share.
install(DIRECTORY scripts/geobound_report harness/suites DESTINATION share/geobound
  REGEX "__pycache__|\\.[ch]pp" EXCLUDE)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/geobound")
get_target_property(PEER_LIBRARIES geobound_peers LINK_LIBRARIES)
configure_package_config_file(cmake/geoboundConfig.cmake.in geoboundConfig.cmake INSTALL_DESTINATION "${package_folder}")
write_basic_package_version_file(geoboundConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT geobound NAMESPACE geobound:: FILE geoboundTargets.cmake DESTINATION "${package_folder}")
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
# For building against the library.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS cmake g++ make libbenchmark-dev libboost-dev libcli11-dev
  libfast-float-dev libfmt-dev libgeos-dev libhwy-dev libiitii-dev libqhull-dev libshp-dev libtbb-dev
  libtomlplusplus-dev nlohmann-json3-dev zlib1g-dev)
include(CPack)
