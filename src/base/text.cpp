#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <iconv.h>
#include <regex.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <fstream>
#include <numeric>
#include <optional>
#include <sstream>

#include "base/errors.hpp"

namespace sharpwave {
namespace {

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(std::move(text)) : std::nullopt;
}

/// UTF-16 starts with a byte-order mark, or with an ASCII character and its zero byte.
std::string decoded(std::string bytes, const Origin& origin) {
  if (bytes.size() < 2) return bytes;
  const bool is_little = bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0);
  const bool is_big = bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0);
  if (!is_little && !is_big) return bytes;
  auto text = to_utf8(std::move(bytes), is_little ? "UTF-16LE" : "UTF-16BE");
  if (!text || text->find('\0') != std::string::npos)
    origin.refuse("is not UTF-8 or UTF-16 text; save it as UTF-8");
  return std::move(*text);
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

/// The number of insertions, deletions and replacements that turn a into b.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replace = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replace, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string read_text(const std::filesystem::path& path, std::uintmax_t max_bytes) {
  const Origin origin{path.string(), 0, ""};
  std::error_code no_size;
  if (std::filesystem::is_directory(path, no_size)) origin.refuse("is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file) origin.refuse(fmt::format("cannot be read: {}", std::strerror(errno)));

  const auto check_size = [&](std::uintmax_t size) {
    if (size > max_bytes) {
      origin.refuse(fmt::format("is larger than the limit of {} MiB", max_bytes >> 20U));
    }
  };
  std::string text;
  if (const auto size = std::filesystem::file_size(path, no_size); !no_size) {
    check_size(size);
    text.reserve(size);
  }
  // In pieces, because a pipe has no size.
  std::vector<char> piece(1U << 16U);
  while (file.read(piece.data(), static_cast<std::streamsize>(piece.size())).gcount() > 0) {
    text.append(piece.data(), file.gcount());
    check_size(text.size());
  }

  text = decoded(std::move(text), origin);
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (!text.empty() && text.back() == '\x1A') text.pop_back();  // DOS's end-of-file mark
  unify_line_ends(text);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

bool same_ignoring_case(std::string_view a, std::string_view b) {
  return a.size() == b.size() && lower_case(a) == lower_case(b);
}

std::string_view trim(std::string_view text) {
  const auto begin = text.find_first_not_of(" \t\n");
  if (begin == std::string_view::npos) return {};
  return text.substr(begin, text.find_last_not_of(" \t\n") + 1 - begin);
}

std::string as_utf8(std::string_view text) {
  const std::string bytes(text);
  return to_utf8(bytes, "UTF-8") ? bytes : to_utf8(bytes, "ISO-8859-1").value_or(bytes);
}

std::string excerpt(std::string_view text, std::size_t length) {
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;  // in UTF-8
  std::string result = as_utf8(text.substr(0, length));
  std::ranges::replace_if(
      result, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return text.size() > length ? result + "..." : result;
}

bool is_identifier(std::string_view text) {
  const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  return !text.empty() && !is_digit(text[0]) && std::ranges::all_of(text, is_part);
}

Names match(const std::string& text, const std::string& pattern) {
  regex_t compiled;
  if (regcomp(&compiled, ("^" + pattern + "$").c_str(), REG_EXTENDED) != 0)
    throw std::logic_error("not a pattern: " + pattern);
  std::vector<regmatch_t> spans(compiled.re_nsub + 1);
  const bool fits = text.find('\0') == std::string::npos &&
                    regexec(&compiled, text.c_str(), spans.size(), spans.data(), 0) == 0;
  regfree(&compiled);
  if (!fits) return {};
  Names groups;
  for (const regmatch_t& span : spans)
    groups.push_back(span.rm_so < 0 ? "" : text.substr(span.rm_so, span.rm_eo - span.rm_so));
  return groups;
}

int index_of(const Names& names, std::string_view name) {
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

int index_ignoring_case(const Names& names, std::string_view name) {
  const auto found = std::ranges::find_if(
      names, [&](const std::string& candidate) { return same_ignoring_case(candidate, name); });
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

std::string join(const Names& names, std::string_view separator) {
  return fmt::format("{}", fmt::join(names, separator));
}

Names split_at(const std::string& text, char separator) {
  Names parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

std::string suggest(std::string_view given, const Names& known) {
  if (known.empty()) return "none is expected here";
  const std::string word = lower_case(given);
  const auto distance = [&](const std::string& name) {
    return edit_distance(word, lower_case(name));
  };
  const std::string nearest = std::ranges::min(known, {}, distance);
  const std::size_t length = std::max(word.size(), nearest.size());
  const bool is_near = distance(nearest) < length && distance(nearest) <= 1 + length / 2;
  return fmt::format("{}xpected one of: {}",
                     is_near ? fmt::format("did you mean '{}'? E", nearest) : "e", join(known));
}

std::string name_lookalike(std::string_view text) {
  constexpr const char* quote = "a smart quote; type a plain \" or '";
  constexpr const char* dash = "a dash; type a plain - for a minus";
  constexpr const char* times = "a multiplication sign; type *";
  constexpr const char* power = "a superscript; write powers with ^";
  constexpr std::pair<std::string_view, const char*> lookalikes[] = {
      {"“", quote},
      {"”", quote},
      {"„", quote},
      {"‘", quote},
      {"’", quote},
      {"«", quote},
      {"»", quote},
      {"−", "a Unicode minus; type a plain -"},
      {"–", dash},
      {"—", dash},
      {"‐", dash},
      {"‑", dash},
      {"×", times},
      {"·", times},
      {"²", power},
      {"³", power},
      {"π", "a Greek letter; write pi"},
      {"≤", "one character; write <="},
      {"≥", "one character; write >="},
      {"\xC2\xA0", "a no-break space; type a plain one"},
      {"\xE2\x80\x8B", "a zero-width space; delete it"}};
  for (const auto& [mark, what] : lookalikes) {
    if (text.find(mark) != std::string_view::npos) return fmt::format("'{}' is {}", mark, what);
  }
  return "";
}

std::string shortest_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

}  // namespace sharpwave
