# `cmake --install` and `cpack`.
include(CMakePackageConfigHelpers)
set(package_dir lib/cmake/sharpwave)

install(TARGETS sharpwave RUNTIME DESTINATION bin)
# Debian keeps HDF5 in a folder of its own.
set_target_properties(sharpwave PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(DIRECTORY kernels src/ DESTINATION include/sharpwave FILES_MATCHING PATTERN *.hpp)
install(DIRECTORY bench docs examples problems verify DESTINATION share/sharpwave)
install(FILES README.md CHANGELOG.md DESTINATION share/sharpwave)

# The libraries that this build made live in the checkout, so the package takes copies along, and
# its note of the toolchain points to those.
get_property(built GLOBAL PROPERTY sharpwave_built)
set(places "")
set(redirections "")
foreach(name Kokkos xsimd HDF5 tomlplusplus fmt muparser)
  get_property(place GLOBAL PROPERTY sharpwave_place_of_${name})
  if(place IN_LIST built)
    string(TOLOWER lib/sharpwave/${name} copy)
    install(DIRECTORY ${place}/ DESTINATION ${copy} USE_SOURCE_PERMISSIONS
      PATTERN *.log EXCLUDE PATTERN complete EXCLUDE)
    string(APPEND redirections "string(REPLACE [[${place}/]] [[@HOME@/${copy}/]] text \"\${text}\")\n")
    set(place "\${sharpwave_home}/${copy}")
  endif()
  string(APPEND places "  set_property(GLOBAL PROPERTY sharpwave_place_of_${name} \"${place}\")\n")
endforeach()
install(CODE "
  file(READ [[${PROJECT_BINARY_DIR}/lib/sharpwave/toolchain]] text)
  ${redirections}
  file(WRITE [[${PROJECT_BINARY_DIR}/installed/toolchain]] \"\${text}\")")
install(FILES ${PROJECT_BINARY_DIR}/installed/toolchain DESTINATION lib/sharpwave)
install(DIRECTORY ${PROJECT_BINARY_DIR}/lib/sharpwave/kernels DESTINATION lib/sharpwave OPTIONAL
  FILES_MATCHING PATTERN *.so)

# A wheel has its Python code elsewhere, and is not for C++ projects to link.
if(SKBUILD)
  return()
endif()
install(DIRECTORY python DESTINATION share/sharpwave PATTERN __pycache__ EXCLUDE PATTERN bindings EXCLUDE)
install(TARGETS sharpwave_library sharpwave_headers sharpwave_device EXPORT sharpwave
  ARCHIVE DESTINATION lib INCLUDES DESTINATION include/sharpwave)
install(EXPORT sharpwave NAMESPACE sharpwave:: FILE targets.cmake DESTINATION ${package_dir})
configure_file(cmake/sharpwave-config.cmake.in sharpwave-config.cmake @ONLY)
write_basic_package_version_file(sharpwave-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/dependencies.cmake cmake/home.cpp.in ${PROJECT_BINARY_DIR}/sharpwave-config.cmake
  ${PROJECT_BINARY_DIR}/sharpwave-config-version.cmake DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/finish_package.cmake)
  set(CPACK_SHARPWAVE_BUILD ${PROJECT_BINARY_DIR})
  set(CPACK_SHARPWAVE_CACHE ${SHARPWAVE_BUILD_CACHE})
  list(GET xsimd_INCLUDE_DIRS 0 CPACK_SHARPWAVE_XSIMD)
  cmake_path(GET CMAKE_CXX_COMPILER FILENAME CPACK_SHARPWAVE_COMPILER)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU") # in whatever version a node has
    set(CPACK_SHARPWAVE_COMPILER g++)
  endif()
  include(CPack)

  # The program of a bundle. With the older tag, its path serves the libraries' libraries too.
  add_executable(sharpwave_bundled EXCLUDE_FROM_ALL src/cli/main.cpp)
  target_link_libraries(sharpwave_bundled PRIVATE sharpwave::sharpwave)
  target_link_options(sharpwave_bundled PRIVATE -Wl,--disable-new-dtags)
  set_target_properties(sharpwave_bundled PROPERTIES BUILD_WITH_INSTALL_RPATH ON
    INSTALL_RPATH $ORIGIN/../lib/sharpwave/libraries)
  add_dependencies(sharpwave_bundled sharpwave ship_kernels)
endif()
