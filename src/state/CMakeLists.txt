sharpwave_sources(device device_boundary.cpp device_material.cpp device_scan.cpp device_sides.cpp
  device_source.cpp quiet_map.cpp registers.cpp)
