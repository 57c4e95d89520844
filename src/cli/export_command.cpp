#include <iostream>

#include "base/world.hpp"
#include "cli/commands.hpp"
#include "io/export.hpp"

namespace sharpwave {

int export_command(const Arguments& arguments, const Catalog& /*catalog*/) {
  const Names formats{"clawpack", "pyclaw-hdf5", "netcdf"};
  const int format = index_ignoring_case(formats, arguments.format);
  if (format < 0)
    throw InputError("--format: unknown format '" + arguments.format + "'; " +
                     suggest(arguments.format, formats));
  if (world::size() > 1) throw InputError("export runs on one rank; start it without mpirun");
  const Path run = arguments.file;
  const bool is_netcdf = formats[format] == "netcdf";
  Path out = !arguments.out.empty() ? Path(arguments.out) : is_netcdf ? run : run / formats[format];
  if (is_netcdf && (!out.has_extension() || std::filesystem::is_directory(out))) out /= "frames.nc";
  const int frames =
      is_netcdf ? export_netcdf(run, out, arguments.overwrite)
                : export_run(run, static_cast<ExportFormat>(format), out, arguments.overwrite);
  std::cout << "Wrote " << frames << " frames to " << out.string() << '\n';
  return done;
}

}  // namespace sharpwave
