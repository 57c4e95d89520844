// The index through which ParaView and VisIt read a run.
#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace sharpwave {

constexpr const char* xdmf_start = R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
<Domain>
  <Grid Name="frames" GridType="Collection" CollectionType="Temporal">
)";

struct IndexedFrame {
  std::string file;
  double time;
  Names datasets;  // such as "state/h"
};

std::string xdmf_index(const Problem& problem, const std::vector<IndexedFrame>& frames);

}  // namespace sharpwave
