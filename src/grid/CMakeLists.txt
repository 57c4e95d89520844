sharpwave_sources(hot extent.cpp field_checksum.cpp)
sharpwave_sources(host cell_data.cpp grid.cpp resample.cpp samples.cpp time_series.cpp weights.cpp)
