#include "data/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <string>

#include "base/text.hpp"

namespace sharpwave {
namespace {

std::optional<double> parse_plain(std::string_view word) {
  double value = 0;
  const char* end = word.data() + word.size();
  const auto result = std::from_chars(word.data(), end, value);
  if (result.ptr != end || result.ec == std::errc::invalid_argument) return std::nullopt;
  // Out of range means zero or infinity, and strtod tells which.
  return result.ec == std::errc() ? value : std::strtod(std::string(word).c_str(), nullptr);
}

}  // namespace

std::optional<double> parse_number(std::string_view word, bool decimal_comma) {
  if (const auto value = parse_plain(word)) return value;
  constexpr std::string_view minus_sign = "−";
  std::string plain;
  if (word.starts_with(minus_sign)) {
    plain = "-";
    word.remove_prefix(minus_sign.size());
  } else if (word.size() > 1 && word[0] == '+' && word[1] != '-') {
    word.remove_prefix(1);
  }
  const bool has_point = word.find('.') != std::string_view::npos;
  for (std::size_t i = 0; i < word.size(); ++i) {
    const char c = word[i];
    const bool lacks_letter = has_point && i > 0 && i + 4 == word.size() && is_digit(word[i - 1]);
    if ((c == '-' || c == '+') && lacks_letter) plain += 'e';
    plain += c == 'D' || c == 'd' ? 'e' : (c == ',' && decimal_comma ? '.' : c);
  }
  return parse_plain(plain);
}

bool could_be_thousands(std::string_view word, char mark) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  const std::size_t at = word.find(mark);
  return at >= 1 && at <= 3 && word.size() == at + 4 && word[0] != '0' &&
         std::ranges::count_if(word, is_digit) + 1 == std::ssize(word);
}

std::string_view take_word(std::string_view& text, bool commas_separate) {
  const auto is_gap = [&](char c) {
    return c == ' ' || c == '\n' || c == '\t' || (commas_separate && c == ',');
  };
  std::size_t begin = 0;
  while (begin < text.size() && is_gap(text[begin])) ++begin;
  std::size_t end = begin;
  while (end < text.size() && !is_gap(text[end])) ++end;
  const std::string_view word = text.substr(begin, end - begin);
  text.remove_prefix(end);
  return word;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

}  // namespace sharpwave
