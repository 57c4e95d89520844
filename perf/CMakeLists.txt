find_package(benchmark REQUIRED)

add_executable(sharpwave_benchmarks stage_benchmark.cpp)
target_link_libraries(sharpwave_benchmarks PRIVATE sharpwave::sharpwave benchmark::benchmark)
target_include_directories(sharpwave_benchmarks PRIVATE ${PROJECT_BINARY_DIR}/generated)
sharpwave_own_options(sharpwave_benchmarks)

if(NOT SHARPWAVE_GPU)
  add_executable(sharpwave_roofline EXCLUDE_FROM_ALL roofline.cpp)
  target_link_libraries(sharpwave_roofline PRIVATE sharpwave::sharpwave)
  target_include_directories(sharpwave_roofline PRIVATE ${PROJECT_BINARY_DIR}/generated)
  sharpwave_own_options(sharpwave_roofline)
endif()
