// Where [source] acts. Elsewhere its values are neither computed nor read.
#pragma once

#include "kernels/grid/layout.hpp"

namespace sharpwave {

/// A piece is the part of a row that fills a cache line.
struct SourceMap {
  const unsigned char* acts = nullptr;  // for each piece of the state's field
  unsigned variables = 0;               // bit v is set if variable v has a source

  static SHARPWAVE_INLINE Offset piece_at(Offset offset, bool is_single) {
    return offset >> (is_single ? 4 : 3);
  }
  /// `offset` is that of a cell's first variable.
  SHARPWAVE_INLINE bool acts_at(Offset offset, bool is_single) const {
    return acts[piece_at(offset, is_single)] != 0;
  }
  SHARPWAVE_INLINE bool acts_on(int variable) const { return (variables >> variable & 1U) != 0; }
};
static_assert(alignment_of(false) == 1 << 3 && alignment_of(true) == 1 << 4);

/// The factors of a source that depend on position, where they do not vanish. A coefficient is the
/// sum of its parts' weights times their signals.
struct SourcePieces {
  struct Part {
    Offset weights;  // where those of the piece's cells begin; their slopes follow, if it has any
    int signal;
  };

  Offset count = 0;
  const Index3* cells = nullptr;        // the first of each piece
  const Offset* first_parts = nullptr;  // for each piece and coefficient, and then the end
  const Part* parts = nullptr;
  const double* weights = nullptr;
  const double* signals = nullptr;  // at this time
};

}  // namespace sharpwave
