// A Fortran Riemann solver with Clawpack's interface, in a shared library.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/errors.hpp"

namespace sharpwave {

/// A row of states, and the solutions of the Riemann problems between them. Problem i lies between
/// states i - 1 and i, so entry 0 of each result means nothing. The component runs fastest.
struct RiemannRow {
  std::vector<double> q, aux;
  std::vector<double> waves, speeds, left_going, right_going;
};

class Routine {
 public:
  struct Signature {
    int dimension;
    int variables;
    int waves;
    int materials;
    bool has_f_waves;
    std::vector<double> cparam;
  };

  /// Routines often have work arrays of a fixed size, so a row has no more states than this.
  static constexpr int max_states = 100;
  /// Fewer would leave Clawpack's interior, between its ghost cells, empty.
  static constexpr int min_states = 5;

  /// Loads the library, which runs its code. `origin` is blamed if it does not fit.
  Routine(const std::string& library, const std::string& name, Signature signature,
          const Origin& origin);

  const Signature& signature() const { return signature_; }

  /// Only one thread is in any routine at a time, since many keep static work arrays.
  void solve(int axis, RiemannRow& row) const;

 private:
  Signature signature_;
  std::shared_ptr<void> library_;
  void* function_ = nullptr;
  double* cparam_ = nullptr;
};

}  // namespace sharpwave
