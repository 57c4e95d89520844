find_package(benchmark REQUIRED)

add_executable(sharpwave_benchmarks stage_benchmark.cpp)
target_link_libraries(sharpwave_benchmarks PRIVATE sharpwave::sharpwave benchmark::benchmark)
target_compile_definitions(sharpwave_benchmarks PRIVATE
  SHARPWAVE_CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases")
sharpwave_own_options(sharpwave_benchmarks)
