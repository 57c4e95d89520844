# Loads what the library needs, in this build and in projects that use the installed package.

# find_package, in the place that this build chose. A package that has moved to another machine
# searches as usual.
macro(sharpwave_find name)
  get_property(place GLOBAL PROPERTY sharpwave_place_of_${name})
  if(place AND IS_DIRECTORY "${place}")
    find_package(${name} CONFIG REQUIRED PATHS ${place} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
  else()
    find_package(${name} CONFIG REQUIRED)
  endif()
endmacro()

sharpwave_find(Kokkos)
if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP)
  set(SHARPWAVE_GPU ON)
endif()
sharpwave_find(xsimd)

set(HDF5_PREFER_PARALLEL ${SHARPWAVE_MPI})
get_property(place GLOBAL PROPERTY sharpwave_place_of_HDF5)
if(place)
  set(HDF5_ROOT ${place})
  set(HDF5_USE_STATIC_LIBRARIES ON)
endif()
find_package(HDF5 REQUIRED COMPONENTS C)
if(SHARPWAVE_MPI AND NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "SHARPWAVE_MPI needs a parallel HDF5, but found a serial one")
endif()
sharpwave_find(tomlplusplus)
sharpwave_find(fmt)
sharpwave_find(muparser)
find_package(Iconv REQUIRED)
set(SHARPWAVE_HOST_LIBRARIES
  tomlplusplus::tomlplusplus fmt::fmt Iconv::Iconv muparser::muparser ${CMAKE_DL_LIBS})

set(SHARPWAVE_PARALLEL_LIBRARIES HDF5::HDF5)
# A parallel HDF5 includes mpi.h, whether or not this build uses MPI.
if(HDF5_IS_PARALLEL)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  list(APPEND SHARPWAVE_PARALLEL_LIBRARIES MPI::MPI_CXX)
endif()

# Threads for set-up. hipcc may have no OpenMP, and then formulas are evaluated on one thread.
find_package(OpenMP QUIET COMPONENTS CXX)
if(OpenMP_CXX_FOUND AND NOT Kokkos_ENABLE_HIP)
  list(APPEND SHARPWAVE_HOST_LIBRARIES OpenMP::OpenMP_CXX)
endif()
