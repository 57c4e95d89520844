// Which tiles a CPU core works on in one launch.
#pragma once

#include "kernels/launch/launch.hpp"

namespace sharpwave {

/// For each tile, the last launch in which a team took it. So nothing needs clearing in between.
struct TileClaims {
  Borrowed<Offset> taken_in;
  Offset launch;

  SHARPWAVE_INLINE bool take(int tile) const {
    return Kokkos::atomic_load(&taken_in(tile)) != launch &&
           Kokkos::atomic_exchange(&taken_in(tile), launch) != launch;
  }
};

/// A team starts on its own tiles, whose memory it touched first. CPU cores can differ in speed, so
/// one that is done goes on to its neighbour's tiles, from the far end, until the two meet. If
/// the work `is_uneven`, it then takes any tile that is left.
template <class Shape>
class TileQueue {
 public:
  SHARPWAVE_INLINE TileQueue(const Tiling& tiling, const Team<Shape>& team,
                             const TileClaims& claims, bool is_uneven = false)
      : claims_(claims),
        is_shared_(team.count > 1),
        own_(tiling.first_tile(team.number, team.count)),
        own_end_(tiling.first_tile(team.number + 1, team.count)),
        other_begin_(own_end_ % tiling.size()),
        other_end_(tiling.first_tile((team.number + 1) % team.count + 1, team.count)),
        left_(is_uneven ? tiling.size() : 0) {}

  /// The number of the next tile, or -1 at the end.
  SHARPWAVE_INLINE int next() {
    if (!is_shared_) return own_ < own_end_ ? own_++ : -1;
    while (own_ < own_end_) {
      if (claims_.take(own_++)) return own_ - 1;
    }
    if (other_end_ > other_begin_ && claims_.take(--other_end_)) return other_end_;
    other_end_ = other_begin_;
    while (left_ > 0) {
      if (claims_.take(--left_)) return left_;
    }
    return -1;
  }

 private:
  TileClaims claims_;
  bool is_shared_;
  int own_, own_end_;
  int other_begin_, other_end_;
  int left_;
};

}  // namespace sharpwave
