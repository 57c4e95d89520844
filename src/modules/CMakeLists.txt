sharpwave_sources(host cell_code.cpp kernel_source.cpp material_formulas.cpp source_formulas.cpp
  state_switch.cpp stiffness.cpp tuning.cpp)
