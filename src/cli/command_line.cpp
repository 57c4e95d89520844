#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <csignal>
#include <fstream>
#include <iostream>
#include <iterator>
#include <mutex>
#include <set>

#include "base/notice.hpp"
#include "base/version.hpp"
#include "base/world.hpp"
#include "cli/commands.hpp"
#include "run/query.hpp"

namespace sharpwave {
namespace {

using Command = int (*)(const Arguments&, const Catalog&);

class Parser {
 public:
  Parser() {
    app_.set_version_flag("--version", std::string("sharpwave ") + version);
    app_.require_subcommand(0, 1);
    app_.footer(
        "Exit codes: 0 done, 2 bad input, 3 numerical failure, 4 file or resource failure,\n5 "
        "stopped before the end.");
    add_run();
    add_converge();
    add_export();
    add("plot", "Draw a run, a study or a benchmark (see plot --help)", plot_command);
    add_problem(add("check", "Check a problem file without running it", check_command));
    add_problem(
        add("compile", "Compile the kernels of a problem ahead of its run", compile_command));
    add("verify", "Check that this build is right on this machine", verify_command)
        ->add_flag("--json", arguments_.json, "Print one JSON object");
    add_bench();
    add("list", "List the equations and the example problems", list_command);
    add("info", "Show how this program was built", info_command);
  }

  int execute(int argc, char** argv, const Catalog& catalog) {
    arguments_.program = argv[0];
    if (argc > 1 && std::string(argv[1]) == "plot") {  // which reads its own options
      arguments_.passed_on.assign(argv + 2, argv + argc);
      return plot_command(arguments_, catalog);
    }
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {  // --help or --version
      return app_.exit(request);
    } catch (const CLI::ParseError& error) {
      if (app_.get_subcommands().empty() && argc > 1 && argv[1][0] != '-') {
        throw InputError("unknown command '" + std::string(argv[1]) + "'; " +
                         suggest(argv[1], names_));
      }
      throw InputError(std::string(error.what()) + "; see --help");
    }
    if (command_ != nullptr) return command_(arguments_, catalog);
    std::cerr << app_.help();
    return bad_input;
  }

 private:
  CLI::App* add(const std::string& name, const std::string& summary, Command command) {
    names_.push_back(name);
    return app_.add_subcommand(name, summary)->callback([this, command] { command_ = command; });
  }

  CLI::App* add_problem(CLI::App* command) {
    command->add_option("FILE", arguments_.file, "The problem file (TOML)")->required();
    return add_overrides(command);
  }

  CLI::App* add_overrides(CLI::App* command) {
    // Taken one by one, so that CLI11 does not split a TOML list at its commas.
    command
        ->add_option_function<std::string>(
            "--set", [this](const std::string& text) { arguments_.overrides.push_back(text); },
            "Override a key, as in --set 'grid.cells=[400,200]'")
        ->type_name("KEY=VALUE")
        ->trigger_on_parse();
    return command;
  }

  /// An option whose values are one word, with commas between them.
  static CLI::Option* add_list(CLI::App* command, const char* name, Names& list, const char* help) {
    return command->add_option(name, list, help)
        ->type_name("LIST")
        ->delimiter(',')
        ->allow_extra_args(false);
  }

  void add_run() {
    CLI::App* run = add_problem(add("run", "Solve a problem and write its frames", run_command));
    run->add_option("--out", arguments_.out, "The output folder (default: a new one under out/)")
        ->type_name("DIR");
    run->add_flag("--json", arguments_.json, "Print the summary as one JSON object");
    auto* no_output = run->add_flag("--no-output", arguments_.no_output, "Write no files");
    auto* overwrite = run->add_flag("--overwrite", arguments_.overwrite,
                                    "Replace the frames that the folder holds");
    run->add_flag("--restart", arguments_.restart,
                  "Continue from the folder's newest frame or checkpoint")
        ->excludes(overwrite, no_output);
    run->add_option("--checkpoint-every", arguments_.checkpoint_every,
                    "Save the state this often: 90, 90s, 30m, 2h or 1:30:00")
        ->type_name("TIME")
        ->excludes(no_output);
    run->add_option("--max-wall-time", arguments_.max_wall_time,
                    "Save the state and stop after this long")
        ->type_name("TIME");
  }

