// From the errors on two grids to an observed order, or to the reason why they give none.
#pragma once

#include <optional>
#include <string>

#include "grid/grid.hpp"

namespace sharpwave {

/// What a reader must know of an order, or of its absence. study_report.cpp explains each.
namespace order_notes {
constexpr const char* no_error = "no error";
constexpr const char* round_off = "round-off";
constexpr const char* uneven_axes = "uneven axes";
constexpr const char* some_axes = "some axes";
constexpr const char* reference = "reference";
constexpr const char* jump = "jump";
constexpr const char* close_grids = "close grids";
constexpr const char* not_falling = "not falling";
}  // namespace order_notes

/// A grid of a study, and that of the run that it is compared with, if any.
struct ComparedGrid {
  Grid grid;
  std::optional<Grid> reference;
};

/// By which factors the cells shrink, along those axes that the second grid refines.
struct Refinement {
  double ratio = 1;
  double coarse_share = 0, fine_share = 0;  // the reference's cell size over each grid's own
  bool is_even = true;                      // whether one number holds for all those axes
  bool has_all_axes = true;
};

Refinement refinement_between(const ComparedGrid& coarse, const ComparedGrid& fine);

struct ObservedOrder {
  std::optional<double> value;
  std::string note;
  double reference_share = 0;  // the reference's own error, over the finer grid's
};

/// A reference of the same scheme has a like error, for which the order allows. That of another
/// scheme may have any error up to that.
ObservedOrder order_of_errors(double coarse_error, double fine_error, const Refinement& refinement,
                              bool is_same_scheme);

}  // namespace sharpwave
