# cmake -Ddownloads=FOLDER -P fetch_all.cmake: gathers an archive of each library, for a machine that
# is offline or for a mirror.
cmake_minimum_required(VERSION 3.21)
include(${CMAKE_CURRENT_LIST_DIR}/releases.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/archives.cmake)
set(SHARPWAVE_MIRROR $ENV{SHARPWAVE_MIRROR})

# With the old compilers that need it, 4.5 stands in for 4.7.
list(APPEND archives_of_Kokkos-4.7 ${archives_of_Kokkos-4.5})
foreach(library Kokkos-5 Kokkos-4.7 Kokkos-4.5 xsimd fmt tomlplusplus CLI11 nlohmann_json muparser
    HDF5 GTest benchmark)
  sharpwave_get_archive(${library} ${archives_of_${library}})
  if(archive)
    message(STATUS "${library}: ${archive_file}")
  else()
    message(SEND_ERROR "${archive_failure}")
  endif()
endforeach()
