// The two ways in which kernels are launched. Both hide the execution policy, and name the kernel
// for profilers.
#pragma once

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <cmath>
#include <string>

#include "kernels/grid/field.hpp"
#include "kernels/launch/occupancy.hpp"
#include "kernels/launch/tiling.hpp"

namespace sharpwave {

using Device = Kokkos::DefaultExecutionSpace;
constexpr bool device_is_host = std::is_same_v<Device::memory_space, Kokkos::HostSpace>;

/// Has a GPU take a kernel as a plain argument. Through constant memory, each launch would wait for
/// the one before.
template <class Policy>
auto light(const Policy& policy) {
#ifdef SHARPWAVE_GPU
  return Kokkos::Experimental::require(policy,
                                       Kokkos::Experimental::WorkItemProperty::HintLightWeight);
#else
  return policy;
#endif
}

/// Waking other CPU threads costs more than this many light work items.
constexpr Offset few_items = 256;

/// Calls body(n) for n from 0 to count - 1, in any order.
template <class Body>
void for_each(const std::string& name, Offset count, const Body& body) {
  if constexpr (device_is_host) {
    if (count <= few_items) {
      for (Offset n = 0; n < count; ++n) body(n);
      return;
    }
  }
  Kokkos::parallel_for(
      name, light(Kokkos::RangePolicy<Device, Kokkos::IndexType<Offset>>(0, count)), body);
}

/// Reduces what body(n, partial...) gives. A result is a number to add to, or a Kokkos reducer.
template <class Body, class... Results>
void reduce_each(const std::string& name, Offset count, const Body& body, Results&&... results) {
  Kokkos::parallel_reduce(name, Kokkos::RangePolicy<Device, Kokkos::IndexType<Offset>>(0, count),
                          body, std::forward<Results>(results)...);
}

/// The sum of what body(n, sum) adds. Its last bits depend on the threads.
template <class Body>
double sum_each(const std::string& name, Offset count, const Body& body) {
  double sum = 0;
  reduce_each(name, count, body, sum);
  return sum;
}

using TeamMember = Kokkos::TeamPolicy<Device>::member_type;

/// The threads that work on one tile at a time.
template <class Shape>
struct Team {
  static constexpr bool alone = Shape::team_size == 1;
  int number;
  int count;
  const TeamMember* member;  // null if the team was not launched through Kokkos
  double* shared;

  SHARPWAVE_INLINE int rank() const { return alone ? 0 : member->team_rank(); }
  SHARPWAVE_INLINE int size() const { return alone ? 1 : member->team_size(); }

  SHARPWAVE_INLINE void barrier() const {
#ifdef __CUDA_ARCH__
    if constexpr (!alone) __syncthreads();  // Kokkos would first ask what kind of team this is
#else
    if constexpr (!alone) member->team_barrier();
#endif
  }

  /// Calls body(i) for each thread that the shape has. Each i is always the same thread's.
  template <class Body>
  SHARPWAVE_INLINE void for_all_lanes(const Body& body) const {
#ifdef SHARPWAVE_GPU
    body(rank());
#else
    for (int i = rank(); i < Shape::team_size; i += size()) body(i);  // a test's team has fewer
#endif
  }

  template <class Body>
  SHARPWAVE_INLINE void for_lanes(int lanes, const Body& body) const {
    for_all_lanes([&](int i) {
      if (i < lanes) body(i);
    });
  }

  /// Has a few threads call take(), and one of them with the largest of all threads' values.
  template <class T, class Take>
  SHARPWAVE_INLINE void offer_largest(T value, const Take& take) const {
#ifdef __CUDA_ARCH__
    constexpr int group = 32;  // a warp needs no barrier
    SHARPWAVE_UNROLL
    for (int apart = group / 2; apart > 0; apart /= 2)
      value = ::max(value, __shfl_xor_sync(~0U, value, apart));
#else
    constexpr int group = Shape::team_size;
    if constexpr (!alone) member->team_reduce(Kokkos::Max<T>(value));
#endif
    if (rank() % group == 0) take(value);
  }
};

/// What each lane keeps from one `for_lanes` to the next. On a GPU it is in the thread's registers.
template <class T, class Shape>
class OfLanes {
#ifdef SHARPWAVE_GPU
  static constexpr int count = 1;
#else
  static constexpr int count = Shape::team_size;
#endif
  T items_[count];

