# What all code that includes Sharpwave's headers needs.
add_library(sharpwave_headers INTERFACE)
target_compile_features(sharpwave_headers INTERFACE cxx_std_20)
target_include_directories(sharpwave_headers INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
# Not xsimd's own target, which in Debian asks for a library that does not exist.
target_include_directories(sharpwave_headers SYSTEM INTERFACE "$<BUILD_INTERFACE:${xsimd_INCLUDE_DIRS}>")
# Results must not depend on where the compiler chose to fuse: see mul_add in kernels/numbers/number.hpp.
target_compile_options(sharpwave_headers INTERFACE -ffp-contract=off)

# What code that instantiates kernels needs as well.
add_library(sharpwave_device INTERFACE)
target_link_libraries(sharpwave_device INTERFACE Kokkos::kokkos)
# A project that chooses no build type would get kernels a hundred times slower.
target_compile_options(sharpwave_device INTERFACE $<$<CONFIG:>:-O3>)
if(Kokkos_ENABLE_CUDA)
  # 20011 to 20015: device code calls a host function, by default only a warning.
  target_compile_options(sharpwave_device INTERFACE --fmad=false
    "SHELL:-Xcudafe --diag_error=20011" "SHELL:-Xcudafe --diag_error=20013"
    "SHELL:-Xcudafe --diag_error=20014" "SHELL:-Xcudafe --diag_error=20015")
  target_link_options(sharpwave_device INTERFACE -Wl,--as-needed) # see src/device/cuda_driver.cpp
elseif(Kokkos_ENABLE_HIP)
  # Without these, hipcc would pick nvcc where there is one, and ask the driver for a GPU at every call.
  foreach(step COMPILER LINKER)
    list(PREPEND CMAKE_CXX_${step}_LAUNCHER env HIP_PLATFORM=amd HCC_AMDGPU_TARGET=${kokkos_gpu})
  endforeach()
else()
  if(NOT SHARPWAVE_PORTABLE AND NOT CMAKE_CROSSCOMPILING)
    set(this_cpu -mcpu=native)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
      set(this_cpu -march=native)
    endif()
    target_compile_options(sharpwave_device INTERFACE ${this_cpu})
  endif()
  # Or GCC keeps structs of SIMD packs on the stack, and copies them there in halves.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(sharpwave_device INTERFACE --param=sra-max-scalarization-size-Ospeed=4096)
    if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
      target_compile_options(sharpwave_device INTERFACE -mprefer-vector-width=512)
      # Starts divisions and roots early, and spills fewer registers: up to a tenth of the time.
      target_compile_options(sharpwave_device INTERFACE
        $<$<NOT:$<CONFIG:Sanitize>>:-fschedule-insns -fsched-pressure>)
    endif()
  endif()
endif()

if(SHARPWAVE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(sharpwave_headers INTERFACE ${sanitizers})
  target_link_options(sharpwave_headers INTERFACE ${sanitizers})
  # These checks keep every temporary in memory, and would make the kernels ten times slower still.
  target_compile_options(sharpwave_device INTERFACE -fno-sanitize-address-use-after-scope
    -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr)
endif()

# Warnings, for this project's own targets only.
set(sharpwave_warnings -Wall -Wextra -Wshadow $<$<BOOL:${SHARPWAVE_WERROR}>:-Werror>)
# GCC 12 reports its own AVX-512 header and its own std::string, wherever they are inlined.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  list(APPEND sharpwave_warnings -Wno-maybe-uninitialized -Wno-uninitialized -Wno-restrict)
endif()
function(sharpwave_own_options target)
  target_compile_options(${target} PRIVATE ${sharpwave_warnings})
endfunction()

# For code without kernels. The time does not go there, and it builds much faster at a low level.
function(sharpwave_host_options target level)
  sharpwave_own_options(${target})
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${level}> $<$<CONFIG:Sanitize>:-O0>
    $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>
    $<$<BOOL:${Kokkos_ENABLE_HIP}>:-xc++>)
endfunction()

# Compiles those of a target's sources that match a pattern as one piece, in which local names must
# differ. A small source spends most of its build time on the headers that it shares with the others.
function(sharpwave_join target piece pattern)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "${pattern}")
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${piece})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()
