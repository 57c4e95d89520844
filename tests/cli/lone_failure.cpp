// The program, with an equation that fails on the last rank alone while the others go on.
#include "base/world.hpp"
#include "cli/command_line.hpp"
#include "equations/catalog.hpp"

int main(int argc, char** argv) {
  using namespace sharpwave;
  Catalog catalog = named_equations();
  for (CatalogEntry& entry : catalog) {
    entry.make = [make = entry.make](const EquationContext& context) {
      if (world::rank() == world::size() - 1) throw std::bad_alloc();
      return make(context);
    };
  }
  return command_line(argc, argv, catalog);
}
