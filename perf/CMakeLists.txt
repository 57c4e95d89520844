sharpwave_find(benchmark)

function(sharpwave_perf_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE sharpwave::sharpwave)
  target_include_directories(${name} PRIVATE ${PROJECT_BINARY_DIR}/generated)
  sharpwave_own_options(${name})
endfunction()

sharpwave_perf_program(sharpwave_benchmarks stage_benchmark.cpp)
target_link_libraries(sharpwave_benchmarks PRIVATE benchmark::benchmark)
sharpwave_perf_program(sharpwave_relative_costs EXCLUDE_FROM_ALL relative_costs.cpp)
