#pragma once

namespace sharpwave {

/// Switches that make a CPU as unforgiving as a GPU. They are for tests.
struct TestSwitches {
  bool separate_mirrors = false;  // a forgotten copy leaves stale data
  bool poison = false;            // what was never written is NaN
  bool computes_all = false;      // quiet regions too
};

}  // namespace sharpwave
