sharpwave_sources(host backlog.cpp control_group.cpp cores.cpp files.cpp interrupt.cpp memory.cpp
  notice.cpp optional_library.cpp parallel.cpp text.cpp world.cpp)
if(SHARPWAVE_MPI)
  sharpwave_sources(parallel world_mpi.cpp)
else()
  sharpwave_sources(parallel world_alone.cpp)
endif()
