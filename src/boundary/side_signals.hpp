// What the boundaries bring, for the steps to follow.
#pragma once

#include <cstdint>

#include "grid/host_field.hpp"
#include "time/signals.hpp"

namespace sharpwave {

/// Those of the boundaries that serve once so many events have fired, and those of the source and
/// the material. All ranks call this alike.
Signals signals_of(const Problem& problem, std::int64_t events_fired, const HostField& material);

}  // namespace sharpwave
