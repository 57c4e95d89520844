sharpwave_sources(host export.cpp export_netcdf.cpp frame.cpp log_file.cpp ownership.cpp
  run_folder.cpp xdmf.cpp)
sharpwave_sources(parallel hdf5_attributes.cpp hdf5_file.cpp)
