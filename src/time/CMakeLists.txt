sharpwave_sources(host forcing_signals.cpp integrator.cpp signal.cpp signals.cpp stage_values.cpp
  step_control.cpp)
