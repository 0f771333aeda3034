# `cmake --install` rules, so that find_package(penumbra) gives penumbra::core.
option(PENUMBRA_INSTALL "Install Penumbra's library and headers" ${PROJECT_IS_TOP_LEVEL})
if(EMSCRIPTEN OR NOT PENUMBRA_INSTALL)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/penumbra)

install(TARGETS penumbra_core EXPORT penumbra)
install(DIRECTORY include/penumbra DESTINATION include)
install(FILES ../LICENSE ../licenses/boost.txt ../licenses/eigen.txt TYPE DOC)

# The library has no public dependency, so the exported target is the whole configuration.
install(EXPORT penumbra NAMESPACE penumbra:: FILE penumbraConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(penumbraConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/penumbraConfigVersion.cmake DESTINATION ${package_folder})
