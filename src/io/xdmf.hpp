// The index through which ParaView and VisIt read a run.
#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"

namespace sharpwave {

struct IndexedFrame {
  std::string file;
  double time;
  Names datasets;  // such as "state/h"
};

std::string xdmf_index(const Problem& problem, const std::vector<IndexedFrame>& frames,
                       const std::string& material_file);

}  // namespace sharpwave
