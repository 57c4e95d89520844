#include "kernels/launch/tiling.hpp"

#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "grid/host_field.hpp"

namespace sharpwave {
namespace {

template <class Shape>
void expect_exact_cover(const Index3& cells, int dimension, int teams, TileNeeds needs = {}) {
  const Box box{{0, 0, 0}, cells};
  const Tiling tiling = make_tiling<Shape>(box, dimension, teams, needs);
  std::vector<int> visits(cells.product());
  for (int n = 0; n < tiling.size(); ++n) {
    const Box tile = tiling.tile(n);
    ASSERT_GT(tile.extent().product(), 0);
    ASSERT_LE(tile.extent()[0], widest_strip<Shape>(dimension));
    if constexpr (Shape::team_size == 1) {
      ASSERT_EQ(tile.begin[0] % row_alignment, 0);
      ASSERT_TRUE(dimension < 3 || tile.extent()[1] <= needs.rows);
    } else {
      ASSERT_TRUE(tile.extent()[0] + needs.beyond <= Shape::team_size ||
                  tile.extent()[1] <= needs.full_rows);
      ASSERT_TRUE(tile.extent()[1] <= needs.rows && tile.extent()[2] <= needs.planes);
    }
    for_cells(tile, [&](const Index3& c) { ++visits[c[0] + cells[0] * (c[1] + cells[1] * c[2])]; });
  }
  EXPECT_EQ(visits, std::vector<int>(visits.size(), 1));
}

TEST(Tiling, CoversEveryCellOnce) {
  std::mt19937 random(3);
  const auto up_to = [&](int most) { return std::uniform_int_distribution<int>(1, most)(random); };
  for (int sample = 0; sample < 150; ++sample) {
    const int dimension = 1 + sample % 3;
    const Index3 cells{up_to(dimension == 1 ? 9000 : 600), dimension > 1 ? up_to(60) : 1,
                       dimension > 2 ? up_to(9) : 1};
    expect_exact_cover<CpuShape>(cells, dimension, up_to(70));
    expect_exact_cover<GpuShape>(cells, dimension, up_to(2000),
                                 {up_to(16), up_to(16), up_to(9), sample % 2 * up_to(16)});
  }
}

/// The busiest team's cells, relative to an equal share.
template <class Shape>
double imbalance(const Index3& cells, int dimension, int teams) {
  const Tiling tiling = make_tiling<Shape>({{0, 0, 0}, cells}, dimension, teams);
  Offset most = 0;
  for (int team = 0; team < teams; ++team) {
    Offset load = 0;
    for (int n = tiling.first_tile(team, teams); n < tiling.first_tile(team + 1, teams); ++n) {
      load += tiling.tile(n).extent().product();
    }
    most = std::max(most, load);
  }
  return static_cast<double>(most * teams) / static_cast<double>(cells.product());
}

TEST(Tiling, KeepsSixtyFourCoresBusy) {
  EXPECT_LT(imbalance<CpuShape>({20000, 1, 1}, 1, 64), 1.1);
  EXPECT_LT(imbalance<CpuShape>({500, 500, 1}, 2, 64), 1.1);
  EXPECT_LT(imbalance<CpuShape>({2003, 2003, 1}, 2, 64), 1.1);
}

TEST(Tiling, FillsAnA100InOneAndTwoDimensions) {
  constexpr int teams = 108 * 4;
  EXPECT_GE(make_tiling<GpuShape>({{0, 0, 0}, {50000, 1, 1}}, 1, teams).size(), 0.97 * teams);
  EXPECT_GE(make_tiling<GpuShape>({{0, 0, 0}, {700, 700, 1}}, 2, teams).size(), 0.97 * teams);
}

TEST(Tiling, FillsAnA100WithThreadsThatHaveCells) {
  const std::pair<int, Index3> grids[] = {{1, {100000, 1, 1}},  {2, {500, 500, 1}},
                                          {2, {700, 700, 1}},   {2, {4096, 4096, 1}},
                                          {3, {128, 128, 128}}, {3, {256, 256, 256}}};
  for (const auto& [dimension, cells] : grids) {
    for (const int teams : {108 * 4, 108 * 5, 132 * 4}) {
      const Tiling tiling = make_tiling<GpuShape>({{0, 0, 0}, cells}, dimension, teams,
                                                  {dimension == 3 ? 16 : 128, 16, 5});
      EXPECT_GE(tiling.size(), 0.9 * teams) << cells[0];
      EXPECT_GE(cells[0], 0.85 * GpuShape::team_size * tiling.count[0]);
    }
  }
}

}  // namespace
}  // namespace sharpwave
