sharpwave_find(GTest)
include(GoogleTest)

# Most tests see only the library's plain C++ interface, and need no device compiler.
function(add_host_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PUBLIC . PRIVATE ${PROJECT_BINARY_DIR}/generated)
  target_link_libraries(${name} PUBLIC sharpwave_headers GTest::gtest GTest::gmock fmt::fmt
    nlohmann_json::nlohmann_json)
  sharpwave_host_options(${name} -O0)
endfunction()

add_host_objects(test_support support/main.cpp support/program.cpp support/solve.cpp)
sharpwave_join(test_support support .)
add_host_objects(host_tests
  bench/bench_test.cpp
  bench/verify_test.cpp
  boundaries/backflow_test.cpp
  boundaries/mixed_test.cpp
  boundaries/order_test.cpp
  boundaries/signal_test.cpp
  boundaries/state_names_test.cpp
  boundaries/water_test.cpp
  clawpack/routine_test.cpp
  cli/cluster_test.cpp
  cli/converge_test.cpp
  cli/failure_test.cpp
  cli/folder_test.cpp
  cli/restart_test.cpp
  cli/run_test.cpp
  cli/true_orders_test.cpp
  compile/cache_test.cpp
  compile/special_test.cpp
  data/data_test.cpp
  data/table_test.cpp
  equations/custom_media_test.cpp
  equations/custom_test.cpp
  experiments/acoustics_test.cpp
  experiments/own_equations_test.cpp
  experiments/shallow_water_test.cpp
  experiments/stegotons_test.cpp
  media/advection_test.cpp
  media/elasticity_test.cpp
  media/energy_test.cpp
  media/mixed_cells_test.cpp
  media/units_test.cpp
  run/gauge_test.cpp
  run/map_test.cpp
  run/output_test.cpp
  solver/classic_test.cpp
  solver/dry_bed_test.cpp
  solver/euler_test.cpp
  solver/events_test.cpp
  solver/forcing_test.cpp
  solver/high_order_test.cpp
  solver/hybrid_test.cpp
  solver/partition_test.cpp
  solver/quiet_test.cpp
  solver/single_test.cpp
  solver/plane_shock_test.cpp
  sources/balance_test.cpp
  sources/potential_test.cpp
  sources/strength_test.cpp
  water/friction_test.cpp
  water/thin_test.cpp
  problem/bad_input_test.cpp
  problem/formula_test.cpp
  problem/released_test.cpp
  solver/accuracy_test.cpp
  solver/boundary_test.cpp
  solver/invariants_test.cpp
  solver/stepping_test.cpp
  solver/three_dimensions_test.cpp)
sharpwave_join(host_tests numerics "^(experiments|solver)/")
sharpwave_join(host_tests modules "^(bench|compile|equations)/")
sharpwave_join(host_tests sides "^(boundaries|sources)/")
sharpwave_join(host_tests media "^(media|water)/")
sharpwave_join(host_tests program "^(clawpack|cli|data|problem|run)/")

set(device_tests
  equations/user_equation_test.cpp
  kernels/number_test.cpp
  kernels/riemann_test.cpp
  kernels/tiling_test.cpp
  kernels/weno_test.cpp
  solver/residency_test.cpp)
if(Kokkos_ENABLE_HIP AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 16)
  message(STATUS "Building no tests that hold device code: this hipcc crashes on GoogleTest in C++20")
  set(device_tests "")
endif()
add_executable(sharpwave_tests ${device_tests})
target_link_libraries(sharpwave_tests PRIVATE host_tests test_support sharpwave::sharpwave)
sharpwave_own_options(sharpwave_tests)
if(device_tests)
  sharpwave_join(sharpwave_tests kernels .)
endif()
add_dependencies(sharpwave_tests sharpwave)
if(Kokkos_ENABLE_CUDA) # or fmt 9 contradicts itself under nvcc in C++20
  target_compile_definitions(sharpwave_tests PRIVATE FMT_USE_CONSTEXPR=1)
endif()

# Most tests run on the general kernels, which take far less time to compile than one for each test.
add_test(NAME general_kernels COMMAND ship_kernels ${CMAKE_CURRENT_BINARY_DIR}/general_kernels --general)
set(own_cache SHARPWAVE_CACHE=${SHARPWAVE_BUILD_CACHE})
set_tests_properties(general_kernels PROPERTIES FIXTURES_SETUP kernels ENVIRONMENT ${own_cache}
  RUN_SERIAL ON TIMEOUT 3600)

