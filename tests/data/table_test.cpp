// Tables and time series as people keep them.
#include <random>

#include "data/data_fixture.hpp"
#include "data/open.hpp"

namespace sharpwave::test {
namespace {

/// Of the rows (0, 1), (0.5, 2) and (2, 5).
const Values on_line{1.5, 2.5, 3.5, 4.5};

class Tables : public Data {
 protected:
  /// The times of a series.
  Values times_in(const std::string& bytes, const std::string& keys = "") const {
    write("data", bytes);
    const std::string series = fmt::format("{{file='{}'{}}}", path("data").string(), keys);
    const Problem problem =
        make_problem(line, {"initial.q=1", "time.end=1e-9", "define.s=" + series, "source.q=s"});
    const auto& nodes = problem.source[0].formula.expression.nodes;
    // The values are 0, 1 and 2, so the time of each is where the series reaches it.
    Values times;
    for (const double value : {0, 1, 2}) {
      double early = -1e9;
      double late = 1e9;
      for (int n = 0; n < 80; ++n)
        ((*nodes.back().series)(0.5 * (early + late)) < value ? early : late) =
            0.5 * (early + late);
      times.push_back(std::round(1e6 * late) / 1e6);
    }
    return times;
  }

  std::string refusal_of_series(const std::string& bytes, const std::string& keys = "") const {
    return message_of<InputError>([&] { times_in(bytes, keys); });
  }
};

TEST_F(Tables, AreReadInTheEncodingsThatSpreadsheetsWrite) {
  const std::string latin1 = "x,H\xF6he,other\n0,1,0\n0.5,2,0\n2,5,0\n";
  const auto widened = [&](const std::string& before, const std::string& after) {
    std::string bytes;
    for (const char c : latin1) bytes += before + c + after;
    return bytes;
  };
  const std::string zero(1, '\0');
  for (const std::string& bytes : {latin1, latin1 + "\x1A", "x,Höhe" + latin1.substr(6),
                                   "\xFF\xFE" + widened("", zero), widened(zero, "")}) {
    EXPECT_EQ(from(bytes, line, ", column = 'Höhe'"), on_line);
  }
  expect_refused("\xFF\xFE" + zero + zero + widened("", zero + zero + zero), line,
                 "save it as UTF-8");
}

TEST_F(Tables, WhatSurroundsTheNumbersIsPassedOver) {
  const std::string forms[] = {"id,distance,q\n1,0,1\n2,0.5,2\n3,2,5\n",
                               "name,x,q,note\nP0,0,1,ok\nP1,0.5,2,\nP2,2,5,sea wall; rebuilt\n",
                               "x,q\n0,1\n0.5,2\n2,5\nSource: NOAA\n(3 rows)\n",
                               "Lat/Lon,42.35,-71.05\nx,q\nm,m\n0,1\n0.5,2\n2,5\n",
                               "3\n0 1\n0.5 2\n2 5\n",
                               "3 2\n0 1\n0.5 2\n2 5\n",
                               "\"x\" \"q\"\n\"1\" 0 1\n\"2\" 0.5 2\n\"3\" 2 5\n",
                               "q (m)  x (m)\n1 0\n2\t0.5\n5 \t 2 the last one\n",
                               "% survey\n0,1 # first\n0.5,2\n0.5,2\n2,5\n",
                               "x,q\n0,1\nx,q\n0.5,2\n2,5\n",
                               ",0,1\n0,0.0,1.0\n1,0.5,2.0\n2,2.0,5.0\n",
                               "| x | q |\n|---|---|\n| 0 | 1 |\n| 0.5 | 2 |\n| 2 | 5 |\n",
                               "x,q,note\n-,-,-\n0,1,\"two\nlines\"\n0.5,2,\n2,5,\n",
                               "dx = 0.5\nElevation;Chainage\n1;0\n2;0,5\n5;2\n"};
  for (const std::string& bytes : forms)
    EXPECT_LT(max_difference(from(bytes, line), on_line), 1e-14) << bytes;
  EXPECT_THAT(notices_of([&] { from("x,q\n0,1\n2,5\nMean,3\n", line); }),
              HasSubstr("data:4: 'Mean,3' is taken for a footer"));
}

TEST_F(Tables, UnitsThatCouldMisleadGetANotice) {
  EXPECT_THAT(notices_of([&] { from("x,q\nkm,m\n0,1\n2,5\n", line); }),
              HasSubstr("coordinates in km"));
  EXPECT_THAT(notices_of([&] { from("x,q (ft)\n0,1\n2,5\n", line); }), HasSubstr("values in ft"));
}

TEST_F(Tables, WhereTwoColumnsCouldBeXItAsks) {
  for (const std::string bytes :
       {"station,offset,q\n1,0,1\n2,0.5,2\n3,2,5\n", "a,b,q\n0,0,1\n3,0.5,2\n7,2,5\n"}) {
    expect_refused(bytes, line, "could both be x");
    EXPECT_EQ(from(bytes, line, ", x = 2"), on_line);
  }
  const std::string pandas = "0,1\n0.0,1.0\n2.0,5.0\n";
  expect_refused(pandas, line, "data:1: '0,1' is ambiguous");
  EXPECT_EQ(from(pandas, line, ", column = '1'"), on_line);
  expect_refused("time,q\n0,1\n2,5\n", line, "a profile is needed");
}

TEST_F(Tables, ADamagedRowIsNamedWhereverItLies) {
  for (const std::string heading : {"x,q\n", "\n"}) {
    for (const char* damage :
         {"O.5,2", "0.5,", ",2", "0.5;2", "0.5,2,7", "#N/A,2", "0.5,#VALUE!", "0.5", "0.5,2x"}) {
      for (int place = 0; place < 4; ++place) {
        Names lines{"-1,1", "1,3", "3,7"};
        lines.insert(lines.begin() + place, damage);
        expect_refused(heading + join(lines, "\n"), line, fmt::format("data:{}: ", place + 2));
      }
    }
  }
  expect_refused("x;q\n0,0;1,5\n1,0;1 250,5\n2,0;1,5\n3,0;1,5\n4,0;1,5\n5,0;1,5\n", line,
                 "data:3: '1 250,5'");
  expect_refused("x,level,error\n0,1 m,0.1\n2,5 m,0.2\n", line, "choose one with column");
  expect_refused("4\n0 1\n0.5 2\n2 5\n", line, "not the count of the 3 rows");
}

TEST_F(Tables, DatesAndClockTimesBecomeSeconds) {
  const std::string forms[] = {
      "time,h\n2024-02-28T23:59:30,0\n2024-02-29T00:00:00,1\n2024-02-29T00:01:00,2\n",
      "2024-05-01 23:59:30 0\n2024-05-02 00:00 1\n2024-05-02 00:01:00.0 2\n",
      "time h\n2024-05-01 23:59:30 0\n2024-05-02 00:00 1\n2024-05-02 00:01:00.0 2\n",
      "Date;Time;Level\n31.12.2024;23:59:30;0\n01.01.2025;00:00:00;1\n01.01.2025;00:01:00;2\n",
      "when,h\n5/13/24 11:59:30 PM,0\n5/14/24 12:00 AM,1\n5/14/24 12:01 AM,2\n",
      "t,h\n30-Apr-2024 23:59:30,0\n1 May 2024 00:00,1\n\"May 1, 2024 00:01\",2\n",
      "t,h\n2024-03-31T01:59:30+01:00,0\n2024-03-31T03:00:00+02:00,1\n20240331T010100Z,2\n",
      "#YY MM DD hh mm ss h\n#yr mo dy hr mn s m\n2024 04 30 23 59 30 0\n2024 05 01 00 00 00 "
      "1\n2024 5 1 0 1 0 2\n",
      "time,level\ns,m\n0,0\n30,1\n90,2\n",
      "date,h\n20240430235930,0\n20240501000000,1\n20240501000100,2\n",
      "datetime,tz,h\n2024-03-10 01:59:30,EST,0\n2024-03-10 03:00,EDT,1\n2024-03-10 03:01,EDT,2\n",
      "Date,s,T\nMon 13 May 2024 11:59:30,0,1\nMon 13 May 2024 12:00,1,2\nMon 13 May 2024 "
      "12:01,2,3\n",
      ",time,h\n0,0 days 23:59:30,0\n1,1 days 00:00:00,1\n2,1 days 00:01:00,2\n",
      "\"time\" \"s\"\n\"1\" 2024-05-13 11:59:30 0\n\"2\" 2024-05-13 12:00:00 1\n\"3\" 2024-05-13 "
      "12:01:00 2\n",
      "t,h\n23:59:30,0\n00:00,1\n00:01,2\n",
      "t,h\n9:59:30,0\n10:00,1\n10:00,1\n10:01:00,2\n"};
  for (const std::string& bytes : forms) EXPECT_EQ(times_in(bytes), (Values{0, 30, 90})) << bytes;
  EXPECT_EQ(times_in(forms[0], ", origin = 2024-02-29"), (Values{-30, 0, 60}));
  EXPECT_EQ(times_in(forms[6], ", origin = '2024-03-31 01:00 UTC'"), (Values{-30, 0, 60}));
  EXPECT_EQ(times_in("t,h\n1,0\n2,1\n4,2\n", ", origin = 2, unit = 3600"),
            (Values{-3600, 0, 7200}));

  EXPECT_THAT(refusal_of_series("t,h\n01/02/2024,0\n01/03/2024,1\n01/04/2024,2\n"),
              HasSubstr("the day or the month first"));
  EXPECT_THAT(refusal_of_series("t,h\n2023-02-27,0\n2023-02-28,1\n2023-02-29,2\n"),
              HasSubstr("data:4: '2023-02-29'"));
  EXPECT_THAT(refusal_of_series(forms[6], ", origin = 2024-03-31T02:00:00"),
              HasSubstr("time zone"));
  EXPECT_THAT(refusal_of_series("t,h\n0,0\n1,1\n1,2\n"), HasSubstr("data:4: t = 1 is repeated"));
}

/// Any damage to one byte gives an error or samples, and never a crash. If the damage is to the
/// rows and is no digit or separator, their number stays.
TEST_F(Tables, SeededDamageNeverDropsARowInSilence) {
  const std::string heading = "Survey\nx,q\n";
  const std::string clean = heading + "0.25,1.5\n1.75,2.25\n3.5,-0.75\n4.25,8.125\n6.5,0.375\n";
  DataFile file;
  file.path = path("data").string();
  file.field = "q";
  const std::string damage = "aOx-+e;\t\"'*/:()[]? \xC3";
  std::mt19937 random(15);
  int refused = 0;
  for (int n = 0; n < 1500; ++n) {
    std::string bytes = clean;
    bytes[heading.size() + random() % (clean.size() - heading.size())] =
        damage[random() % damage.size()];
    write("data", bytes);
    try {
      EXPECT_EQ(open_samples(file, {}).positions[0].size(), 5U) << bytes;
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 1000);
}

}  // namespace
}  // namespace sharpwave::test
