cmake_minimum_required(VERSION 3.21)
file(STRINGS src/base/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")

set(SHARPWAVE_BACKEND "" CACHE STRING "openmp, cuda or hip; by default that of your own Kokkos, or openmp")
set(SHARPWAVE_ARCH "" CACHE STRING "The GPU to build for, such as sm_90 or gfx90a; by default this machine's")
if(NOT SHARPWAVE_BACKEND MATCHES "^(openmp|cuda|hip)?$")
  message(FATAL_ERROR "SHARPWAVE_BACKEND is openmp, cuda or hip, not '${SHARPWAVE_BACKEND}'")
elseif(SHARPWAVE_BACKEND STREQUAL "hip")
  include(cmake/hipcc.cmake)
endif()
project(sharpwave VERSION ${version} LANGUAGES C CXX)

option(SHARPWAVE_MPI "Run across ranks with MPI and parallel HDF5" OFF)
option(SHARPWAVE_PORTABLE "Build for any CPU of this architecture, not just for this one" OFF)
option(SHARPWAVE_TESTS "Build the tests and the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SHARPWAVE_PYTHON_MODULE "Build the Python package, which needs nanobind" OFF)
option(SHARPWAVE_WERROR "Treat compiler warnings as errors" OFF)
option(SHARPWAVE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
set(SHARPWAVE_BUILD_CACHE ${PROJECT_BINARY_DIR}/kernel-cache CACHE PATH
  "Where the tests and cpack keep their kernels, apart from the user's")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON) # the library may become part of a Python module
set(CMAKE_CXX_SCAN_FOR_MODULES OFF) # there are none, and a scan would need further tools

include(cmake/libraries/provide.cmake)
include(cmake/dependencies.cmake)
sharpwave_find(CLI11)
sharpwave_find(Eigen3)
sharpwave_find(nlohmann_json)
foreach(least 20 ${Kokkos_CXX_STANDARD})
  if(NOT CMAKE_CXX_STANDARD GREATER least)
    set(CMAKE_CXX_STANDARD ${least})
  endif()
endforeach()
include(cmake/compiler_options.cmake)

include(cmake/library.cmake)
add_library(sharpwave::sharpwave ALIAS sharpwave_library)
set_target_properties(sharpwave_library PROPERTIES OUTPUT_NAME sharpwave EXPORT_NAME sharpwave)
target_link_libraries(sharpwave_library PUBLIC sharpwave_headers sharpwave_device)
foreach(library IN LISTS SHARPWAVE_HOST_LIBRARIES SHARPWAVE_PARALLEL_LIBRARIES)
  target_link_libraries(sharpwave_library INTERFACE $<LINK_ONLY:${library}>)
endforeach()
include(cmake/toolchain.cmake)

add_executable(sharpwave src/cli/main.cpp)
target_link_libraries(sharpwave PRIVATE sharpwave::sharpwave)
sharpwave_own_options(sharpwave)

if(PROJECT_IS_TOP_LEVEL)
  add_executable(ship_kernels src/cli/ship_kernels.cpp)
  target_link_libraries(ship_kernels PRIVATE sharpwave::sharpwave)
  sharpwave_own_options(ship_kernels)

  # The kernel of the README's first command. Where a program cannot start during the build, as with
  # MPI on some login nodes, the first run compiles it.
  add_custom_command(OUTPUT first_kernel DEPENDS sharpwave ${header_copies}
    COMMAND ${CMAKE_COMMAND} -E env SHARPWAVE_CACHE=${PROJECT_BINARY_DIR}/lib/sharpwave/kernels
      $<TARGET_FILE:sharpwave> compile ${PROJECT_SOURCE_DIR}/problems/radial_dam_break_2d.toml || true
    COMMAND ${CMAKE_COMMAND} -E touch first_kernel VERBATIM)
  add_custom_target(sharpwave_first_kernel ALL DEPENDS first_kernel)
endif()

# The program finds these next to itself, in a build folder as in an installation.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/sharpwave)
foreach(folder bench examples problems python verify)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/sharpwave/${folder}
    SYMBOLIC)
endforeach()

if(SHARPWAVE_PYTHON_MODULE)
  include(cmake/python.cmake)
endif()
include(cmake/package.cmake)

if(SHARPWAVE_TESTS)
  # In a header, since Kokkos's wrapper for nvcc strips the quotes from definitions.
  file(GENERATE OUTPUT generated/build_paths.hpp CONTENT "#pragma once
#define SHARPWAVE_SOURCE_DIR \"${PROJECT_SOURCE_DIR}\"
#define SHARPWAVE_BUILD_CACHE \"${SHARPWAVE_BUILD_CACHE}\"
#define SHARPWAVE_MPIEXEC \"${MPIEXEC_EXECUTABLE}\"
#define SHARPWAVE_PROGRAM \"$<TARGET_FILE:sharpwave>\"\n")
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(perf)
endif()
