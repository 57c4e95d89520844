sharpwave_sources(device built_in.cpp)
sharpwave_sources(host custom_checks.cpp eigenvalues.cpp)
sharpwave_sources(front catalog.cpp clawpack.cpp custom.cpp custom_code.cpp field_names.cpp
  header.cpp named.cpp)
