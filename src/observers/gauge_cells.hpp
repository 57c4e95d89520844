// Collects the values of a few cells on the device, step after step, and returns them in batches.
#pragma once

#include <vector>

#include "device/device_field.hpp"

namespace sharpwave {

class GaugeCells {
 public:
  /// For the first `components` of so many cells. The device holds up to `most_samples`.
  GaugeCells(Offset cells, int components, Offset most_samples, const TestSwitches& switches);

  /// Chooses those cells, by their indices within the block.
  void aim(const std::vector<Index3>& cells, const Layout& layout);
  void sample(Field field);

  /// The samples since the last call: by sample, then by cell, then by variable.
  std::vector<double> drain();

 private:
  void download();

  Mirrored<Offset> offsets_;
  int components_;
  Offset count_;     // of values in a sample
  Offset capacity_;  // in samples
  Pinned<double> buffer_;
  int held_ = 0;
  std::vector<double> on_host_;
};

}  // namespace sharpwave
