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
sharpwave_find(nlohmann_json)
include(cmake/compiler_options.cmake)

# Sources that include Kokkos. They come first, so that no core waits for them at the end.
add_library(sharpwave_driver OBJECT
  src/bench/peaks.cpp
  src/clawpack/pencil.cpp
  src/clawpack/routine_kernels.cpp
  src/equations/built_in.cpp
  src/solver/averages.cpp
  src/solver/cuda_driver.cpp
  src/solver/device_boundary.cpp
  src/solver/device_field.cpp
  src/solver/device_material.cpp
  src/solver/device_scan.cpp
  src/solver/energy_watch.cpp
  src/solver/extreme_maps.cpp
  src/solver/gpu.cpp
  src/solver/halo.cpp
  src/solver/held_field.cpp
  src/solver/probe.cpp
  src/solver/quiet_map.cpp
  src/solver/registers.cpp
  src/solver/runtime.cpp
  src/solver/single_field.cpp
  src/solver/solver.cpp
  src/solver/speed_watch.cpp
  src/solver/stepper.cpp)
target_link_libraries(sharpwave_driver PRIVATE sharpwave_headers sharpwave_device)
target_compile_definitions(sharpwave_driver PRIVATE SHARPWAVE_ARCH=${kokkos_gpu})
sharpwave_own_options(sharpwave_driver)
sharpwave_join(sharpwave_driver driver "^src/")

# Sources that do not include Kokkos. The host compiler alone builds them, on every back end.
add_library(sharpwave_host OBJECT
  src/base/backlog.cpp
  src/base/control_group.cpp
  src/base/cores.cpp
  src/base/files.cpp
  src/base/interrupt.cpp
  src/base/memory.cpp
  src/base/notice.cpp
  src/base/optional_library.cpp
  src/base/parallel.cpp
  src/base/text.cpp
  src/base/world.cpp
  src/clawpack/escape.cpp
  src/clawpack/library.cpp
  src/clawpack/routine.cpp
  src/clawpack/row.cpp
  src/clawpack/trial.cpp
  src/clawpack/trial_problems.cpp
  src/compile/cache.cpp
  src/compile/compiler.cpp
  src/compile/module.cpp
  src/compile/toolchain.cpp
  src/data/array_samples.cpp
  src/data/ascii_raster.cpp
  src/data/cells.cpp
  src/data/cf_axes.cpp
  src/data/cf_values.cpp
  src/data/classic_netcdf.cpp
  src/data/column_choice.cpp
  src/data/columns.cpp
  src/data/convert.cpp
  src/data/dates.cpp
  src/data/geotiff.cpp
  src/data/hdf5_arrays.cpp
  src/data/headings.cpp
  src/data/npy.cpp
  src/data/numbers.cpp
  src/data/open.cpp
  src/data/table.cpp
  src/data/table_layout.cpp
  src/data/time_columns.cpp
  src/equations/custom_checks.cpp
  src/equations/eigenvalues.cpp
  src/formula/calculus.cpp
  src/formula/code.cpp
  src/formula/enclosure.cpp
  src/formula/expression.cpp
  src/formula/graph.cpp
  src/formula/parse.cpp
  src/formula/program.cpp
  src/grid/cell_data.cpp
  src/grid/extent.cpp
  src/grid/field_checksum.cpp
  src/grid/grid.cpp
  src/grid/resample.cpp
  src/grid/samples.cpp
  src/grid/time_series.cpp
  src/grid/weights.cpp
  src/io/export.cpp
  src/io/export_netcdf.cpp
  src/io/frame.cpp
  src/io/log_file.cpp
  src/io/ownership.cpp
  src/io/run_folder.cpp
  src/io/xdmf.cpp
  src/problem/setting.cpp
  src/run/gauges.cpp
  src/run/history.cpp
  src/run/named_fields.cpp
  src/run/output_fields.cpp
  src/run/point_rule.cpp
  src/run/point_state.cpp
  src/run/recorder.cpp
  src/run/restart.cpp
  src/run/run.cpp
  src/run/snapshot.cpp
  src/solver/boundary_values.cpp
  src/solver/cell_code.cpp
  src/solver/cell_formulas.cpp
  src/solver/check.cpp
  src/solver/drive.cpp
  src/solver/effective_material.cpp
  src/solver/face_velocities.cpp
  src/solver/initial_data.cpp
  src/solver/integrator.cpp
  src/solver/interfaces.cpp
  src/solver/kernel_source.cpp
  src/solver/moving_material.cpp
  src/solver/partition.cpp
  src/solver/plane_wave.cpp
  src/solver/quadrature.cpp
  src/solver/sampler.cpp
  src/solver/side_rule.cpp
  src/solver/side_signals.cpp
  src/solver/side_values.cpp
  src/solver/signal.cpp
  src/solver/source_formulas.cpp
  src/solver/speed_check.cpp
  src/solver/stage_values.cpp
  src/solver/step_control.cpp
  src/solver/stiffness.cpp
  src/solver/time_scale.cpp
  src/solver/float_fit.cpp
  src/solver/tuning.cpp
  src/solver/units.cpp
  src/study/coarsen.cpp
  src/study/solution.cpp
  src/study/texture.cpp)
