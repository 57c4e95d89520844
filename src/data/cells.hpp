// The lines of a text table, and the cells of a line.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sharpwave {

using Cells = std::vector<std::string_view>;

struct Line {
  std::string_view text;
  int number = 0;

  bool is_blank() const { return text.find_first_not_of(" \t,;\"") == std::string_view::npos; }
  bool is_comment() const;
};

/// Puts a row whose quoted note has several lines on one.
void join_quoted_lines(std::string& text);

/// A blank as the separator stands for any run of blanks and tabs. Quotes around a cell, empty
/// cells at the end and a comment after them are left out.
void split(std::string_view line, char separator, Cells& cells);
Cells split(std::string_view line, char separator);

/// The one that makes the most regular table of values of these lines.
char find_separator(const std::vector<Line>& lines);

enum class CellKind { text, number, moment };

/// A number may still turn out to be ambiguous, as 1,234.5 is.
CellKind kind_of(std::string_view cell);
/// Whether it begins like a number and is none, as "1 250" and "4.2 m" do.
bool is_garbled(std::string_view cell);
/// Whether it is empty, or says "NA" or the like.
bool is_missing(std::string_view cell);
int count_values(const Cells& cells);

}  // namespace sharpwave