 public:
  SHARPWAVE_INLINE T& operator[](int lane) { return items_[lane % count]; }
};

/// The size of the scratch is part of the type, so that perf/gpu_resources.py finds it in the name.
template <class Shape, int SharedDoubles, class Body>
struct TeamKernel {
  Body body;
  bool poison;

  SHARPWAVE_INLINE void operator()(const TeamMember& member) const {
    auto* shared =
        static_cast<double*>(member.team_shmem().get_shmem(SharedDoubles * sizeof(double)));
    const Team<Shape> team{member.league_rank(), member.league_size(), &member, shared};
    if (poison) {
      for (int n = team.rank(); n < SharedDoubles; n += team.size()) shared[n] = NAN;
      team.barrier();
    }
    body(team);
  }
};

template <class Shape, int SharedDoubles>
auto team_policy(int teams) {
  // A compiler limits the registers by what must run at once. For CUDA that is one team of all the
  // threads, since Kokkos would refuse several on a GPU with too little shared memory for them. For
  // HIP it is the wavefronts on a SIMD unit.
#if defined(__CUDACC__)
  using Bounds = Kokkos::LaunchBounds<65536 / Shape::registers / 128 * 128, 1>;
#elif defined(__HIPCC__)
  using Bounds = Kokkos::LaunchBounds<Shape::team_size, 256 / Shape::registers>;
#else
  using Bounds = Kokkos::LaunchBounds<Shape::team_size, 1>;
#endif
  const int team_size = std::min(Shape::team_size, Device().concurrency());
  const int bytes = SharedDoubles * static_cast<int>(sizeof(double));
  Kokkos::TeamPolicy<Device, Bounds> policy(teams, team_size);
  policy.set_chunk_size(1).set_scratch_size(0, Kokkos::PerTeam(bytes));
  return light(policy);
}

/// How many teams of a kernel the device runs at once.
template <class Shape, int SharedDoubles, class Body>
int resident_teams() {
#ifdef SHARPWAVE_GPU
  using Policy = decltype(team_policy<Shape, SharedDoubles>(1));
  static const int teams = resident_blocks<TeamKernel<Shape, SharedDoubles, Body>, Policy>(
      Shape::team_size, SharedDoubles);
  return teams;
#else
  return std::max(1, Device().concurrency() / Shape::team_size);
#endif
}

struct TeamPlan {
  int teams;
  Tiling tiling;
};

/// Whether one CPU thread is done before the others have woken. On two cores that is so below a
/// thousand cells of 1D acoustics. Waking takes longer with each doubling of the threads.
inline bool is_too_small_to_share(const Layout& layout, int threads) {
  const Offset cells = layout.cells.product();
  const Offset work = cells * layout.components * layout.dimension;
  return cells < 1024 || static_cast<double>(work) < 2048 * std::log2(threads);
}

/// How many teams are worth starting for a whole field, and their tiles.
template <class Shape, int SharedDoubles, class Body>
TeamPlan plan_teams(const Layout& layout, const TileNeeds& needs = {}) {
  const int resident = resident_teams<Shape, SharedDoubles, Body>();
  const int teams = Shape::team_size == 1 && is_too_small_to_share(layout, resident) ? 1 : resident;
  const Tiling tiling = make_tiling<Shape>(layout.interior(), layout.dimension, teams, needs);
  return {std::min(teams, tiling.size()), tiling};
}

/// Calls body(team) on every thread of `teams` teams, each with `SharedDoubles` of team scratch.
/// Tests may ask for that scratch to hold NaN at the start.
template <class Shape, int SharedDoubles, class Body>
void for_each_team(const std::string& name, int teams, const Body& body, bool poison = false) {
  if constexpr (device_is_host && Shape::team_size == 1) {
    if (teams == 1 && Device().concurrency() > 1) {  // a small grid: let the other threads sleep
      body(Team<Shape>{0, 1, nullptr, nullptr});
      return;
    }
  }
  Kokkos::parallel_for(name, team_policy<Shape, SharedDoubles>(teams),
                       TeamKernel<Shape, SharedDoubles, Body>{body, poison});
}

}  // namespace sharpwave
