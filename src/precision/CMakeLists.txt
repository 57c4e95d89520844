sharpwave_sources(host float_fit.cpp units.cpp)
