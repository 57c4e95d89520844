#include <iostream>

#include "base/world.hpp"
#include "cli/commands.hpp"
#include "io/export.hpp"

namespace sharpwave {

int export_command(const Arguments& arguments, const Catalog& /*catalog*/) {
  const Names formats{"clawpack", "pyclaw-hdf5"};
  const int format = index_ignoring_case(formats, arguments.format);
  if (format < 0)
    throw InputError("--format: unknown format '" + arguments.format + "'; " +
                     suggest(arguments.format, formats));
  if (world::size() > 1) throw InputError("export runs on one rank; start it without mpirun");
  const Path folder =
      arguments.out.empty() ? Path(arguments.file) / formats[format] : Path(arguments.out);
  const int frames =
      export_run(arguments.file, static_cast<ExportFormat>(format), folder, arguments.overwrite);
  std::cout << "Wrote " << frames << " frames to " << folder.string() << '\n';
  return done;
}

}  // namespace sharpwave
