#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

TEST(Event, AssignsAllVariablesFromTheOldStateAtItsExactTime) {
  Solver before(make_problem(sound_1d));
  Solver after(
      make_problem(sound_1d + "[[event]]\ntime = 0.3\nstate = { p = 'u * rho', u = 'p' }"));
  before.advance_to(0.3);
  while (after.clock().events_fired == 0) after.step(1);
  EXPECT_EQ(after.time(), 0.3);
  EXPECT_EQ(after.values("p"), scaled(before.values("u"), 2));
  EXPECT_EQ(after.values("u"), before.values("p"));
}

TEST(Event, MakesTheMaterialPeriodicToo) {
  const Names layered{"material={rho='x < 0 ? 1 : 4', c=0.5}", "time.dt=0.125"};
  const Names late{"initial={p=0}", "boundary.all=wall", "time.end=1.5",
                   "event=[{time=0.5, boundary={all='periodic'}, state={p='cos(pi * x)'}}]"};
  EXPECT_EQ(solve(sound_1d, layered + late),
            solve(sound_1d, layered + Names{"initial={p='cos(pi * x)'}"}));
}

TEST(Event, ThatWouldBreakTheStateFailsAndKeepsIt) {
  Solver solver(make_problem(dam_1d, {"event=[{time=0.1, state={h='x < 0.5 ? 9 : -1'}}]"}));
  EXPECT_THAT(message_of<NumericalError>([&] { solver.advance_to(1); }),
              HasSubstr("event.state.h would give h = -1"));
  EXPECT_NEAR(sum(solver.values("h")), 150, 1e-9);
}

TEST(Event, IsCheckedBeforeTheRun) {
  EXPECT_THAT(refusal(dam_1d, {"event=[{time=0.1, boundary={x_lower='periodic'}}]"}),
              HasSubstr("must be periodic too"));
  EXPECT_THAT(refusal(dam_1d, {"event=[{time=2, state={h=1}}, {time=1, state={h=1}}]"}),
              HasSubstr("order"));
  EXPECT_THAT(refusal(dam_1d, {"event=[{time=2}]"}), HasSubstr("needs"));
  EXPECT_THAT(refusal(dam_1d, {"event={time=2}"}), HasSubstr("[[event]]"));
}

}  // namespace
}  // namespace sharpwave::test
