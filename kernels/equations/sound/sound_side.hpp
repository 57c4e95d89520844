#pragma once

namespace sharpwave {

/// The two values of a driven mirror, and the further bit of its `given`.
struct SoundSide {
  enum { pressure, velocity, gives_pressure };
};

}  // namespace sharpwave
