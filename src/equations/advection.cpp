#include "kernels/equations/advection.hpp"

#include "equations/catalog.hpp"
#include "solver/describe.hpp"

namespace sharpwave {

CatalogEntry advection_entry() {
  return {"advection",
          "transport by a given velocity field",
          3,
          {},
          [](const EquationContext& context) {
            return describe_in<Advection, 3>(context.grid.dimension);
          }};
}

}  // namespace sharpwave
