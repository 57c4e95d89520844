# What the program needs to compile kernels: a copy of the headers as they were at the build, and a
# note of the compiler and its flags. A build folder holds both as an installation does.
set(home ${PROJECT_BINARY_DIR})

file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} kernels/*.hpp src/*.hpp)
set(header_copies ${home}/include/copied)
add_custom_command(OUTPUT ${header_copies} DEPENDS ${headers} COMMENT "Copying the headers"
  COMMAND ${CMAKE_COMMAND} -DFROM=${PROJECT_SOURCE_DIR} -DTO=${home}/include
    -P ${PROJECT_SOURCE_DIR}/cmake/copy_headers.cmake VERBATIM)
add_custom_target(sharpwave_header_copies DEPENDS ${header_copies})
add_dependencies(sharpwave_library sharpwave_header_copies)

set(compiler ${CMAKE_CXX_COMPILER})
# A module calls its own functions, though another may have some of the same name. Kokkos and its
# variables it takes from the program.
if(APPLE)
  set(link_flags "-bundle -undefined dynamic_lookup")
  target_link_options(sharpwave_library INTERFACE -Wl,-export_dynamic)
else()
  set(link_flags "-shared -fPIC -Wl,-Bsymbolic-functions")
  target_link_options(sharpwave_library INTERFACE -Wl,--export-dynamic)
  # Libraries from conda want its newer C++ library, which they find when the program runs.
  target_link_options(sharpwave_library INTERFACE -Wl,--allow-shlib-undefined)
endif()
get_target_property(kokkos_type Kokkos::kokkoscore TYPE)
if(kokkos_type STREQUAL "STATIC_LIBRARY")
  # So the program asks for one symbol of each part. --whole-archive would do, but nvcc reorders it.
  get_target_property(kokkos_archive Kokkos::kokkoscore LOCATION)
  execute_process(COMMAND ${CMAKE_NM} -gP ${kokkos_archive} OUTPUT_VARIABLE symbols ERROR_QUIET
    COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE "\\.o.?:\n" "\nPART\n" symbols "${symbols}")
  string(REGEX MATCHALL "PART\n|_+ZN6Kokkos[A-Za-z0-9_]+ [TDB] " entries "${symbols}")
  string(REGEX MATCHALL "PART\n;_+Z[A-Za-z0-9_]+" firsts "${entries}")
  list(FILTER firsts INCLUDE REGEX "^_+Z")
  list(JOIN firsts ",-u," wanted)
  set(all_of_kokkos -Wl,-u,${wanted})
  target_link_options(sharpwave_library INTERFACE ${all_of_kokkos})
endif()
if(Kokkos_ENABLE_CUDA AND NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  find_program(SHARPWAVE_NVCC_WRAPPER nvcc_wrapper HINTS ${Kokkos_DIR}/../../../bin REQUIRED)
  cmake_path(SET compiler NORMALIZE ${SHARPWAVE_NVCC_WRAPPER})
  set(host_compiler ${CMAKE_CXX_COMPILER})
  string(REGEX MATCH "^[0-9]+" cuda_major ${Kokkos_CXX_COMPILER_VERSION})
  string(APPEND link_flags " -cudart shared -DSHARPWAVE_CUDA_MAJOR=${cuda_major}")
  set(warnings --resource-usage) # ptxas's report, which the cache keeps beside each kernel
elseif(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # It brings Kokkos and xsimd. nvcc precompiles nothing, and Clang nothing that may then be moved.
  set(precompile kernels/launch/launch.hpp)
endif()

# `native` is spelt out, so that a kernel from a login node is the one that this build would get.
set(native -march=native)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND this_cpu STREQUAL native)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -march=native "-###" -E -x c++ /dev/null
    ERROR_VARIABLE commands OUTPUT_QUIET)
  string(REGEX MATCH "cc1plus[^\n]*" command "${commands}")
  string(REGEX MATCHALL "[ \"]-m[a-z0-9.=+_-]+" spelt_out "${command}")
  if(spelt_out)
    string(REGEX REPLACE "[\";]" " " native "${spelt_out}")
  endif()
endif()

get_target_property(kokkos_includes Kokkos::kokkoscore INTERFACE_INCLUDE_DIRECTORIES)
find_file(SHARPWAVE_KOKKOS_CONFIG KokkosCore_config.h PATHS ${kokkos_includes} NO_DEFAULT_PATH NO_CACHE)
if(SHARPWAVE_KOKKOS_CONFIG)
  file(MD5 ${SHARPWAVE_KOKKOS_CONFIG} kokkos_config)
endif()

string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
set(options "$<TARGET_PROPERTY:sharpwave_headers,INTERFACE_COMPILE_OPTIONS>"
  "$<TARGET_PROPERTY:sharpwave_device,INTERFACE_COMPILE_OPTIONS>")
set(definitions "$<TARGET_PROPERTY:sharpwave_device,INTERFACE_COMPILE_DEFINITIONS>")
set(includes "$<TARGET_PROPERTY:sharpwave_device,INTERFACE_INCLUDE_DIRECTORIES>" ${xsimd_INCLUDE_DIRS})
if(SHARPWAVE_WERROR)
  string(JOIN " " warnings ${warnings} ${sharpwave_warnings})
endif()
file(GENERATE OUTPUT ${home}/lib/sharpwave/toolchain CONTENT
"identity ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} ${CMAKE_SYSTEM_PROCESSOR}
identity Kokkos ${Kokkos_VERSION} ${kokkos_config} ${Kokkos_CXX_COMPILER_VERSION} xsimd ${xsimd_VERSION}
compiler ${compiler}
host_compiler ${host_compiler}
warnings ${warnings}
precompile ${precompile}
flags -std=c++${CMAKE_CXX_STANDARD} ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}}
flags $<$<IN_LIST:-march=native,${options}>:${native}>
flags $<JOIN:$<FILTER:${options},EXCLUDE,^-march=native$>, >
flags $<$<BOOL:${definitions}>:-D$<JOIN:${definitions}, -D>>
flags ${link_flags}
include $<JOIN:$<REMOVE_DUPLICATES:$<FILTER:${includes},EXCLUDE,^/usr/include/?$>>,\ninclude >
" CONDITION $<COMPILE_LANGUAGE:CXX>)

file(GENERATE OUTPUT generated/build_folder.cpp CONTENT "namespace sharpwave {
const char* build_folder() { return R\"folder(${home})folder\"; }
}\n")
target_sources(sharpwave_parallel_objects PRIVATE ${home}/generated/build_folder.cpp)
