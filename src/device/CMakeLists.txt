sharpwave_sources(device cuda_driver.cpp device_field.cpp gpu.cpp halo.cpp held_field.cpp
  runtime.cpp single_field.cpp)
sharpwave_sources(host partition.cpp)
