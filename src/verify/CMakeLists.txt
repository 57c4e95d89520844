sharpwave_sources(front verify.cpp)
