// One value of a field, for kernels that compute in double precision whichever way it is stored.
#pragma once

#include "kernels/numbers/number.hpp"

namespace sharpwave {

/// A float stands for datum + unit float. The unit is a power of two, where the equation allows.
struct Unit {
  double unit = 1;
  double datum = 0;

  SHARPWAVE_INLINE double widened(float stored) const { return datum + unit * stored; }
  SHARPWAVE_INLINE float narrowed(double value) const {
    return static_cast<float>((value - datum) / unit);
  }
};

class Entry {
 public:
  /// `unit` is null if `place` holds a double.
  SHARPWAVE_INLINE Entry(void* place, const Unit* unit) : place_(place), unit_(unit) {}

  /// The value that lies k places further on.
  SHARPWAVE_INLINE double operator[](std::int64_t k) const {
    return unit_ == nullptr ? static_cast<double*>(place_)[k]
                            : unit_->widened(static_cast<float*>(place_)[k]);
  }

  SHARPWAVE_INLINE operator double() const { return (*this)[0]; }

  /// The values from that place on, for each lane.
  template <class Real>
  SHARPWAVE_INLINE Real get(std::int64_t k = 0) const {
    if (unit_ == nullptr) return load<Real>(static_cast<double*>(place_) + k);
    double values[lanes<Real>];
    for (int n = 0; n < lanes<Real>; ++n) values[n] = (*this)[k + n];
    return load<Real>(values);
  }

  template <class Real>
  SHARPWAVE_INLINE void set(const Real& value) const {
    if (unit_ == nullptr) return store(static_cast<double*>(place_), value);
    double values[lanes<Real>];
    store(values, value);
    const Unit unit = *unit_;
    for (int n = 0; n < lanes<Real>; ++n) static_cast<float*>(place_)[n] = unit.narrowed(values[n]);
  }

 private:
  void* place_;
  const Unit* unit_;
};

}  // namespace sharpwave