# Tests run side by side, so each takes one thread unless it is about threads.
function(add_tests filter label)
  gtest_discover_tests(sharpwave_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_FILTER ${filter}
    PROPERTIES LABELS ${label} ENVIRONMENT OMP_NUM_THREADS=1 TIMEOUT 1800 FIXTURES_REQUIRED kernels ${ARGN})
endfunction()
add_tests(-Experiment*:Long*:Ranks* quick)
add_tests(Experiment* experiment)
add_tests(Long* long)

if(SHARPWAVE_MPI)
  target_sources(host_tests PRIVATE cli/ranks_test.cpp)
  add_tests(Ranks* mpi RUN_SERIAL ON)
  add_executable(lone_failure cli/lone_failure.cpp)
  target_link_libraries(lone_failure PRIVATE sharpwave::sharpwave)
  add_dependencies(sharpwave_tests lone_failure)
endif()

function(add_compile_failure name source message)
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE sharpwave::sharpwave)
  target_compile_definitions(${name} PRIVATE SHARPWAVE_MUST_FAIL)
  add_test(NAME compile.${name} COMMAND ${CMAKE_COMMAND} --build ${CMAKE_BINARY_DIR} --target ${name})
  set_tests_properties(compile.${name} PROPERTIES PASS_REGULAR_EXPRESSION ${message} RESOURCE_LOCK build)
endfunction()
add_compile_failure(missing_member equations/missing_member.cpp "error[^\n]*needs a const member waves")

# For a back end that is only compiled: see scripts/check_hip.
add_library(kernel_families OBJECT EXCLUDE_FROM_ALL build/kernels.cpp)
target_link_libraries(kernel_families PRIVATE sharpwave_headers sharpwave_device)
sharpwave_own_options(kernel_families)

if(SHARPWAVE_GPU)
  add_compile_failure(host_call_on_device kernels/host_call_on_device.cpp
    "error[^\n]*__host__ function[^\n]*only_on_the_host")
elseif(Kokkos_ENABLE_OPENMP)
  add_executable(gpu_shape_tests kernels/gpu_shape_test.cpp)
  target_link_libraries(gpu_shape_tests PRIVATE test_support sharpwave::sharpwave)
  sharpwave_host_options(gpu_shape_tests -O1)
  gtest_discover_tests(gpu_shape_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
    PROPERTIES ENVIRONMENT OMP_NUM_THREADS=3 RUN_SERIAL ON TIMEOUT 900 FIXTURES_REQUIRED kernels)
  if(NOT SHARPWAVE_SANITIZE AND NOT SHARPWAVE_MPI) # which count the same
    add_executable(operations_test bench/operations_test.cpp)
    target_link_libraries(operations_test PRIVATE test_support sharpwave::sharpwave)
    sharpwave_host_options(operations_test -O0)
    gtest_discover_tests(operations_test DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1)
  endif()
endif()

if(SHARPWAVE_PYTHON_MODULE)
  set(with_package "OMP_NUM_THREADS=1;${own_cache};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
  file(GLOB python_tests CONFIGURE_DEPENDS python/*_test.py)
  foreach(file IN LISTS python_tests)
    string(REGEX REPLACE ".*/(.*)_test.py" "python.\\1" name ${file})
    add_test(NAME ${name} COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${file})
    set_tests_properties(${name} PROPERTIES LABELS python ENVIRONMENT "${with_package}"
      FIXTURES_REQUIRED kernels TIMEOUT 1800)
  endforeach()
  if(SHARPWAVE_MPI)
    set_tests_properties(python.ranks PROPERTIES LABELS mpi RUN_SERIAL ON)
  endif()
endif()

# Checks by other people's readers. They are skipped where the reader is not installed.
find_program(SHARPWAVE_TEST_PYTHON python3 HINTS /usr/bin)
function(add_python_test name)
  add_test(NAME ${name} COMMAND ${SHARPWAVE_TEST_PYTHON}
    ${CMAKE_CURRENT_SOURCE_DIR}/external/${name}_test.py $<TARGET_FILE:sharpwave>)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 LABELS external FIXTURES_REQUIRED kernels
    ENVIRONMENT "OMP_NUM_THREADS=1;${own_cache}")
endfunction()
if(SHARPWAVE_TEST_PYTHON)
  add_python_test(gridded)
  add_python_test(paraview)
  add_python_test(plot)
  add_python_test(pyclaw_reader)
  add_test(NAME libraries COMMAND ${SHARPWAVE_TEST_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/build/libraries_test.py
    ${CMAKE_COMMAND} ${CMAKE_GENERATOR} ${CMAKE_MAKE_PROGRAM})
endif()
