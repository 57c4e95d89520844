// The values of an array, with packing and missing data as in sections 2.5.1 and 8.1 of the CF
// conventions.
#include <algorithm>
#include <cmath>

#include "data/array_file.hpp"
#include "data/numbers.hpp"
#include "grid/extent.hpp"

namespace sharpwave {

CfValues cf_values(const std::shared_ptr<ArrayFile>& arrays, const std::string& array) {
  const auto attribute = [&](const char* name) {
    Attribute found = arrays->attribute(array, name);
    if (const auto number = parse_number(trim(found.text))) found.numbers = {*number};
    return found;
  };
  // Integers may be unsigned, though NetCDF 3 has no such type.
  const bool is_unsigned = same_ignoring_case(attribute("_Unsigned").text, "true");
  const double wrap = is_unsigned ? std::ldexp(1.0, 8 * arrays->bytes(array)) : 0;
  const auto as_stored = [wrap](double value) { return value < 0 ? value + wrap : value; };
  const std::vector<double> scales = attribute("scale_factor").numbers;
  const std::vector<double> offsets = attribute("add_offset").numbers;
  const double scale = scales.empty() ? 1 : scales[0];
  const double offset = offsets.empty() ? 0 : offsets[0];
  const bool is_packed = scale != 1 || offset != 0;

  std::vector<double> marks;
  for (const char* name : {"_FillValue", "missing_value"}) {
    const Attribute found = attribute(name);
    for (const double mark : found.numbers) {
      if (!std::isnan(mark)) marks.push_back(as_stored(mark));
      // It may be given in double precision for values in single.
      if (!found.is_integer && std::abs(mark) < 3.4e38) marks.push_back(static_cast<float>(mark));
    }
  }
  Extent stored_range{-HUGE_VAL, HUGE_VAL};
  Extent unpacked_range = stored_range;
  for (const std::string_view name : {"valid_range", "valid_min", "valid_max"}) {
    const Attribute limits = attribute(name.data());
    if (limits.numbers.empty()) continue;
    // Against the convention, many files give the range of packed values unpacked.
    Extent& range = limits.is_integer ? stored_range : unpacked_range;
    if (name != "valid_max") range.least = as_stored(limits.numbers.front());
    if (name != "valid_min") range.most = as_stored(limits.numbers.back());
  }

  const auto read = [=](const Shape& start, const Shape& count) {
    std::vector<double> values = arrays->read(array, start, count);
    // Packing rounds a value that lay on a limit.
    const double slack = is_packed ? std::abs(scale) : 0;
    for (double& value : values) {
      const double stored = as_stored(value);
      value = is_packed ? scale * stored + offset : stored;
      const double rounding = slack + 1e-7 * std::abs(value);
      if (std::ranges::find(marks, stored) != marks.end() || stored < stored_range.least ||
          stored > stored_range.most || value + rounding < unpacked_range.least ||
          value - rounding > unpacked_range.most)
        value = NAN;
    }
    return values;
  };
  return {read, !marks.empty() || !arrays->attribute(array, "checksum").numbers.empty()};
}

}  // namespace sharpwave
