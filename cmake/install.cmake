# The shared library, what `cmake --install` installs, and the Debian package.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# All that it depends on stays private, so a program needs nothing else to build against it.
add_library(throng_shared SHARED)
add_library(throng::throng ALIAS throng_shared)
target_link_libraries(throng_shared PRIVATE throng_api throng_verify throng_cache throng_cuda)
target_include_directories(throng_shared PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(throng_shared PUBLIC cxx_std_20)
target_link_options(throng_shared PRIVATE
  -Wl,--no-undefined -Wl,--version-script=${CMAKE_CURRENT_LIST_DIR}/public_symbols.map)
set_target_properties(throng_shared PROPERTIES OUTPUT_NAME throng EXPORT_NAME throng
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/public_symbols.map)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/throng)
write_basic_package_version_file(throng-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS throng)
install(TARGETS throng_shared EXPORT throng)
install(EXPORT throng NAMESPACE throng:: FILE throng-config.cmake DESTINATION ${config_folder})
install(FILES ${PROJECT_BINARY_DIR}/throng-config-version.cmake DESTINATION ${config_folder})
install(DIRECTORY include/throng TYPE INCLUDE)
install(DIRECTORY scenes examples DESTINATION ${CMAKE_INSTALL_DATADIR}/throng PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
install(FILES bench/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/bench)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Throng project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Crowd simulator, viewer and library")
set(CPACK_PACKAGE_DESCRIPTION "Simulates large crowds, renders them, and hands them to film tools.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# For films, for the text of plots, and for drawing where there is no GPU.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "ffmpeg, fonts-dejavu-core, libegl-mesa0, libgl1-mesa-dri, libglx-mesa0")
include(CPack)
