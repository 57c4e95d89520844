// Separation of variables: a formula as a sum of products, each factor of one kind of input.
#pragma once

#include "formula/graph.hpp"
#include "formula/peak.hpp"

namespace sharpwave {

/// A factor that a term lacks is the number 1. Where one is 0, the others need have no value.
struct Product {
  Term scale;   // a constant
  Term place;   // of position alone, and without a pole
  Term data;    // of profiles and rasters
  Term signal;  // of time alone
  Term rest;    // of the cell's material and state, and whatever cannot be separated
};

/// The inputs of the graph are those of a formula, and x, y, z and t lie in `region`. What depends
/// on no position is left whole.
std::vector<Product> separate(Term formula, const Region& region);

/// The largest parts of a term that depend on position, and not on the cell's material or state.
Terms parts_of_position(Term term);

}  // namespace sharpwave
