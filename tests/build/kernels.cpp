// A kernel of each family, for compilers that only compile: scripts/check_compilers and check_hip.
#include "kernels/equations/gas/euler.hpp"
#include "kernels/equations/sound/acoustics.hpp"
#include "kernels/equations/sound/elasticity.hpp"
#include "kernels/equations/water/shallow_water_solvers.hpp"
#include "kernels/launch/formula_kernel.hpp"
#include "kernels/methods/method_for.hpp"
#include "modules/kernels_of.hpp"

namespace sharpwave {

template <Reconstruction Form, class Eq, class Weno>
auto with_weno(const Eq& equation, const Weno& weno) {
  return detail::kernels_of<NativeShape>(equation, weno_method<Eq, Form, false>(weno));
}

auto water() { return with_weno<Reconstruction::wave>(ShallowWaterFWave<2>{}, Weno5{}); }
auto sound() { return with_weno<Reconstruction::characteristic>(Acoustics<3>{}, Weno5{}); }

auto gas() {
  return with_weno<Reconstruction::characteristic>(Euler<1>{}, WenoOfOrder<7, true, false>());
}

auto gas_in_single() {
  using Gas = Euler<2>;
  using InFloats = Euler<2, EulerSolver, Scalar<SinglePack>>;
  auto method = weno_method<Gas, Reconstruction::characteristic, false>(HybridWeights<Weno5>{});
  return detail::kernels_of<SingleShape<InFloats, decltype(method)>, Fact::no, Fact::no, Fact::no>(
      Gas{}, InFloats{}, method);
}

auto rod() {
  using Rod = Elasticity<1>;
  return detail::kernels_of<NativeShape>(Rod{}, classic_method<Rod>(Limiter::superbee));
}

Pack functions(const Pack& a) {
  return maths::exp(a) + maths::log10(a) + maths::tan(a) + maths::erf(a) + maths::pow(a, a);
}

}  // namespace sharpwave
