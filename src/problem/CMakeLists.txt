sharpwave_sources(host setting.cpp)
