// A number type that counts the arithmetic done with it.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <string_view>
#include <unordered_set>

namespace counting {

/// An operation is counted once for each set of operands, however often the source repeats it, and
/// not at all if it multiplies by 0 or 1. So the counts are of the work that the scheme needs.
struct Tally {
  std::unordered_set<std::size_t> seen;  // hashes of the work so far
  double operations = 0;                 // a multiply-add is two, and any other is one
};

inline Tally tally;

struct Counted {
  double value;

  Counted() = default;
  Counted(double number) : value(number) {}

  /// Inlined into a kernel at every operation, this would stall the compiler.
  [[gnu::noinline]] static Counted note(char operation, double result, double a, double b = 0,
                                        double c = 0) {
    const std::array key{static_cast<double>(operation), std::abs(a), std::abs(b), std::abs(c)};
    const std::size_t hash =
        std::hash<std::string_view>()({reinterpret_cast<const char*>(key.data()), sizeof key});
    if (tally.seen.insert(hash).second) tally.operations += operation == 'f' ? 2 : 1;
    return result;
  }

  static bool is_trivial(Counted a) { return a.value == 0 || std::abs(a.value) == 1; }

  friend Counted operator+(Counted a, Counted b) {
    if (a.value == 0 || b.value == 0) return a.value + b.value;
    return note((a.value < 0) == (b.value < 0) ? '+' : '-', a.value + b.value, a.value, b.value);
  }
  friend Counted operator*(Counted a, Counted b) {
    return is_trivial(a) || is_trivial(b) ? a.value * b.value
                                          : note('*', a.value * b.value, a.value, b.value);
  }
  friend Counted mul_add(Counted a, Counted b, Counted c) {
    if (is_trivial(a) || is_trivial(b) || c.value == 0) return a * b + c;
    return note('f', std::fma(a.value, b.value, c.value), a.value, b.value, c.value);
  }
  friend Counted operator/(Counted a, Counted b) {
    return note('/', a.value / b.value, a.value, b.value);
  }
  friend Counted sqrt(Counted a) { return note('r', std::sqrt(a.value), a.value); }
  friend Counted cbrt(Counted a) { return note('c', std::cbrt(a.value), a.value); }
  friend Counted max(Counted a, Counted b) {
    return note('>', std::fmax(a.value, b.value), a.value, b.value);
  }
  friend Counted min(Counted a, Counted b) {
    return note('<', std::fmin(a.value, b.value), a.value, b.value);
  }
  friend Counted rough_reciprocal(Counted a) {
    return note('~', 1 / std::fmax(a.value, 1e-300), a.value);
  }
  friend Counted abs(Counted a) { return std::abs(a.value); }
  friend Counted operator-(Counted a) { return -a.value; }
  friend Counted operator-(Counted a, Counted b) { return a + -b; }
  friend Counted& operator+=(Counted& a, Counted b) { return a = a + b; }
  friend Counted& operator*=(Counted& a, Counted b) { return a = a * b; }
  friend bool operator<(Counted a, Counted b) { return a.value < b.value; }
  friend bool operator>(Counted a, Counted b) { return b < a; }
  friend bool operator<=(Counted a, Counted b) { return a.value <= b.value; }
  friend bool operator>=(Counted a, Counted b) { return b <= a; }
  friend Counted select(bool which, Counted yes, Counted no) { return which ? yes : no; }
  friend void store(double* to, Counted a) { *to = a.value; }
  friend double largest_lane(Counted a) { return a.value; }
  friend double sum_of_lanes(Counted a) { return a.value; }
};

}  // namespace counting
