// This must not compile for a GPU: the flux calls a function that only the host has.
#include "kernels/equations/burgers.hpp"
#include "modules/describe.hpp"

double only_on_the_host() { return 1.0; }

struct Forgetful : sharpwave::Burgers<1> {
  template <class Real>
  SHARPWAVE_INLINE sharpwave::Vec<Real, 1> flux(const Side<Real>& side) const {
    return only_on_the_host() * side.q;
  }
};

sharpwave::Model forgetful() { return sharpwave::describe(Forgetful{}); }
