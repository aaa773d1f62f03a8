/// Tests the readers and writers of tables, BED files and quantities.
#include <gmock/gmock.h>
#include <unistd.h>

#include <fstream>

#include "geobound/harness/formats/genome/bed.hpp"
#include "geobound/harness/formats/quantities.hpp"
#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/text/json_tree.hpp"
#include "support/inputs.hpp"

namespace geobound::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

class Formats : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove(path); }

  LineReader file(const std::string& text) {
    std::ofstream(path, std::ios::binary) << text;
    return LineReader(path);
  }

  template <class Record = Point2>
  Buffer<Record> read(const std::string& text, const std::vector<std::string>& columns = {}) {
    LineReader lines = file(text);
    return read_records<Record>(lines, columns);
  }

  Buffer<Interval> read_bed(const std::string& text) {
    LineReader lines = file(text);
    Genome genome;
    const auto records = genome.read(lines);
    return genome.lay_out(records);
  }

  std::string path = testing::TempDir() + "geobound-formats-" + std::to_string(getpid());
};

TEST_F(Formats, AJsonTreeKeepsItsLinesAndLeavesOutWhatIsIgnored) {
  LineReader lines = file("{\"skip\": [1],\n \"keep\": [2, 3.5]}");
  const JsonValue root = read_json(lines, "skip");
  EXPECT_EQ(root.member("skip"), nullptr);
  ASSERT_NE(root.member("keep"), nullptr);
  EXPECT_THAT(root.member("keep")->numbers, ElementsAre(2, 3.5));
  EXPECT_EQ(root.member("keep")->line, 2);
}

TEST_F(Formats, EverySpellingOfATableGivesTheSamePoints) {
  for (const char* text :
       {"1 2\n3 4\n", "1 2\r\n3 4", "1 2\r3 4\r", "\xEF\xBB\xBF  1\t 2 \n\n# note\n+3.0E0 4\n", "1\t2\n3 4\n",
        "1,2\n3, 4\n", "x;y\n1;2\n;\n3;4\n", "Lat,Name,LON\n2,\"a, \"\"b\"\"\",1\n\"4\",\"two\nlines\",3\n",
        "full name\ty\tx\na b\t2\t1\n\t4\t3\n", "x,y,a;b\n1,2,c\n3,4,d\n", "x\ty\tname, full\n1\t2\ta\n3\t4\tb\n",
        "name,x,y\n#1 shop,1,2\n# old,5,6\n#note\n#b,3,4\n", "x,y\n1,2\n#5,6\n3,4\n"}) {
    EXPECT_THAT(read(text), ElementsAre(Point2{1, 2}, Point2{3, 4})) << text;
  }
  EXPECT_THAT(read("a,b,c\n2,0,1\n", {"c", "A"}), ElementsAre(Point2{1, 2}));
  EXPECT_THAT(read("2 0 1\n", {"3", "1"}), ElementsAre(Point2{1, 2}));
  EXPECT_THAT(read("x,y\n"), ElementsAre());
}

TEST_F(Formats, BadRecordsNameTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"1 2\n\n3\n", ":3: expected 2 numbers (lo hi), found 1"},
      {"1 2 3\n", ":1: expected 2 numbers (lo hi), found 3"},
      {"1 2\n1 2x\n", ":2: '2x' is not a number"},
      {"nan 2\n", ":1: 'nan' is not a finite number"},
      {"1 1e999\n", ":1: '1e999' is not a finite number"},
      {"1,2\n3,\n", ":2: a number is missing"},
      {"3 2\n", ":1: reversed bounds"},
      {"a,b\n1,2\n", ":1: expected 2 numbers (lo hi), or a header"},
      {"lo,lo,hi\n", ":1: two columns are named 'lo'"},
      {"lo,hi\n1,\"2\n3,4\n", ":2: a quote is not closed"},
      {"name,lo,hi\n\"a,1,2\n\"b\",3,4\n", ":2: text follows the closing quote"},
  };
  for (const char* text : {"a,1O\nb,2\n", "a,\nb,2\n", "NA,NA\nb,2\n"}) {
    EXPECT_THAT([&] { read<double>(text, {"2"}); }, ThrowsMessage<InputError>(HasSubstr(path + ":1: ")));
  }
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { read<Interval>(fault.first); }, ThrowsMessage<InputError>(HasSubstr(path + fault.second)));
  }
}

TEST_F(Formats, WrittenRecordsReadBackExactly) {
  for_degenerate_inputs({8000}, [&](Coordinates& draw, std::size_t n) {
    const auto drawn = draw.many(n, &Coordinates::box<2>);
    const Buffer<Box2> boxes(drawn.begin(), drawn.end());
    write_records(path, boxes);
    LineReader lines(path);
    EXPECT_TRUE(read_records<Box2>(lines) == boxes);
  });
}

TEST_F(Formats, BedIsHalfOpenAndKeepsChromosomesApart) {
  const auto bed = read_bed("track name=t\nchr1\t0\t10\tgene\nchr1 10 20\nchr2\t0\t0\nchr1\t20\t20\n");
  ASSERT_EQ(bed.size(), 4);
  EXPECT_EQ(bed[0], (Interval{0, 9}));
  EXPECT_EQ(bed[1], (Interval{10, 19}));
  EXPECT_EQ(bed[3], (Interval{19, 20}));
  EXPECT_GT(bed[2].lo, bed[3].hi);
  for (const std::string record : {"c\t5", "c\t-1\t5", "c\t6\t5", "c\t1.5\t2", "c\t0\t9007199254740993"}) {
    EXPECT_THAT([&] { read_bed("c\t1\t2\n" + record); }, ThrowsMessage<InputError>(HasSubstr(path + ":2: ")));
  }
}

TEST(Quantities, AreReadAsPeopleWriteThem) {
  EXPECT_THAT(parse_counts("1e3..1e5"), ElementsAre(1000, 10'000, 100'000));
  EXPECT_THAT(parse_counts("2^3..40"), ElementsAre(8, 16, 32, 40));
  EXPECT_EQ(parse_bytes("1.5 GB"), std::size_t{3} << 29);
  EXPECT_EQ(parse_bytes("4096"), 4096);
  for (const char* bad : {"", "-1", "1.5", "9..3", "0..8", "nan", "1e99"})
    EXPECT_THROW(parse_counts(bad), InputError) << bad;
  for (const char* bad : {"", "GB", "0", "-1GB", "3 apples"}) EXPECT_THROW(parse_bytes(bad), InputError) << bad;
}

}  // namespace
}  // namespace geobound::tests
