sharpwave_sources(front data_file.cpp definitions.cpp document.cpp paths.cpp read_boundaries.cpp
  read_events.cpp read_fields.cpp read_output.cpp read_problem.cpp read_scheme.cpp read_state.cpp)
