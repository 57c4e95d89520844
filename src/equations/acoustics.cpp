#include "kernels/equations/acoustics.hpp"

#include "equations/catalog.hpp"
#include "solver/describe.hpp"

namespace sharpwave {

CatalogEntry acoustics_entry() {
  return {"acoustics", "sound in a varying medium", 3, {}, [](const EquationContext& context) {
            return describe_in<Acoustics, 3>(context.grid.dimension);
          }};
}

}  // namespace sharpwave
