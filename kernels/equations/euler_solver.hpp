#pragma once

namespace sharpwave {

enum class EulerSolver { roe, hlle, hllc };

}  // namespace sharpwave
