// The results of `bench` as text.
#pragma once

#include "run/machine.hpp"

namespace sharpwave {

/// The machine, its peaks, and the heads of the columns. Names get so many characters.
std::string rates_header(const Json& machine, std::size_t name_width);
std::string rates_line(const Json& row, std::size_t name_width);

/// Gives each row its `speedup` over the same case on the fewest threads and ranks, and that over
/// the ratio of their numbers as its `efficiency`.
void add_scaling(Json& rows);
/// Empty unless there are rows on several numbers of threads or ranks.
std::string scaling_table(const Json& rows, std::size_t name_width);

}  // namespace sharpwave
