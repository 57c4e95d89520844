// The cases of `verify`: small runs whose results are known.
#pragma once

#include <optional>
#include <vector>

#include "base/files.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

struct VerifyCase {
  std::string name;
  Problem problem;
  std::optional<Path> stored;           // a folder with files of the same run on a CPU
  std::optional<double> allowed_error;  // against the problem's [exact]
};

/// Those of verify/cases.toml.
std::vector<VerifyCase> verify_cases();

/// The largest of some differences, each over the size of its field, or over 1 if that is less.
struct Deviation {
  double size = 0;  // infinite if a value is missing or not a number
  double tolerance = 0;
  std::string place;

  bool passes() const { return size <= tolerance; }
};

struct Verdict {
  std::optional<Deviation> from_stored, from_exact;
  std::string failure;   // of the run itself
  std::string checksum;  // of the bits of all its results

  bool passes() const {
    return failure.empty() && (!from_stored || from_stored->passes()) &&
           (!from_exact || from_exact->passes());
  }
};

/// Runs a case into a new folder, and compares. All ranks call this, with a Runtime.
Verdict verify(const VerifyCase& one, const Path& folder);

}  // namespace sharpwave
