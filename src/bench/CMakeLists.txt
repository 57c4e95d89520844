sharpwave_sources(device peaks.cpp)
sharpwave_sources(front bench.cpp candidates.cpp cases.cpp laps.cpp tables.cpp tuner.cpp)
