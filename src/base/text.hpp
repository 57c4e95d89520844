// Reading text as people save it, and helping with what they mistype.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace sharpwave {

using Names = std::vector<std::string>;

/// The file's text in UTF-8 with "\n" line ends, whether it was saved with a byte-order mark, in
/// UTF-16, or with the line ends of Windows or old Macs.
std::string read_text(const std::filesystem::path& path, std::uintmax_t max_bytes);

std::string lower_case(std::string_view text);
bool same_ignoring_case(std::string_view a, std::string_view b);
std::string_view trim(std::string_view text);
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
/// The text itself if it is UTF-8, and else its reading as Latin-1.
std::string as_utf8(std::string_view text);
/// The start of a text that may be too long, or unfit, for a message.
std::string excerpt(std::string_view text, std::size_t length = 40);

/// A letter or underscore, followed by letters, digits and underscores.
bool is_identifier(std::string_view text);

/// If all of a text fits an extended POSIX pattern, the text and then the pattern's groups. Else
/// nothing. (std::regex would add seconds to the build of each file that uses it.)
Names match(const std::string& text, const std::string& pattern);

/// The position of `name`, or -1.
int index_of(const Names& names, std::string_view name);
int index_ignoring_case(const Names& names, std::string_view name);

/// "a, b, c"
std::string join(const Names& names, std::string_view separator = ", ");
/// The reverse. A separator at the very end adds no part.
Names split_at(const std::string& text, char separator);

/// "did you mean 'a'? Expected one of: a, b, c", without the question if nothing is near.
std::string suggest(std::string_view given, const Names& known);

/// Names a character that word processors put in place of a plain one; empty if there is none.
std::string name_lookalike(std::string_view text);

/// The fewest digits that are read back as this number.
std::string shortest_text(double value);

}  // namespace sharpwave
