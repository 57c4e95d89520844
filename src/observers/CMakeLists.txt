sharpwave_sources(device averages.cpp energy_watch.cpp extreme_maps.cpp gauge_cells.cpp
  speed_watch.cpp)
