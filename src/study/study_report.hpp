// A study as a table, as CSV and as JSON.
#pragma once

#include <string>

#include "study/study.hpp"

namespace sharpwave {

std::string table_header(const StudyResult& result);
std::string table_lines(const StudyRow& row);
/// What the limits that the table names mean; empty if it names none.
std::string table_advice(const StudyResult& result);

std::string csv_header();
std::string csv_lines(const StudyRow& row);

std::string to_json(const StudyResult& result);

}  // namespace sharpwave
