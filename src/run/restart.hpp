// Finding the place in a folder from which a run goes on.
#pragma once

#include <optional>

#include "base/notice.hpp"
#include "run/history.hpp"
#include "run/snapshot.hpp"

namespace sharpwave {

/// Loads the newest whole frame or checkpoint. Returns nothing if the run had not come as far as
/// its first frame. Refuses a problem that alters the past, and adds its other changes to the
/// bookmark.
std::optional<Bookmark> restart_from(const Path& folder, Solver& solver, const FirstValues& first,
                                     const Notify& notify);

}  // namespace sharpwave
