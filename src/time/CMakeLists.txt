sharpwave_sources(host integrator.cpp signal.cpp stage_values.cpp step_control.cpp time_scale.cpp)
