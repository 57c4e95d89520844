// A table such as { file = "bed.asc" }, in place of a formula.
#pragma once

#include "grid/samples.hpp"
#include "problem/setting.hpp"

namespace sharpwave {

DataFile read_data_file(const Setting& table, DataFile::Use use, int dimension);

}  // namespace sharpwave
