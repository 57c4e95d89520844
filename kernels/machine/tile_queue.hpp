// Which tiles a team works on in one launch.
#pragma once

#include "kernels/machine/launch.hpp"

namespace sharpwave {

/// For each tile, the last launch in which a team took it. So nothing needs clearing in between.
struct TileClaims {
  Borrowed<Offset> taken_in;
  Offset launch;

  SHARPWAVE_INLINE bool take(int tile) const {
    return Kokkos::atomic_exchange(&taken_in(tile), launch) != launch;
  }
};

/// A team starts on its own tiles, whose memory it touched first. CPU cores can differ in speed, so
/// one that is done goes on to its neighbour's tiles, from the far end, until the two meet.
template <class Shape>
class TileQueue {
 public:
  SHARPWAVE_INLINE TileQueue(const Tiling& tiling, const Team<Shape>& team,
                             const TileClaims& claims)
      : claims_(claims),
        is_shared_(Team<Shape>::alone && team.count > 1),
        own_(tiling.first_tile(team.number, team.count)),
        own_end_(tiling.first_tile(team.number + 1, team.count)),
        other_begin_(own_end_ % tiling.size()),
        other_end_(tiling.first_tile((team.number + 1) % team.count + 1, team.count)) {}

  /// The number of the next tile, or -1 at the end.
  SHARPWAVE_INLINE int next() {
    if (!is_shared_) return own_ < own_end_ ? own_++ : -1;
    if (own_ < own_end_ && claims_.take(own_)) return own_++;
    own_ = own_end_;
    return other_end_ > other_begin_ && claims_.take(--other_end_) ? other_end_ : -1;
  }

 private:
  TileClaims claims_;
  bool is_shared_;
  int own_, own_end_;
  int other_begin_, other_end_;
};

}  // namespace sharpwave
