#include "clawpack/routine.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>

namespace sharpwave {
namespace {

std::mutex one_at_a_time;
std::shared_ptr<const std::vector<Constants>> constants_in_place;

/// Fortran takes all by reference. A routine that wants more arguments than it should finds null
/// pointers, and crashes at once.
template <class... Pointer>
void call_fortran(void* function, Pointer*... arguments) {
  using Spare = void*;
  reinterpret_cast<void (*)(Pointer * ..., Spare, Spare, Spare, Spare, Spare)>(function)(
      arguments..., nullptr, nullptr, nullptr, nullptr, nullptr);
}

/// Left and right arrays are the same, as in classic Clawpack, so a routine may read either.
template <class... Direction>
void call_on_row(void* function, const RiemannRow& row, Direction*... direction) {
  constexpr int ghosts = 2;
  const int interior = row.states - 2 * ghosts;
  const int values[] = {interior, row.sizes.variables, row.sizes.waves, row.sizes.materials, ghosts,
                        interior};
  int* const n = row.integers(6);
  std::copy_n(values, 6, n);
  call_fortran(function, direction..., n, n + 1, n + 2, n + 3, n + 4, n + 5, row.q, row.q, row.aux,
               row.aux, row.waves, row.speeds, row.left_going, row.right_going);
}

template <class... Direction>
void call_on_points(void* function, const RiemannRow& row, Direction*... direction) {
  const auto [variables, waves, materials] = row.sizes;
  const int values[] = {variables, materials, waves};
  int* const n = row.integers(3);
  std::copy_n(values, 3, n);
  for (int i = 1; i < row.states; ++i) {
    call_fortran(function, direction..., n, n + 1, n + 2, row.q + (i - 1) * variables,
                 row.q + i * variables, row.aux + (i - 1) * materials, row.aux + i * materials,
                 row.waves + i * waves * variables, row.speeds + i * waves,
                 row.left_going + i * variables, row.right_going + i * variables);
  }
}

void call_by_interface(const Routine& routine, int axis, const RiemannRow& row) {
  const auto call = [&](auto... direction) {
    if (routine.interface.is_pointwise) return call_on_points(routine.function, row, direction...);
    call_on_row(routine.function, row, direction...);
  };
  int* const direction = row.integers(7);
  *direction = axis + 1;
  if (routine.interface.dimension == 1) return call();
  call(direction);
}

}  // namespace

std::string describe_other_interface(const Interface& found, const Interface& expected) {
  return fmt::format(
      "the routine has the arguments of {}, not of {}; {}", found.name(), expected.name(),
      found.dimension != expected.dimension
          ? fmt::format("it is for {}D grids", found.dimension)
          : "a routine is called pointwise if, and only if, its name ends in _ptwise");
}

pid_t fork_between_calls() {
  const std::lock_guard lock(one_at_a_time);
  return fork();
}

void Routine::set_constants() const {
  if (constants_in_place != constants) {
    std::vector<Global*> given;
    for (const Constants& values : *constants) given.push_back(values.global);
    library->watch(given);
    constants_in_place = constants;
  }
  for (const Constants& values : *constants)
    std::ranges::copy(values.bytes, values.global->address);
}

std::optional<Failure> Routine::solve(int axis, RiemannRow& row) const {
  const std::lock_guard lock(one_at_a_time);
  set_constants();
  const auto work = [&] { call_by_interface(*this, axis, row); };
  std::optional<Failure> failure = call_safely(std::cref(work));
  if (const char* array = failure ? row.overrun_array(failure->address) : nullptr)
    return Failure{Failure::Kind::overrun, fmt::format("runs past the end of its array {}", array)};
  const auto unset = library->read_while_unset();
  if (unset.empty()) return failure;
  return Failure{Failure::Kind::unset,
                 describe_unset(unset) + (failure ? ". It then " + failure->text : ""), nullptr,
                 failure && failure->may_hold_locks};
}

}  // namespace sharpwave
