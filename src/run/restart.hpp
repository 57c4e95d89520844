// Finding the place in a folder from which a run goes on.
#pragma once

#include <optional>

#include "run/run.hpp"
#include "run/snapshot.hpp"

namespace sharpwave {

/// Loads the newest whole frame or checkpoint. Returns nothing if the run had not come as far as
/// its first frame.
std::optional<Bookmark> restart_from(const Path& folder, Solver& solver, const Notify& notify);

}  // namespace sharpwave
