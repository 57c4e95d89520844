// Choices that a kernel is either compiled for, or reads at run time. One source serves both.
#pragma once

#include "kernels/numbers/portability.hpp"

namespace sharpwave {

/// Takes the place of a member's type, and makes its value known to the compiler.
template <auto Value>
struct Fixed {
  SHARPWAVE_INLINE constexpr operator decltype(Value)() const { return Value; }
};

/// The same for a flag that arrives with each launch.
enum class Fact { no, yes, open };

template <Fact Known>
SHARPWAVE_INLINE constexpr bool holds(bool flag) {
  return Known == Fact::open ? flag : Known == Fact::yes;
}

}  // namespace sharpwave
