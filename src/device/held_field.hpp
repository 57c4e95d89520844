// A copy on the host of a field of the device, as that stores it. To take one is a single transfer,
// and another thread may then read it while the steps go on.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "grid/host_field.hpp"
#include "kernels/grid/entry.hpp"

namespace sharpwave {

struct Field;

class HeldField {
 public:
  /// Takes the first `components`, into the memory that it had the last time. Throws a
  /// ResourceError if it can get none.
  void take(const Field& field, int components, const Box& block);

  /// Copies a component into one of another field, which may hold only some of the cells.
  void copy_to(int component, const HostField& to, int to_component) const;
  /// All of it. Floats are widened into `room`.
  HostField as_doubles(std::optional<OwnedField>& room) const;

 private:
  std::shared_ptr<double> memory_;
  HostField stored_;  // whose values are floats, if the layout says so
  std::vector<Unit> units_;
};

/// All that changes from frame to frame. What a problem lacks stays empty.
struct HeldFields {
  HeldField q, moving_material, integrals, extremes;
};

}  // namespace sharpwave