  void add_converge() {
    CLI::App* study = add_problem(
        add("converge", "Measure errors and orders on a list of grids", converge_command));
    add_list(study, "--cells", arguments_.grids, "The grids, as in 200,400,800 or 40x20,80x40")
        ->required();
    study->add_option(
        "--reference", arguments_.reference,
        "exact (default if the file has [exact]), successive, a finer grid, or a frame's file");
    add_list(study, "--schemes", arguments_.schemes,
             "Schemes to compare, as in wave,component,van_leer");
    study->add_flag("--shrink-step", arguments_.shrink_step,
                    "Shrink the step so that the time error falls at the spatial order");
    auto* json = study->add_flag("--json", arguments_.json, "Print one JSON object");
    study->add_flag("--csv", arguments_.csv, "Print CSV")->excludes(json);
    study->add_option("--out", arguments_.out, "Also keep study.json and study.csv here, for plot")
        ->type_name("DIR");
    study->add_flag("--overwrite", arguments_.overwrite, "Replace the study that the folder holds");
  }

  void add_bench() {
    CLI::App* bench = add_overrides(add("bench", "Measure the speed of stepping", bench_command));
    bench->add_option("FILE", arguments_.files, "Problem files (default: the standard cases)");
    add_list(bench, "--threads", arguments_.threads, "Numbers of threads to compare, as in 1,2,4");
    bench->add_flag("--tune", arguments_.tune,
                    "First find the fastest kernels for this device, and keep them for later runs");
    bench->add_flag("--json", arguments_.json, "Print one JSON object, which plot draws");
  }

  void add_export() {
    CLI::App* convert =
        add("export", "Write a run's frames as NetCDF, or for Clawpack or PyClaw", export_command);
    convert->add_option("DIR", arguments_.file, "The run's folder")->required();
    convert->add_option("--format", arguments_.format, "netcdf, clawpack (ASCII) or pyclaw-hdf5")
        ->required();
    convert
        ->add_option("--out", arguments_.out,
                     "The folder to write (default: DIR/FORMAT), or for netcdf a file FILE.nc "
                     "(default: DIR/frames.nc)")
        ->type_name("DIR");
    convert->add_flag("--overwrite", arguments_.overwrite, "Replace the frames that it holds");
  }

  CLI::App app_{"Sharpwave solves hyperbolic PDEs by high-order wave propagation."};
  Names names_;
  Arguments arguments_;
  Command command_ = nullptr;
};

/// Each only once: a file may be read several times.
void print_notice(const std::string& text) {
  static std::mutex mutex;
  static std::set<std::string> printed;
  const std::lock_guard lock(mutex);
  if (printed.insert(text).second) std::cerr << "sharpwave: " + text + "\n";
}

/// Of several ranks, the first speaks for all.
void silence_other_ranks() {
  if (world::is_root()) return;
  static std::ofstream& nowhere = *new std::ofstream("/dev/null");  // must outlast the last flush
  std::cout.rdbuf(nowhere.rdbuf());
  std::cerr.rdbuf(nowhere.rdbuf());
}

}  // namespace

int command_line(int argc, char** argv, const Catalog& catalog) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file-size limit is then a failed write like any other
  std::optional<world::Session> session;
  return exit_code_of([&] {
    if (argc > 1 && std::string(argv[1]) == "_query") {  // from `plot`, and so with no MPI
      std::ios::sync_with_stdio(false);
      std::cout << answer_query({argv + 2, argv + argc},
                                std::string(std::istreambuf_iterator(std::cin), {}));
      return static_cast<int>(done);
    }
    session.emplace();
    silence_other_ranks();
    set_notice_receiver(print_notice);
    world::require_same(join(Names(argv + 1, argv + argc), "\n"), "arguments");
    return Parser().execute(argc, argv, catalog);
  });
}

}  // namespace sharpwave
