// Fields and signals from files.
#include "data/data_fixture.hpp"
#include "io/hdf5_file.hpp"

namespace sharpwave::test {
namespace {

const std::string header = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\n";
/// q = x / 2 - 5 + 1.5 (y - 21), at the centres of `plane`.
const std::string rows = "3.5 4.5 5.5\n0.5 1.5 2.5\n";
const Values on_plane{0.5, 1.5, 2.5, 3.5, 4.5, 5.5};

TEST_F(Data, RastersAreReadAsToolsWriteThem) {
  const std::string forms[] = {
      header + rows,
      "\xEF\xBB\xBFNCOLS  3\r\nNROWS\t2\r\nXLLCENTER 11\r\nYLLCENTER 21\r\nCELLSIZE "
      "2\r\nNODATA_value -9999\r\n 3.5 4.5 5.5 \r\n0.5 1.5\r\n2.5",
      "3 mx\n2 my\n1.1d1 xlower\n2.1D+01 ylower\n2.0 2.0 cellsize\n-9999 "
      "nodata_value\n3.5\n4.5\n5.5\n0.5\n1.5\n2.5\n\n",
      "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ndx 2\ndy 2\nNODATA_value nan\n" + rows,
      header + "0.35D+01, +4.5, 0.55+001\n1*0.5, 1.5, 2.5\n",
      "Survey of 2024, part 3\n" + header + rows,
      header + "3,5 4,5 5,5\n0,5 1,5 2,5\n",
      "11 23 3.5\n13 23 4.5\n15 23 5.5\n11 21 0.5\n13 21 1.5\n15 21 2.5\n",
      "P,N,E,Z\nA,21,11,0.5\nB,23,11,3.5\nC,21,13,1.5\nD,23,13,4.5\nE,21,15,2.5\nF,23,15,5.5\n",
      "Y,X,Z\n21,11,0.5\n23,11,3.5\n21,13,1.5\n23,13,4.5\n21,15,2.5\n23,15,5.5\n"};
  for (const std::string& bytes : forms) EXPECT_EQ(from(bytes, plane), on_plane) << bytes;
}

TEST_F(Data, ALinearRasterIsExactOnAnyGridAndAFineOneIsAveraged) {
  for (const char* grid : {"grid.cells=[7, 5]", "grid.cells=[2, 1]",
                           "grid={lower=[11.3, 20], upper=[15, 23.1], cells=[2, 9]}"}) {
    const Values formula =
        Solver(make_problem(plane, {grid, "initial.q=x / 2 - 5 + 1.5 * (y - 21)"})).values("q");
    EXPECT_LT(max_difference(from(header + rows, plane, "", {grid}), formula), 1e-13) << grid;
  }
  EXPECT_NEAR(from(header + "0 0 0\n12 2*0\n", plane, "", {"grid.cells=[1, 1]"}).at(0), 2, 1e-14);
}

TEST_F(Data, AFaultyRasterIsRefusedWithThePlace) {
  const std::string holed = header + "nodata_value -9999\n3.5 4.5 -9999\n0.5 1.5 2.5\n";
  expect_refused(holed, plane, "no data at x = 15, y = 23 (row 1, column 3)");
  EXPECT_EQ(from(holed, plane, "", {"grid.upper=[14, 24]", "grid.cells=[2, 2]"}),
            (Values{0.5, 1.5, 3.5, 4.5}));
  expect_refused(header + "3.5 4.5 5.5\n0.5", plane, "data:7: the file ends in row 2 of 2");
  expect_refused(header + rows + "7\n", plane, "data:8: there are more values");
  expect_refused(header + "3.5 4.5 5.5\n0.5 ***** 2.5", plane, "data:7: '*****' is not a number");
  expect_refused(header + "3,500 4,500 5,500\n1,500 1,500 2,500", plane, "group thousands");
  expect_refused(header + rows, plane, "its y runs from 20 to 24", {"grid.upper=[16, 24.1]"});
  expect_refused("ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\n" + rows, plane, "lacks cellsize");
  expect_refused("ncols 900000\nnrows 900000\nxllcorner 10\nyllcorner 20\ncellsize 1\n1", plane,
                 "limit");
  expect_refused("11 23 3.5\n13 23 4.5\n15 23 5.5\n11 21 0.5\n", plane, "after 4 points");
}

TEST_F(Data, MissingValuesAreRefusedOrFilled) {
  const std::string holed = header + "3.5 4.5 -9999\n0.5 1.5 2.5\n";
  expect_refused(holed, plane, "no data at x = 15, y = 23");
  EXPECT_EQ(from(holed, plane, ", fill = 7, scale = -2, offset = 1"),
            (Values{0, -2, -4, -6, -8, 7}));
  EXPECT_EQ(from(holed, plane, ", nodata = nan").at(5), -9999);
  EXPECT_EQ(from(header + rows, plane, ", nodata = 1.5, fill = 0").at(1), 0);
  EXPECT_EQ(from(header + "nodata_value -1\n3.5 4.5 -9999\n0.5 1.5 2.5\n", plane).at(5), -9999);
  expect_refused("x,q\n0,1\n1,-9999\n2,5\n", line, "no data at x = 1 (line 3)");
  EXPECT_EQ(from("x,q\n0,1\n0.5,NA\n1,-9999\n1.5,\n2,5\n", line, ", fill = 'linear'"),
            (Values{1.5, 2.5, 3.5, 4.5}));
}

TEST_F(Data, DegreesBecomeMetresOrAreNamed) {
  // q is the longitude less 10, plus 100 times the latitude less 45.
  const std::string degrees = "lon,lat,q\n9,44,-101\n11,44,-99\n9,46,99\n11,46,101\n";
  const auto at = [&](double x, double y, const std::string& origin) {
    return from(degrees, plane, ", origin = " + origin,
                {fmt::format("grid={{lower=[{}, {}], upper=[{}, {}], cells=[1, 1]}}", x - 1, y - 1,
                             x + 1, y + 1)})
        .at(0);
  };
  // At 45°, a degree has 78,847 m along the parallel and 111,132 m along the meridian.
  EXPECT_NEAR(at(7884.7, 0, "[10, 45]"), 0.1, 1e-6);
  EXPECT_NEAR(at(0, 1111.32, "[370, 45]"), 1, 1e-5);
  expect_refused(degrees, plane, "its coordinates are degrees");
  const Names on_globe{"grid={lower=[9, 44], upper=[11, 46], cells=[2, 2]}"};
  EXPECT_THAT(notices_of([&] { from(degrees, plane, "", on_globe); }), HasSubstr("degrees"));
  EXPECT_EQ(notices_of([&] { from(degrees, plane, ", unit = 1", on_globe); }), "");
  write("data.prj", "GEOGCS[\"GCS_WGS_1984\"]");
  EXPECT_THAT(notices_of([&] { from(header + rows, plane); }), HasSubstr("are degrees"));
}

TEST_F(Data, ANamedRasterOrProfileGivesWhatTheFileWould) {
  const std::string named = fmt::format("define.d={{file='{}'}}", path("data").string());
  const auto initial = [&](const std::string& problem, const Names& overrides) {
    return Solver(make_problem(problem, overrides + Names{named, "initial.q=d"})).values("q");
  };
  const Names other{"grid.cells=[7, 5]"};
  const Values direct = from(header + "3 1 4\n1 5 9\n", plane, "", other);
  EXPECT_EQ(initial(plane, other), direct);
  write("data", "x,eta\n0,0\n1,2\n2,0\n");
  EXPECT_EQ(initial(line, {}), (Values{0.5, 1.5, 1.5, 0.5}));
  write("data", "y,eta\n20,0\n24,4\n");
  EXPECT_EQ(initial(plane, {}), (Values{1, 1, 1, 3, 3, 3}));
  write("data", "0,1\n2,5\n");
  EXPECT_THAT(notices_of([&] { initial(line, {}); }), HasSubstr("taken for a time series"));
  EXPECT_THAT(refusal(line, {named, "initial.q=1", "time.end=d"}),
              HasSubstr("cannot depend on position"));
}

TEST_F(Data, ANamedProfileServesASourceAndAMovingBed) {
  write("data", "x,d\n-1,0\n1,0.2\n");
  const auto with = [&](const std::string& definition) {
    return solve(dam_1d, {"define.d=" + definition, "source.h=d", "material.b=d + t / 10"});
  };
  EXPECT_LT(max_difference(with(fmt::format("{{file='{}'}}", path("data").string())),
                           with("0.1 * (x + 1)")),
            1e-12);
}

TEST_F(Data, ColumnsAreReadAsSpreadsheetsSaveThem) {
  const std::string forms[] = {
      "x,q\n0,1\n0.5,2\n2,5\n",
      "0,1\n0.5,2\n2,5",
      "Survey 2024\n\n\"X\";\"other\";\"Q (m)\"\n0;a;1\n;;\n0,5;b;2\n2;c;5\n",
      "# x q\n2 5\n5.0e-01   2\n0 1\n",
      "q\tx\n1\t0\n2\t0,5\n5\t2\n",
      ",x,depth\n0,0,1\n1,\"0,5\",2\n2,2,5\n"};
  for (const std::string& bytes : forms)
    EXPECT_LT(max_difference(from(bytes, line), {1.5, 2.5, 3.5, 4.5}), 1e-14) << bytes;
  EXPECT_EQ(from("x,a,b\n0,1,7\n2,1,7\n", line, ", column = 'B'"), Values(4, 7));
  EXPECT_EQ(from("0,1,7\n2,1,7\n", line, ", column = 3"), Values(4, 7));
}

TEST_F(Data, FaultyColumnsAreRefusedWithThePlace) {
  expect_refused("x,q\n0,1\n1,\n2,5\n", line, "data:3: column 2 is empty");
  expect_refused("x,q\n0,n/a\n1,1\n2,5\n", line, "data:2: 'n/a'");
  expect_refused("x,q\n0,1\n1,NaN\n2,5\n", line, "no data at x = 1 (line 3)");
  expect_refused("x,q\n0,1\n1.5,2\n1,2\n2,5\n", line, "data:4: x = 1 is repeated or out of order");
  expect_refused("x,q\n0,1\n1.5,5\n", line, "does not cover");
  expect_refused("x,a,b\n0,1,2\n2,1,2\n", line, "no column 'q'");
  expect_refused("x,q\n0,0,1,5\n2,0,1,5\n", line, "semicolons");
  expect_refused("x,q\n0,\"1,234\"\n2,5\n", line, "group thousands");
}

TEST_F(Data, Hdf5DatasetsAreReadOnTheGridOrOnStatedBounds) {
  Hdf5File file(path("data"), Hdf5File::Mode::create);
  file.write("group/depth", {2, 3}, on_plane);
  file.commit();
  const std::string name = ", dataset = 'group/depth'";
  EXPECT_EQ(load(plane, name), on_plane);
  const Names other{"grid.cells=[2, 3]"};
  EXPECT_THAT(message_of<InputError>([&] { load(plane, name, other); }),
              HasSubstr("not the grid's (3, 2)"));
  EXPECT_NEAR(load(plane, name + ", lower = [10, 20], upper = [16, 24]", other).at(0), 0.25, 1e-14);
  EXPECT_THAT(message_of<InputError>([&] { load(plane); }), HasSubstr("no dataset 'q'"));
}

TEST_F(Data, AnEarlierFrameStartsANewRunFromAnyFolder) {
  write("first.toml", sound_2d);
  ASSERT_EQ(sharpwave({"run", "first.toml", "--out", "a"}).code, 0);
  ASSERT_EQ(
      sharpwave({"run", "a/problem.toml", "--out", "b", "--set", "initial.p={file='frame_0010.h5'}",
                 "--set", "material.c={file='material.h5'}"})
          .code,
      0);
  EXPECT_EQ(read_frame(path("b/frame_0000.h5"))["p"], read_frame(path("a/frame_0010.h5"))["p"]);
  ASSERT_EQ(sharpwave({"run", "b/problem.toml", "--out", "c"}).code, 0);
  expect_same_run("b", "c");
}

TEST_F(Data, ATimeSeriesDrivesABoundaryLikeItsFormula) {
  write("signal.csv", "time,level\n0,0\n0.2,1\n0.5,-0.5\n");
  const std::string series = fmt::format("{{file='{}'}}", path("signal.csv").string());
  const auto with = [&](const std::string& value) {
    return Names{"define.signal=" + series,
                 "boundary={x_lower='extrapolate', x_upper={type='inflow', q=" + value + "}}"};
  };
  const Fields expected = solve(advection_1d, with("'min(5 * t, 2 - 5 * t)'"));
  EXPECT_LT(max_difference(solve(advection_1d, with(series)), expected), 1e-12);
  EXPECT_LT(max_difference(solve(advection_1d, with("'signal'")), expected), 1e-12);
  EXPECT_THAT(refusal(advection_1d, with(series) + Names{"time.end=0.6"}),
              HasSubstr("covers t = 0 to 0.5, but is needed from 0 to 0.6"));
  write("signal.csv", "time,level\n-1,NaN\n0,0\n0.2,1\n0.5,-0.5\n0.7,-9999\n");
  EXPECT_LT(max_difference(solve(advection_1d, with(series)), expected), 1e-12);
  EXPECT_THAT(refusal(advection_1d, with(series) + Names{"time.end=0.6"}),
              HasSubstr("no data at t = 0.7 (line 6)"));
}

}  // namespace
}  // namespace sharpwave::test
