#include "device/partition.hpp"

#include <random>

#include "support/problems.hpp"

namespace sharpwave::test {
namespace {

TEST(Partition, CoversEveryCellOnceWithInnerCellsClearOfTheHalo) {
  std::mt19937 random(5);
  const auto between = [&](int least, int most) {
    return std::uniform_int_distribution<int>(least, most)(random);
  };
  for (int sample = 0; sample < 40; ++sample) {
    const int nx = between(40, 90);
    const int ranks = between(1, 12);
    const Problem problem =
        make_problem(water_2d, {fmt::format("grid.cells=[{}, {}]", nx, between(1, 50))});
    std::vector<int> visits(problem.grid.cells.product());
    for (int rank = 0; rank < ranks; ++rank) {
      const Partition partition(problem, ranks, rank);
      const Box block = partition.block();
      const Neighbours neighbours = partition.neighbours(problem.boundaries);
      const Regions regions = split_by_halo(Layout(2, block.extent(), 1, 3), neighbours);
      for (const auto& boxes : {regions.inner, regions.rim}) {
        for (const Box& box : boxes) {
          for_cells(box, [&](const Index3& c) {
            ++visits[block.begin[0] + c[0] + nx * (block.begin[1] + c[1])];
          });
        }
      }
      for (int side = 0; side < 4; ++side) {
        if (neighbours[side] == no_neighbour) continue;
        const int axis = side / 2;
        EXPECT_EQ(
            Partition(problem, ranks, neighbours[side]).neighbours(problem.boundaries)[side ^ 1],
            rank);
        for (const Box& box : regions.inner)
          EXPECT_GE(side % 2 == 0 ? box.begin[axis] : block.extent()[axis] - box.end[axis], 3);
      }
    }
    EXPECT_EQ(visits, std::vector<int>(visits.size(), 1));
  }
}

TEST(Partition, RefusesBlocksThinnerThanAHalo) {
  const auto action = [] { Partition(make_problem(dam_1d, {cells(11)}), 4, 0); };
  EXPECT_THAT(message_of<InputError>(action), HasSubstr("4 ranks are too many"));
}

}  // namespace
}  // namespace sharpwave::test
