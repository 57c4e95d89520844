sharpwave_sources(hot boundary_values.cpp side_values.cpp)
sharpwave_sources(host forcing_size.cpp mirrored_source.cpp plane_wave.cpp side_rule.cpp side_signals.cpp)
