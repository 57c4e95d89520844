#pragma once

namespace sharpwave {

/// The wave limiters of the classic scheme.
enum class Limiter { minmod, van_leer, mc, superbee };

}  // namespace sharpwave
