// The arguments of a Riemann solver, in memory that it cannot overrun unnoticed.
#pragma once

#include <cstddef>
#include <string>

namespace sharpwave {

std::size_t page_bytes();

/// Memory that ends where a wide stretch of forbidden addresses begins.
class GuardedMemory {
 public:
  explicit GuardedMemory(std::size_t bytes);
  ~GuardedMemory();
  GuardedMemory(const GuardedMemory&) = delete;
  GuardedMemory& operator=(const GuardedMemory&) = delete;

  template <class T>
  T* last(int count) const {
    return reinterpret_cast<T*>(end_) - count;
  }
  bool guards(const void* address) const;

 private:
  std::size_t bytes_;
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

  explicit RiemannRow(const RowSizes& counts);

  /// Moves the arrays so that each ends at its guard, and clears the results, since some routines
  /// skip the entries that are zero.
  void start(int count);

  /// The array whose guard holds an address, by its name in Clawpack; empty if there is none.
  std::string overrun_array(const void* address) const;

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
  GuardedMemory integers_, q_, aux_, waves_, speeds_, left_going_, right_going_;
};

}  // namespace sharpwave
