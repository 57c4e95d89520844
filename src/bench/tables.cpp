#include "bench/tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>

#include "base/text.hpp"

namespace sharpwave {
namespace {

std::string case_columns(const std::string& name, const std::string& grid,
                         const std::string& precision, std::size_t name_width) {
  return fmt::format("{:<{}}  {:<15}  {:<9}", name, name_width, grid, precision);
}

std::string case_columns(const Json& row, std::size_t name_width) {
  return case_columns(row["name"],
                      fmt::format("{}", fmt::join(row["grid"].get<std::vector<int>>(), " x ")),
                      row["precision"], name_width);
}

/// Three or four digits, with no exponent.
std::string rounded(double value) {
  const int decimals = value > 0 ? 2 - static_cast<int>(std::floor(std::log10(value))) : 0;
  return fmt::format("{:.{}f}", value, std::max(decimals, 0));
}

std::string percent(const Json& share) {
  return share.is_null() ? "-" : fmt::format("{:.0f}%", 100 * share.get<double>());
}

int workers_in(const Json& row) { return row["threads"].get<int>() * row["ranks"].get<int>(); }

/// The rows of each case, by their workers. The cases keep their order.
template <class Rows>
auto by_case(Rows& rows) {
  std::vector<std::map<int, Rows*>> cases;
  Names keys;
  for (Rows& row : rows) {
    const std::string key = case_columns(row, 0);
    if (index_of(keys, key) < 0) keys.push_back(key);
    cases.resize(keys.size());
    cases[index_of(keys, key)][workers_in(row)] = &row;
  }
  return cases;
}

}  // namespace

std::string rates_header(const Json& machine, std::size_t name_width) {
  const auto giga = [](const Json& rate) { return rounded(rate.get<double>() / 1e9); };
  return machine_lines(machine) +
         fmt::format("Measured peaks: {} GB/s; {} GFLOP/s in double precision and {} in single\n\n",
                     giga(machine["bytes_per_second"]), giga(machine["flops"]["double"]),
                     giga(machine["flops"]["single"])) +
         fmt::format("{}  {:<29}  {:>8}  {}\n", case_columns("", "", "", name_width),
                     "million cell-stages a second", "ms for", "share of peak") +
         fmt::format("{}  {:>8}  {:<19}  {:>8}  {:>6} {:>6}  scheme\n",
                     case_columns("case", "grid", "precision", name_width), "median", "range",
                     "a step", "bytes", "flops");
}

std::string rates_line(const Json& row, std::size_t name_width) {
  const auto mega = [&](const char* key) { return rounded(row[key].get<double>() / 1e6); };
  std::string remarks = row["scheme"];
  if (row["tuning"] != "usual") remarks += ", tuned";
  return fmt::format("{}  {:>8}  {:<19}  {:>8}  {:>6} {:>6}  {}\n", case_columns(row, name_width),
                     mega("cell_stages_per_second"), mega("slowest") + " to " + mega("fastest"),
                     rounded(1e3 * row["seconds_per_step"].get<double>()),
                     percent(row["share_of_bandwidth"]), percent(row["share_of_flops"]), remarks);
}

void add_scaling(Json& rows) {
  for (const auto& one : by_case(rows)) {
    const auto [fewest, first] = *one.begin();
    const double base = (*first)["cell_stages_per_second"];
    for (const auto& [workers, row] : one) {
      const double speedup = (*row)["cell_stages_per_second"].get<double>() / base;
      (*row)["speedup"] = speedup;
      (*row)["efficiency"] = speedup * fewest / workers;
    }
  }
}

std::string scaling_table(const Json& rows, std::size_t name_width) {
  std::set<int> counts;
  bool by_ranks = false;
  for (const Json& row : rows) {
    counts.insert(workers_in(row));
    by_ranks = by_ranks || row["ranks"] > 1;
  }
  if (counts.size() < 2) return "";
  const int each = by_ranks ? rows[0]["threads"].get<int>() : 1;
  std::string text = fmt::format("\nSpeed-up and efficiency, by the number of {}\n{}",
                                 by_ranks ? "ranks" : "threads",
                                 case_columns("case", "grid", "precision", name_width));
  for (const int count : counts) text += fmt::format("  {:>12}", count / each);
  for (const auto& one : by_case(rows)) {
    text += '\n' + case_columns(*one.begin()->second, name_width);
    for (const int count : counts) {
      const Json* row = one.contains(count) ? one.at(count) : nullptr;
      text += row == nullptr ? fmt::format("  {:>12}", "-")
                             : fmt::format("  {:>7.2f} {:>4}", (*row)["speedup"].get<double>(),
                                           percent((*row)["efficiency"]));
    }
  }
  return text + '\n';
}

}  // namespace sharpwave
