# Chooses hipcc as the compiler, unless the user has chosen one. This must come before project().
set(ENV{HIP_PLATFORM} amd) # or hipcc would pick nvcc, where there is one
if(NOT CMAKE_CXX_COMPILER)
  find_program(hipcc hipcc HINTS ENV ROCM_PATH PATHS /opt/rocm PATH_SUFFIXES bin NO_CACHE)
  # Cluster modules often set CXX to a compiler for the host.
  if("$ENV{CXX}" MATCHES "hipcc|clang|CC$")
    return()
  elseif(NOT hipcc)
    message(FATAL_ERROR "hipcc is not on the PATH; install ROCm, or load its module")
  endif()
  set(CMAKE_CXX_COMPILER ${hipcc})
endif()
