#include "data/cf_values.hpp"

#include <algorithm>
#include <utility>

#include "data/numbers.hpp"

namespace sharpwave {

CfValues::CfValues(std::shared_ptr<ArrayFile> arrays, std::string array)
    : arrays_(std::move(arrays)), array_(std::move(array)) {
  const auto attribute = [&](const char* name) {
    Attribute found = arrays_->attribute(array_, name);
    if (const auto number = parse_number(trim(found.text))) found.numbers = {*number};
    return found;
  };
  if (same_ignoring_case(attribute("_Unsigned").text, "true"))
    wrap_ = std::ldexp(1.0, 8 * arrays_->bytes(array_));
  const std::vector<double> scale = attribute("scale_factor").numbers;
  const std::vector<double> offset = attribute("add_offset").numbers;
  if (!scale.empty()) scale_ = scale[0];
  if (!offset.empty()) offset_ = offset[0];
  is_packed_ = scale_ != 1 || offset_ != 0;

  for (const char* name : {"_FillValue", "missing_value"}) {
    const Attribute found = attribute(name);
    for (const double mark : found.numbers) {
      if (!std::isnan(mark)) marks_.push_back(as_stored(mark));
      // It may be given in double precision for values in single.
      if (!found.is_integer && std::abs(mark) < 3.4e38) marks_.push_back(static_cast<float>(mark));
    }
  }
  for (const std::string_view name : {"valid_range", "valid_min", "valid_max"}) {
    const Attribute limits = attribute(name.data());
    if (limits.numbers.empty()) continue;
    // Against the convention, many files give the range of packed values unpacked.
    Range& range = limits.is_integer ? stored_range_ : unpacked_range_;
    if (name != "valid_max") range.least = as_stored(limits.numbers.front());
    if (name != "valid_min") range.most = as_stored(limits.numbers.back());
  }
}

bool CfValues::declares_gaps() const {
  return !marks_.empty() || !arrays_->attribute(array_, "checksum").numbers.empty();
}

std::vector<double> CfValues::read(const Shape& start, const Shape& count) const {
  std::vector<double> values = arrays_->read(array_, start, count);
  // Packing rounds a value that lay on a limit.
  const double slack = is_packed_ ? std::abs(scale_) : 0;
  for (double& value : values) {
    const double stored = as_stored(value);
    value = is_packed_ ? scale_ * stored + offset_ : stored;
    const double rounding = slack + 1e-7 * std::abs(value);
    if (std::ranges::find(marks_, stored) != marks_.end() || stored < stored_range_.least ||
        stored > stored_range_.most || value + rounding < unpacked_range_.least ||
        value - rounding > unpacked_range_.most)
      value = NAN;
  }
  return values;
}

}  // namespace sharpwave
