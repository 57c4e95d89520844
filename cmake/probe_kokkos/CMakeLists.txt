# For quickstart: writes the folder and the back ends of the Kokkos that CMake finds, if any.
cmake_minimum_required(VERSION 3.21)
project(probe_kokkos CXX)
find_package(Kokkos QUIET)
if(Kokkos_FOUND AND Kokkos_VERSION VERSION_GREATER_EQUAL 3.4)
  file(WRITE ${PROJECT_BINARY_DIR}/found "${Kokkos_DIR}\n${Kokkos_DEVICES}\n")
endif()
