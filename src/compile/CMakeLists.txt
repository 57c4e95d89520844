sharpwave_sources(host cache.cpp compiler.cpp module.cpp toolchain.cpp)
