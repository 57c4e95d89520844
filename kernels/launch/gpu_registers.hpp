// What a GPU's thread keeps in its registers from one row to the next. There it costs no address
// and no wait, but too much would leave no room for a face. The limits are from timings on Hopper.
#pragma once

#include "kernels/launch/scratch.hpp"

namespace sharpwave {

template <class Eq, class Method, class Real>
struct InRegisters {
  static constexpr int cell_bytes = sizeof(FaceVec<Eq, Real>);
  static constexpr int record_bytes = sizeof(typename MethodRows<Eq, Method, Real, 1>::Record);
  static constexpr int depth = depth_of<Method>;
  static constexpr int width = 2 * Method::reach;

  /// The records of a march.
  static constexpr bool records = depth == 1 || depth * record_bytes <= 200;
  /// The cells of its stencil: all of them, or the foremost, which comes from afar.
  static constexpr bool stencil = is_single<Real> && depth == 1 && width * cell_bytes <= 120;
  static constexpr int cells = stencil ? width : (records && cell_bytes <= 24 ? 1 : 0);
  /// The cell to be updated, if the march has not brought all its variables into the cache.
  static constexpr bool own_cell = is_single<Real> && Eq::dimension > 1 && Eq::idle_variables > 0;
  /// Its change along z, from the time that the faces in x are begun.
  static constexpr bool change_in_z = is_single<Real> && Eq::dimension == 3;

  /// A light kernel gains more from a fifth team on each multiprocessor than from registers.
  static constexpr bool is_light = is_single<Real> && records && width <= 6 && cell_bytes <= 16;
  static constexpr int count = is_hopper && is_light ? 96 : usual_registers;
};

/// The shape of an untuned kernel in single precision.
template <class Eq, class Method>
#ifdef SHARPWAVE_GPU
using SingleShape = GpuShapeOf<Single, 128, InRegisters<Eq, Method, Single>::count>;
#else
using SingleShape = CpuShapeOf<SinglePack>;
#endif

}  // namespace sharpwave
