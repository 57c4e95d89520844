// The arguments of a Riemann solver, in memory that it cannot overrun unnoticed.
#pragma once

#include <cstdint>
#include <memory>

namespace sharpwave {

/// New pages of zeros, for as long as the pointer lives. The arguments are those of mmap.
std::shared_ptr<char> map_pages(std::size_t bytes, int protection, int sharing);

inline bool lies_in(const void* place, const void* start, std::size_t bytes) {
  return reinterpret_cast<std::uintptr_t>(place) - reinterpret_cast<std::uintptr_t>(start) < bytes;
}

/// Memory that ends where a wide stretch of forbidden addresses begins.
class GuardedMemory {
 public:
  explicit GuardedMemory(std::size_t bytes);

  template <class T>
  T* last(int count) const {
    return reinterpret_cast<T*>(end_) - count;
  }
  bool guards(const void* address) const { return lies_in(address, end_, guard_bytes); }

 private:
  /// Wider than the largest array, so that no wrong stride leaps over it.
  static constexpr std::size_t guard_bytes = 1U << 20U;
  std::shared_ptr<char> pages_;
  char* end_;
};

struct RowSizes {
  int variables;
  int waves;
  int materials;
};

/// A row of states, and the solutions of the Riemann problems between them. Problem i lies between
/// states i - 1 and i, so entry 0 of each result means nothing. The component runs fastest.
class RiemannRow {
 public:
  /// Routines often have work arrays of a fixed size, so a row has no more states than this.
  static constexpr int max_states = 100;
  /// Fewer would leave Clawpack's interior, between its ghost cells, empty.
  static constexpr int min_states = 5;

  explicit RiemannRow(const RowSizes& counts) : sizes(counts) {}

  /// Moves the arrays so that each ends at its guard, and clears the results, since some routines
  /// skip the entries that are zero.
  void start(int count);

  /// The array whose guard holds an address, by its name in Clawpack; null if there is none.
  const char* overrun_array(const void* address) const;

  /// Room for the integer arguments, which a routine of another kind may take for arrays.
  int* integers(int count) const { return integers_.last<int>(count); }

  const RowSizes sizes;
  int states = 0;
  double* q = nullptr;
  double* aux = nullptr;
  double* waves = nullptr;
  double* speeds = nullptr;
  double* left_going = nullptr;
  double* right_going = nullptr;

 private:
  struct Array {
    const char* name;  // in Clawpack
    using Member = double* RiemannRow::*;
    Member values;
    int components;
    bool is_result;
    GuardedMemory memory{sizeof(double) * max_states * components};
  };

  GuardedMemory integers_{0};
  const Array arrays_[6] = {{"q", &RiemannRow::q, sizes.variables, false},
                            {"aux", &RiemannRow::aux, sizes.materials, false},
                            {"wave", &RiemannRow::waves, sizes.waves* sizes.variables, true},
                            {"s", &RiemannRow::speeds, sizes.waves, true},
                            {"amdq", &RiemannRow::left_going, sizes.variables, true},
                            {"apdq", &RiemannRow::right_going, sizes.variables, true}};
};

}  // namespace sharpwave
