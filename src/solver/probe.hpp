// Collects the values of a few cells on the device, step after step, and returns them in batches.
#pragma once

#include <vector>

#include "solver/device_field.hpp"

namespace sharpwave {

class Probe {
 public:
  /// `cells` are indices within the block.
  Probe(const std::vector<Index3>& cells, const Layout& layout, const Strictness& strictness);

  void sample(const Borrowed<const double>& state);

  /// The samples since the last call: by sample, then by cell, then by variable.
  std::vector<double> drain();

 private:
  void download();

  Mirrored<Offset> offsets_;
  Offset capacity_;  // in samples
  Pinned<double> buffer_;
  int held_ = 0;
  std::vector<double> on_host_;
};

}  // namespace sharpwave
