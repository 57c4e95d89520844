#include "kernels/equations/burgers.hpp"

#include "equations/catalog.hpp"
#include "solver/describe.hpp"

namespace sharpwave {

CatalogEntry burgers_entry() {
  return {"burgers", "Burgers' equation", 2, {}, [](const EquationContext& context) {
            return describe_in<Burgers, 2>(context.grid.dimension);
          }};
}

}  // namespace sharpwave
