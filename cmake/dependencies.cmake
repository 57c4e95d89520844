# What the library needs, in this build and in projects that use the installed package.

# A Kokkos that the user has comes first. quickstart names the one it built in Kokkos_ROOT.
find_package(Kokkos REQUIRED HINTS ${SHARPWAVE_KOKKOS_HINT})
if(Kokkos_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Sharpwave needs Kokkos 3.4 or later, but found ${Kokkos_VERSION}")
endif()
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()
if(Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP)
  set(SHARPWAVE_GPU ON)
else()
  find_package(xsimd REQUIRED)
endif()

set(HDF5_PREFER_PARALLEL ${SHARPWAVE_MPI})
find_package(HDF5 REQUIRED COMPONENTS C)
if(SHARPWAVE_MPI AND NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "SHARPWAVE_MPI needs a parallel HDF5, but found a serial one")
endif()
find_package(tomlplusplus REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)
set(SHARPWAVE_HOST_LIBRARIES
  tomlplusplus::tomlplusplus fmt::fmt Iconv::Iconv PkgConfig::muparser ${CMAKE_DL_LIBS})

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
