#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <iostream>

#include "base/version.hpp"
#include "cli/commands.hpp"

namespace sharpwave {
namespace {

using Command = int (*)(const Arguments&, const Catalog&);

class Parser {
 public:
  Parser() {
    app_.set_version_flag("--version", std::string("sharpwave ") + version);
    app_.require_subcommand(0, 1);
    app_.footer(
        "Exit codes: 0 done, 2 bad input, 3 numerical failure, 4 file or resource failure.");
    add_run();
    add_problem(add("check", "Check a problem file without running it", check_command));
    add("list", "List the equations and the example problems", list_command);
    add("info", "Show how this program was built", info_command);
  }

  int execute(int argc, char** argv, const Catalog& catalog) {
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
    // Taken one by one, so that CLI11 does not split a TOML list at its commas.
    command
        ->add_option_function<std::string>(
            "--set", [this](const std::string& text) { arguments_.overrides.push_back(text); },
            "Override a key, as in --set 'grid.cells=[400,200]'")
        ->type_name("KEY=VALUE")
        ->trigger_on_parse();
    return command;
  }

  void add_run() {
    CLI::App* run = add_problem(add("run", "Solve a problem and write its frames", run_command));
    run->add_option("--out", arguments_.out, "The output folder (default: a new one under out/)")
        ->type_name("DIR");
    run->add_flag("--json", arguments_.json, "Print the summary as one JSON object");
    run->add_flag("--no-output", arguments_.no_output, "Write no files");
    run->add_flag("--overwrite", arguments_.overwrite, "Replace the frames that the folder holds");
  }

  CLI::App app_{"Sharpwave solves hyperbolic PDEs by high-order wave propagation."};
  Names names_;
  Arguments arguments_;
  Command command_ = nullptr;
};

int report(const std::string& message, ExitCode code) {
  std::cerr << "sharpwave: " << message << '\n';
  return code;
}

}  // namespace

int command_line(int argc, char** argv, const Catalog& catalog) {
  try {
    const int code = Parser().execute(argc, argv, catalog);
    return std::cout.flush() ? code : report("cannot write to standard output", resource_failure);
  } catch (const InputError& error) {
    return report(error.what(), bad_input);
  } catch (const NumericalError& error) {
    return report(error.what(), numerical_failure);
  } catch (const std::bad_alloc&) {
    return report("out of memory", resource_failure);
  } catch (const std::exception& error) {
    return report(error.what(), resource_failure);
  }
}

}  // namespace sharpwave
