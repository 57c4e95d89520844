sharpwave_sources(hot expression.cpp program.cpp)
sharpwave_sources(host calculus.cpp code.cpp enclosure.cpp graph.cpp parse.cpp peak.cpp
  separate.cpp)
