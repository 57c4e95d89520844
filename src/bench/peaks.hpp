// What the device can do at best, as measured.
#pragma once

namespace sharpwave {

/// Of all ranks together.
struct Peaks {
  double bytes_per_second;  // by STREAM's triad (McCalpin 1995), counted as 24 bytes an element
  /// By independent multiply-adds, each counted as two.
  double double_flops;
  double single_flops;
};

/// All ranks call this, and work at once. Needs a Runtime.
Peaks measure_peaks();

}  // namespace sharpwave
