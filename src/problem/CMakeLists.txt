sharpwave_sources(host field_names.cpp setting.cpp)
