# The library. Each folder of src/ lists its sources by kind, which says how they are compiled:
#   device    they include Kokkos. They come first, so that no core waits for them at the end
#   hot       loops over formulas or fields on the host, where the time of the set-up does go
#   host      other code with no Kokkos header, for the host compiler alone on every back end
#   front     host code that loops over no cells, and builds in half the time unoptimised
#   parallel  the only sources that MPI changes
set(kinds device hot host front parallel)
add_library(sharpwave_library STATIC)
foreach(kind IN LISTS kinds)
  add_library(sharpwave_${kind}_objects OBJECT)
  target_link_libraries(sharpwave_${kind}_objects PRIVATE sharpwave_headers)
  target_sources(sharpwave_library PRIVATE $<TARGET_OBJECTS:sharpwave_${kind}_objects>)
endforeach()

function(sharpwave_sources kind)
  target_sources(sharpwave_${kind}_objects PRIVATE ${ARGN})
endfunction()
file(GLOB lists CONFIGURE_DEPENDS src/*/CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

target_link_libraries(sharpwave_device_objects PRIVATE sharpwave_device)
target_compile_definitions(sharpwave_device_objects PRIVATE SHARPWAVE_ARCH=${kokkos_gpu})
sharpwave_own_options(sharpwave_device_objects)
sharpwave_join(sharpwave_device_objects device .)

foreach(kind hot host front)
  target_link_libraries(sharpwave_${kind}_objects PRIVATE ${SHARPWAVE_HOST_LIBRARIES}
    CLI11::CLI11 Eigen3::Eigen nlohmann_json::nlohmann_json)
endforeach()
sharpwave_host_options(sharpwave_hot_objects -O3)
target_compile_options(sharpwave_hot_objects PRIVATE -fno-math-errno -fno-trapping-math)
sharpwave_join(sharpwave_hot_objects hot .)

sharpwave_host_options(sharpwave_host_objects -O1)
sharpwave_join(sharpwave_host_objects runs .)
sharpwave_join(sharpwave_host_objects base "/(base|clawpack|compile|equations|formula|grid|problem)/[^/]*$")
sharpwave_join(sharpwave_host_objects data "/data/[^/]*$")
sharpwave_join(sharpwave_host_objects eigen "/eigenvalues")

sharpwave_host_options(sharpwave_front_objects -O0)
sharpwave_join(sharpwave_front_objects commands .)
sharpwave_join(sharpwave_front_objects input "/(clawpack|equations|input)/[^/]*$")

target_link_libraries(sharpwave_parallel_objects PRIVATE ${SHARPWAVE_PARALLEL_LIBRARIES})
sharpwave_host_options(sharpwave_parallel_objects -O1)
sharpwave_join(sharpwave_parallel_objects hdf5 "/io/[^/]*$")
if(SHARPWAVE_MPI)
  target_compile_definitions(sharpwave_parallel_objects PRIVATE SHARPWAVE_MPI
    $<$<BOOL:${Kokkos_ENABLE_CUDA}>:SHARPWAVE_CUDA_BACKEND>
    $<$<BOOL:${Kokkos_ENABLE_HIP}>:SHARPWAVE_HIP_BACKEND>)
endif()
