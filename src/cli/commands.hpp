// The commands of the program. Each returns the exit code, or throws.
#pragma once

#include <string>

#include "cli/exit_code.hpp"
#include "problem/problem.hpp"

namespace sharpwave {

/// What the command line said.
struct Arguments {
  std::string file;
  Names overrides;
  std::string out;
  bool json = false;
  bool no_output = false;
  bool overwrite = false;
  bool restart = false;
  std::string checkpoint_every;
  std::string max_wall_time;
  Names grids;
  Names schemes;
  std::string reference;
  bool csv = false;
  bool shrink_step = false;
  std::string format;
  Names files;
  Names threads;
  bool tune = false;
  Names passed_on;
  std::string program;
};

int run_command(const Arguments& arguments, const Catalog& catalog);
int check_command(const Arguments& arguments, const Catalog& catalog);
int compile_command(const Arguments& arguments, const Catalog& catalog);
int converge_command(const Arguments& arguments, const Catalog& catalog);
int verify_command(const Arguments& arguments, const Catalog& catalog);
int bench_command(const Arguments& arguments, const Catalog& catalog);
int export_command(const Arguments& arguments, const Catalog& catalog);
int plot_command(const Arguments& arguments, const Catalog& catalog);
int list_command(const Arguments& arguments, const Catalog& catalog);
int info_command(const Arguments& arguments, const Catalog& catalog);

}  // namespace sharpwave
