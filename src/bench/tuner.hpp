// `bench --tune`: finds the fastest shape of each stage kernel on this device, and keeps it.
#pragma once

#include "bench/cases.hpp"

namespace sharpwave {

/// Gives notice of each timing. Throws a NumericalError if a candidate changes a bit, which would
/// be a fault of the kernel or its compiler. All ranks call this, with a Runtime.
void tune(const std::vector<BenchCase>& cases);

}  // namespace sharpwave
