sharpwave_sources(device device_boundary.cpp device_material.cpp device_scan.cpp quiet_map.cpp
  registers.cpp)
