# `cmake --install` and `cpack`.
include(CMakePackageConfigHelpers)
set(package_dir lib/cmake/sharpwave)

install(TARGETS sharpwave RUNTIME DESTINATION bin)
# Debian keeps HDF5 in a folder of its own.
set_target_properties(sharpwave PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS sharpwave_library sharpwave_headers sharpwave_device EXPORT sharpwave
  ARCHIVE DESTINATION lib INCLUDES DESTINATION include/sharpwave)
install(EXPORT sharpwave NAMESPACE sharpwave:: FILE targets.cmake DESTINATION ${package_dir})
install(DIRECTORY kernels src/ DESTINATION include/sharpwave FILES_MATCHING PATTERN *.hpp)
install(DIRECTORY problems python examples docs DESTINATION share/sharpwave
  PATTERN __pycache__ EXCLUDE)
install(FILES README.md DESTINATION share/sharpwave)

# A Kokkos that quickstart built lives in the checkout, so the package takes a copy along.
cmake_path(SET own_kokkos "${PROJECT_SOURCE_DIR}/.deps")
cmake_path(IS_PREFIX own_kokkos "${Kokkos_DIR}" kokkos_is_ours)
if(kokkos_is_ours AND EXISTS ${own_kokkos}/kokkos-source)
  cmake_path(SET kokkos_prefix NORMALIZE "${Kokkos_DIR}/../../../")
  install(DIRECTORY ${kokkos_prefix} DESTINATION lib/sharpwave/kokkos USE_SOURCE_PERMISSIONS
    PATTERN *.log EXCLUDE PATTERN complete EXCLUDE)
  install(FILES ${own_kokkos}/kokkos-source/LICENSE DESTINATION lib/sharpwave/kokkos)
  set(kokkos_hint [[${CMAKE_CURRENT_LIST_DIR}/../../sharpwave/kokkos]])
  set(bundled_prefix ${kokkos_prefix})
else()
  set(kokkos_hint ${Kokkos_DIR})
endif()

# The note of the toolchain then points to that copy.
install(CODE "
  file(READ [[${PROJECT_BINARY_DIR}/lib/sharpwave/toolchain]] text)
  if(NOT [[${bundled_prefix}]] STREQUAL [[]])
    string(REPLACE [[${bundled_prefix}]] [[@HOME@/lib/sharpwave/kokkos/]] text \"\${text}\")
  endif()
  file(WRITE [[${PROJECT_BINARY_DIR}/installed/toolchain]] \"\${text}\")")
install(FILES ${PROJECT_BINARY_DIR}/installed/toolchain DESTINATION lib/sharpwave)
install(DIRECTORY ${PROJECT_BINARY_DIR}/lib/sharpwave/kernels DESTINATION lib/sharpwave OPTIONAL
  FILES_MATCHING PATTERN *.so)

configure_file(cmake/sharpwave-config.cmake.in sharpwave-config.cmake @ONLY)
write_basic_package_version_file(sharpwave-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/dependencies.cmake cmake/home.cpp.in ${PROJECT_BINARY_DIR}/sharpwave-config.cmake
  ${PROJECT_BINARY_DIR}/sharpwave-config-version.cmake DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/ship_kernels.cmake)
  set(CPACK_SHARPWAVE_BUILD ${PROJECT_BINARY_DIR})
  set(CPACK_SHARPWAVE_CACHE ${SHARPWAVE_BUILD_CACHE})
  include(CPack)
endif()
