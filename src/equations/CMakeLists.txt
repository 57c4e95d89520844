sharpwave_sources(device built_in.cpp)
sharpwave_sources(host atmosphere.cpp custom_checks.cpp eigenvalues.cpp)
sharpwave_sources(front catalog.cpp clawpack.cpp custom.cpp custom_code.cpp header.cpp)
sharpwave_sources(host gas.cpp scalar.cpp sound.cpp water.cpp water_sides.cpp)
