// Counts, through Kokkos Tools, what a step asks of the device.
#include <Kokkos_Core.hpp>

#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

struct Traffic {
  int allocations = 0;
  int launches = 0;
  int reductions = 0;
  std::vector<std::pair<std::string, std::uint64_t>> copies;  // the source's label, and its bytes
};

Traffic traffic;  // the callbacks are plain functions, and have nowhere else to write

template <class Action>
Traffic observe(const Action& action) {
  namespace tools = Kokkos::Tools::Experimental;
  using Space = Kokkos::Tools::SpaceHandle;
  traffic = {};
  tools::set_allocate_data_callback([](Space, const char*, const void*, std::uint64_t bytes) {
    traffic.allocations += bytes > 0 ? 1 : 0;  // on a GPU, Kokkos asks for none at each launch
  });
  tools::set_begin_parallel_for_callback(
      [](const char*, std::uint32_t, std::uint64_t*) { ++traffic.launches; });
  tools::set_begin_parallel_reduce_callback(
      [](const char*, std::uint32_t, std::uint64_t*) { ++traffic.reductions; });
  tools::set_begin_deep_copy_callback(
      [](Space, const char*, const void*, Space, const char* source, const void*,
         std::uint64_t bytes) { traffic.copies.emplace_back(source, bytes); });
  action();
  tools::set_allocate_data_callback(nullptr);
  tools::set_begin_parallel_for_callback(nullptr);
  tools::set_begin_parallel_reduce_callback(nullptr);
  tools::set_begin_deep_copy_callback(nullptr);
  return traffic;
}

std::uint64_t bytes_copied(const Traffic& seen) {
  std::uint64_t sum = 0;
  for (const auto& [label, bytes] : seen.copies) sum += label == "report" ? 0 : bytes;
  return sum;
}

using testing::ElementsAre;
using testing::Le;
using testing::Pair;

const Names large{"grid.cells=[160, 120]"};
const TestSwitches real_mirrors{true, false};

TEST(Residency, AStepLaunchesTwiceAStageAndReturnsOneReport) {
  Solver solver(make_problem(sound_2d, large), real_mirrors);
  for (int step = 0; step < 3; ++step) {
    const Traffic seen = observe([&] { solver.step(1); });
    EXPECT_EQ(seen.allocations, 0);
    EXPECT_EQ(seen.launches, 20);
    EXPECT_EQ(seen.reductions, 0);
    EXPECT_THAT(seen.copies, ElementsAre(Pair("report", Le(24U))));
  }
}

TEST(Residency, BoundaryFormulasGoUpOnceAStep) {
  const Names driven{"boundary.x_lower={type='inflow', p='t * y'}",
                     "boundary.y_upper={type='moving_wall', velocity='t'}"};
  Solver solver(make_problem(sound_2d, large + driven), real_mirrors);
  const Traffic seen = observe([&] { solver.step(1); });
  const std::uint64_t ghost_values = 10 * 3 * 2 * (120 + 160);  // a pressure and a velocity
  EXPECT_EQ(seen.allocations, 0);
  EXPECT_EQ(seen.launches, 20);
  EXPECT_THAT(seen.copies, ElementsAre(Pair(HasSubstr("boundary values"), 8 * ghost_values),
                                       Pair("report", Le(24U))));
}

TEST(Residency, ConstantBoundaryValuesGoUpOnlyOnce) {
  const Names steady = large + Names{"boundary.x_lower={type='inflow', p='y'}"};
  const auto bytes_of_second_step = [](const Names& overrides) {
    Solver solver(make_problem(sound_2d, overrides), real_mirrors);
    solver.step(1);
    return bytes_copied(observe([&] { solver.step(1); }));
  };
  EXPECT_EQ(bytes_of_second_step(steady), 0U);
  EXPECT_EQ(
      bytes_of_second_step(steady + Names{"boundary.y_upper={type='moving_wall', velocity='t'}"}),
      8U * 10 * 3 * 2 * 160);
}

TEST(Residency, ASourceAndAMovingMaterialStayOnTheDevice) {
  const Names driven{"source.p=sin(t) * x", "material.c=1 + 0.1 * t * y"};
  Solver solver(make_problem(sound_2d, large + driven), real_mirrors);
  const Traffic seen = observe([&] { solver.step(1); });
  EXPECT_EQ(seen.allocations, 0);
  EXPECT_THAT(seen.copies,  // a number for each stage goes up
              ElementsAre(Pair(HasSubstr("source signals"), 80), Pair("report", Le(24U))));
}

TEST(Residency, AveragesAndGaugesStayOnTheDevice) {
  Solver solver(
      make_problem(sound_2d, large + Names{"average.fields=['p', 'energy']",
                                           "extremes={fields=['energy'], arrival={p=0.1}}"}),
      real_mirrors);
  solver.watch({{3, 4, 0}});
  const Traffic seen = observe([&] {
    solver.step(1);
    solver.sample_watched();
  });
  EXPECT_EQ(seen.allocations, 0);
  EXPECT_THAT(seen.copies, ElementsAre(Pair("report", Le(24U))));
}

TEST(Residency, ChecksAndTotalsFetchNoField) {
  const Problem problems[] = {
      shipped_problem("kpp", {"grid.cells=[160, 120]", "time.end=10"}),
      make_problem(water_2d, large + Names{"scheme.precision=single", "time.end=10"})};
  for (const Problem& problem : problems) {
    Solver solver(problem, real_mirrors);
    const Traffic seen = observe([&] {
      for (int step = 0; step < 64; ++step) solver.step(10);
      solver.totals();
    });
    EXPECT_GT(seen.reductions, 2 * problem.model.num_variables());
    EXPECT_LT(bytes_copied(seen), 160U * 120);
  }
}

TEST(Residency, AHeldFrameIsOneCopyOfEachField) {
  Solver solver(make_problem(sound_2d, large + Names{"extremes={fields=['p']}"}), real_mirrors);
  HeldFields held;
  solver.hold(held);
  const Traffic seen = observe([&] { solver.hold(held); });
  EXPECT_EQ(seen.allocations, 0);
  EXPECT_EQ(seen.copies.size(), 2U);
}

TEST(Residency, TheCallbacksDoSeeAllocationsAndCopies) {
  const Traffic seen = observe([] { Solver(make_problem(sound_2d, large), real_mirrors).state(); });
  EXPECT_GE(seen.allocations, 5);
  EXPECT_THAT(seen.copies, testing::Contains(Pair("state", testing::Gt(8U * 3 * 160 * 120))));
}

TEST(Residency, SeparateMirrorsChangeNothing) {
  const Problem problem =
      make_problem(sound_2d, {"boundary.y_lower={type='incident', p='t * x', v='t * x'}"});
  EXPECT_EQ(solve(problem, {true, true}), solve(problem));
}

}  // namespace
}  // namespace sharpwave::test
