#pragma once

#include "base/checksum.hpp"
#include "base/world.hpp"
#include "grid/grid.hpp"
#include "grid/host_field.hpp"

namespace sharpwave {

/// The sum of all ranks' parts.
inline std::int64_t whole_of(Checksum part) {
  world::add_up(&part.value, 1);
  return part.value & static_cast<std::int64_t>(Checksum::mask);
}

/// Of one component over the whole grid, x running fastest. All ranks call it.
std::int64_t checksum_of(const Grid& grid, const HostField& field, int component);

}  // namespace sharpwave
