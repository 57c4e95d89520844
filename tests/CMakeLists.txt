find_package(GTest REQUIRED)
include(GoogleTest)

# Most tests see only the library's plain C++ interface, and need no device compiler.
function(add_host_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PUBLIC .)
  target_link_libraries(${name} PUBLIC sharpwave_headers GTest::gtest GTest::gmock fmt::fmt
    nlohmann_json::nlohmann_json)
  target_compile_definitions(${name} PRIVATE SHARPWAVE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    SHARPWAVE_PROGRAM="$<TARGET_FILE:sharpwave>")
  sharpwave_own_options(${name})
  target_compile_options(${name} PRIVATE -O0)
endfunction()

add_host_objects(test_support support/main.cpp support/program.cpp support/solve.cpp)
add_host_objects(host_tests
  cli/run_test.cpp
  problem/bad_input_test.cpp
  problem/formula_test.cpp
  solver/accuracy_test.cpp
  solver/boundary_test.cpp
  solver/invariants_test.cpp
  solver/stepping_test.cpp)

add_executable(sharpwave_tests
  kernels/riemann_test.cpp
  kernels/tiling_test.cpp
  kernels/weno_test.cpp)
target_link_libraries(sharpwave_tests PRIVATE host_tests test_support sharpwave::sharpwave)
sharpwave_host_options(sharpwave_tests)
add_dependencies(sharpwave_tests sharpwave)

# Tests run side by side, so each takes one thread unless it is about threads.
gtest_discover_tests(sharpwave_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
  PROPERTIES ENVIRONMENT OMP_NUM_THREADS=1 TIMEOUT 900)

# Checks by other people's readers. They are skipped where the reader is not installed.
find_program(SHARPWAVE_TEST_PYTHON python3 HINTS /usr/bin)
function(add_python_test name)
  add_test(NAME ${name} COMMAND ${SHARPWAVE_TEST_PYTHON}
    ${CMAKE_CURRENT_SOURCE_DIR}/external/${name}_test.py $<TARGET_FILE:sharpwave>)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 LABELS external
    ENVIRONMENT OMP_NUM_THREADS=1)
endfunction()
if(SHARPWAVE_TEST_PYTHON)
  add_python_test(paraview)
endif()
