#pragma once

namespace sharpwave {

/// The wave limiters of the classic scheme. `transmission` is MC, on sound that is carried through
/// every change of material: see kernels/equations/sound/classic_sound.hpp.
enum class Limiter { minmod, van_leer, mc, superbee, transmission };

}  // namespace sharpwave
