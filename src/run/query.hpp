// What the Python package asks about finished runs. Questions and answers are plain text and bytes,
// so that `sharpwave plot`, which has no compiled module, can put them to the program.
#pragma once

#include "base/text.hpp"

namespace sharpwave {

/// `describe` takes a frame's `restart_identity` as its input. It gives the equation, the
/// material's names and the gauges of that run, as JSON.
///
/// `derive DIMENSION KEY=VALUE...` takes the keys of [equation]. It gives a line with the names of
/// a cell's values, and one with those of its derived fields. Then it gives the fields of the cells
/// in `input`. Both are doubles, a cell at a time. Only a built-in equation has any.
std::string answer_query(const Names& words, std::string_view input);

}  // namespace sharpwave
