#pragma once

namespace sharpwave {

/// What scalar WENO is applied to: see docs/method.md.
enum class Reconstruction { component, characteristic, wave, balanced };

}  // namespace sharpwave
