sharpwave_sources(host forcing_signals.cpp integrator.cpp series_in_step.cpp signal.cpp
  signals.cpp stage_values.cpp step_control.cpp)
