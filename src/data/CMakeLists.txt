sharpwave_sources(host array_samples.cpp ascii_raster.cpp cells.cpp cf_axes.cpp cf_values.cpp
  classic_netcdf.cpp column_choice.cpp columns.cpp convert.cpp dates.cpp geotiff.cpp hdf5_arrays.cpp
  headings.cpp npy.cpp numbers.cpp open.cpp table.cpp table_layout.cpp time_columns.cpp)
