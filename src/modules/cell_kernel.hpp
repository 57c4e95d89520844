// A loaded module of formulas.
#pragma once

#include "base/world.hpp"
#include "compile/module.hpp"
#include "device/device_field.hpp"
#include "formula/program.hpp"
#include "kernels/launch/formula_job.hpp"
#include "modules/cell_code.hpp"

namespace sharpwave {

class CellKernel {
 public:
  /// All ranks make one alike, each for its block.
  CellKernel(const CellModule& module, int dimension, const Box& block,
             const TestSwitches& switches)
      : run_(entry_of<RunFormulas>(module.source)),
        of_time_(module.numbers, 1),
        numbers_(of_time_.outputs()) {
    if (module.data.empty()) return;
    const Layout layout(dimension, block.extent(), static_cast<int>(module.data.size()), 1);
    world::together([&] { data_ = {"data", layout.size, switches}; });
    const HostField host{data_.host.data(), layout, block};
    for (int n = 0; n < layout.components; ++n)
      for_cells(block, [&](const Index3& cell) { host(n, cell) = module.data[n]->in(cell); });
    data_.upload();
    field_ = {data_.device, layout};
  }

  void run(double time, FormulaJob job) {
    job.data = field_;
    *of_time_.input(0) = time;
    of_time_.run();
    for (int n = 0; n < of_time_.outputs(); ++n) numbers_[n] = *of_time_.output(n);
    run_(job, numbers_.data());
  }

 private:
  RunFormulas run_;
  Program of_time_;
  std::vector<double> numbers_;
  Mirrored<double> data_;
  Field field_{};
};

}  // namespace sharpwave