sharpwave_host_options(sharpwave_host -O1)
sharpwave_join(sharpwave_host base "src/(base|clawpack|compile|equations|formula|grid|problem)/")
sharpwave_join(sharpwave_host data "src/data/")
sharpwave_join(sharpwave_host runs "src/(io|run|solver|study)/")

# Those of them that loop over no cells, and build in half the time unoptimised.
add_library(sharpwave_front OBJECT
  src/bench/bench.cpp
  src/bench/candidates.cpp
  src/bench/cases.cpp
  src/bench/laps.cpp
  src/bench/tables.cpp
  src/bench/tuner.cpp
  src/clawpack/constants.cpp
  src/clawpack/debug_info.cpp
  src/clawpack/elf_file.cpp
  src/clawpack/identities.cpp
  src/clawpack/operand.cpp
  src/clawpack/probe.cpp
  src/clawpack/probe_globals.cpp
  src/clawpack/symbols.cpp
  src/clawpack/trace.cpp
  src/cli/bench_command.cpp
  src/cli/command_line.cpp
  src/cli/converge_command.cpp
  src/cli/exit_code.cpp
  src/cli/export_command.cpp
  src/cli/info_command.cpp
  src/cli/plot_command.cpp
  src/cli/progress.cpp
  src/cli/resources.cpp
  src/cli/run_command.cpp
  src/cli/verify_command.cpp
  src/equations/catalog.cpp
  src/equations/clawpack.cpp
  src/equations/custom.cpp
  src/equations/custom_code.cpp
  src/equations/field_names.cpp
  src/equations/header.cpp
  src/equations/named.cpp
  src/input/data_file.cpp
  src/input/definitions.cpp
  src/input/document.cpp
  src/input/paths.cpp
  src/input/read_boundaries.cpp
  src/input/read_events.cpp
  src/input/read_fields.cpp
  src/input/read_output.cpp
  src/input/read_problem.cpp
  src/input/read_scheme.cpp
  src/input/read_state.cpp
  src/input/write_toml.cpp
  src/run/machine.cpp
  src/study/orders.cpp
  src/study/study.cpp
  src/study/study_plan.cpp
  src/study/study_report.cpp
  src/verify/verify.cpp)
sharpwave_host_options(sharpwave_front -O0)
sharpwave_join(sharpwave_front input "src/(clawpack|equations|input)/")
sharpwave_join(sharpwave_front commands "src/(bench|cli|run|study|verify)/")
foreach(target sharpwave_host sharpwave_front)
  target_link_libraries(${target} PRIVATE sharpwave_headers ${SHARPWAVE_HOST_LIBRARIES}
    CLI11::CLI11 nlohmann_json::nlohmann_json)
endforeach()

# The loops that evaluate formulas or scan fields on the host, where the time of the set-up does go.
set(hot_sources src/formula/expression.cpp src/formula/program.cpp src/grid/extent.cpp
  src/grid/field_checksum.cpp src/solver/boundary_values.cpp
  src/solver/quadrature.cpp src/solver/sampler.cpp src/solver/side_values.cpp)
set_source_files_properties(${hot_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS "$<$<CONFIG:Release>:-O3>;-fno-math-errno;-fno-trapping-math")

# The only sources that MPI changes.
add_library(sharpwave_parallel OBJECT src/io/hdf5_attributes.cpp src/io/hdf5_file.cpp)
target_link_libraries(sharpwave_parallel PRIVATE sharpwave_headers ${SHARPWAVE_PARALLEL_LIBRARIES})
sharpwave_host_options(sharpwave_parallel -O1)
sharpwave_join(sharpwave_parallel hdf5 "src/io/")
if(SHARPWAVE_MPI)
  target_sources(sharpwave_parallel PRIVATE src/base/world_mpi.cpp)
  target_compile_definitions(sharpwave_parallel PRIVATE SHARPWAVE_MPI
    $<$<BOOL:${Kokkos_ENABLE_CUDA}>:SHARPWAVE_CUDA_BACKEND>
    $<$<BOOL:${Kokkos_ENABLE_HIP}>:SHARPWAVE_HIP_BACKEND>)
else()
  target_sources(sharpwave_parallel PRIVATE src/base/world_alone.cpp)
endif()

add_library(sharpwave_library STATIC
  $<TARGET_OBJECTS:sharpwave_parallel>
  $<TARGET_OBJECTS:sharpwave_host>
  $<TARGET_OBJECTS:sharpwave_front>
  $<TARGET_OBJECTS:sharpwave_driver>)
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
