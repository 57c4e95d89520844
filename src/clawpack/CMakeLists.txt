sharpwave_sources(device pencil.cpp routine_kernels.cpp)
sharpwave_sources(host escape.cpp library.cpp routine.cpp row.cpp trial.cpp trial_problems.cpp)
sharpwave_sources(front constants.cpp debug_info.cpp globals_trial.cpp identities.cpp
  routine_trial.cpp symbols.cpp)

# Only the headers are needed here. The library is loaded when a Fortran routine is.
find_path(SHARPWAVE_LIBDW_HEADERS elfutils/libdw.h)
if(SHARPWAVE_LIBDW_HEADERS)
  target_include_directories(sharpwave_front_objects SYSTEM PRIVATE ${SHARPWAVE_LIBDW_HEADERS})
  target_compile_definitions(sharpwave_front_objects PRIVATE SHARPWAVE_HAS_LIBDW)
else()
  message(STATUS "No libdw: the types of a Fortran routine's constants will not be checked")
endif()
