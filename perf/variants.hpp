// The problems in cases/, and the changes to them whose cost is measured.
#pragma once

#include <string>
#include <vector>

#include "build_paths.hpp"
#include "equations/catalog.hpp"
#include "input/read_problem.hpp"

namespace sharpwave {

inline Problem read_case(const std::string& name, Names overrides) {
  overrides.emplace_back("time.end=1e6");
  return read_problem(SHARPWAVE_SOURCE_DIR "/perf/cases/" + name + ".toml", built_in_equations(),
                      overrides);
}

struct Variant {
  std::string of_case;
  std::string name;
  Names overrides;
};

inline std::vector<Variant> all_variants() {
  std::vector<Variant> all;
  for (const char* name : {"shallow_water", "acoustics_2d", "bathymetry", "acoustics_1d",
                           "stegotons", "euler_2d", "acoustics_3d"}) {
    for (const std::string& form : reconstruction_names)
      all.push_back({name, form, {"scheme.reconstruction=" + form}});
  }
  const auto add_square = [&](const std::string& prefix, const std::string& width) {
    all.push_back({"shallow_water", prefix + width, {"grid.cells=[" + width + "," + width + "]"}});
  };
  for (const char* width : {"256", "257", "512", "1021", "1024", "2048", "4093", "4096"})
    add_square("width_", width);
  all.push_back({"euler_2d", "multidimensional", {"scheme.multidimensional=true"}});
  all.push_back(
      {"euler_2d", "in_3d", {"grid={lower=[-1,-1,-1], upper=[1,1,1], cells=[96,96,96]}"}});
  for (const std::string order : {"7", "9"})
    all.push_back({"shallow_water", "order_" + order, {"scheme.order=" + order}});
  // The tails of these pulses run through the subnormal numbers to zero.
  all.push_back({"shallow_water",
                 "quiet",
                 {"initial={sampling='center', h=1, hu='0.1 * exp(-900 * (x^2 + y^2))'}"}});
  all.push_back(
      {"acoustics_2d", "quiet", {"initial={sampling='center', p='exp(-900 * (x^2 + y^2))'}"}});
  for (const std::string cells : {"100", "400", "1600"})
    all.push_back({"acoustics_1d", "cells_" + cells, {"grid.cells=[" + cells + "]"}});
  for (const char* width : {"16", "32", "64"}) add_square("small_", width);
  return all;
}

}  // namespace sharpwave
