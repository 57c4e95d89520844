// Numbers as spreadsheets, GIS tools and Fortran programs write them.
#pragma once

#include <optional>
#include <string_view>

namespace sharpwave {

/// Reads the whole of a word: 1.5, +1.5e3, 1.5D+03, 1.5-103 (Fortran, for large exponents), NaN.
std::optional<double> parse_number(std::string_view word, bool decimal_comma = false);

/// Whether a word such as 1,234 could be a thousand with a separator as well as a decimal.
bool could_be_thousands(std::string_view word, char mark = ',');

/// Takes the next word, or line, off the front of `text`. A word is empty at the end.
std::string_view take_word(std::string_view& text, bool commas_separate = false);
std::string_view take_line(std::string_view& text);

}  // namespace sharpwave
