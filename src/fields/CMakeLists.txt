sharpwave_sources(hot quadrature.cpp sampler.cpp)
sharpwave_sources(host cell_formulas.cpp effective_material.cpp face_velocities.cpp initial_data.cpp
  interfaces.cpp moving_material.cpp speed_check.cpp)
