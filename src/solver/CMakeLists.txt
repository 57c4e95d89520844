sharpwave_sources(device solver.cpp stepper.cpp)
sharpwave_sources(host check.cpp)
