sharpwave_sources(hot adaptive_means.cpp quadrature.cpp sampler.cpp source_weights.cpp)
sharpwave_sources(host cell_formulas.cpp effective_material.cpp face_velocities.cpp initial_data.cpp
  interfaces.cpp moving_material.cpp source_form.cpp speed_check.cpp)
