#include "cli/lists/number_list.hpp"

#include <gmock/gmock.h>

#include <memory>

namespace psphunt::cli {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

struct ListReading {
  std::vector<std::string> numbers;
  std::vector<std::string> reports;
  u64 bad_lines = 0;
};

ListReading read_list(std::string bytes, const std::optional<std::string>& column = std::nullopt) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(fmemopen(bytes.data(), bytes.size(), "r"), std::fclose);
  ListReading reading;
  NumberList list({file.get(), "list"}, column, [&](const std::string& text) { reading.reports.push_back(text); });
  while (const auto number = list.next()) reading.numbers.push_back(value_of(*number).get_str());
  reading.bad_lines = list.bad_lines();
  return reading;
}

TEST(NumberList, ReadsListsAsPeopleSaveThem) {
  for (const char* bytes :
       {"341\n2047\n1373653\n", "\ufeff341\r\n2047\r\n1373653\r\n\x1a", "341\r2047\r1373653",
        "# comment\n\n  341 \t\n2047 # 23 * 89\n\n\n1373653\n", "341\n2,047\n1,373,653\n", "341\n2 047\n1 373 653\n",
        "341,\n2^11 - 1,\n1.373653e6\n", "\"341\";;\n;;\n=\"2047\";;\n\"1,373,653\";;\n", "341, 2047, 1373653\n",
        "```\n3.41E+02\n２０４７\n1.373653E+06\n```\n", "# A001567\n1 341\n2 2047\n3 1373653\n",
        "7\t341\n8\t2047\n9\t1373653\n", "1,341\n2,2047\n3,1373653\n", "N\n341\n2047\n1373653\n",
        "n,a(n)\n1,341\n2,2047\n3,1373653\n", "n,factors\n341,11*31\n2047,23*89\nn,factors\n1373653,829*1657\n",
        "\"factors\";\"N\"\n\"11;31\";341\n;\n23*89;2047\n829*1657;1373653;\n", "#,n\n1,341\n2,2047\n3,1373653\n"}) {
    const ListReading reading = read_list(bytes);
    EXPECT_THAT(reading.numbers, ElementsAre("341", "2047", "1373653")) << bytes;
    EXPECT_THAT(reading.reports, ElementsAre()) << bytes;
  }
}

TEST(NumberList, SaysWhichTitlesItSkips) {
  for (const char* bytes : {"Composite n that fool base 2\n341\n", "A001567\n1 341\n", "My list,\n,\nn,x\n341,5\n"}) {
    const ListReading reading = read_list(bytes);
    EXPECT_THAT(reading.numbers, ElementsAre("341")) << bytes;
    EXPECT_THAT(reading.reports, ElementsAre(HasSubstr("list, line 1"))) << bytes;
    EXPECT_EQ(reading.bad_lines, 0U);
  }
}

TEST(NumberList, ReportsEachBadLineAndGoesOn) {
  for (const std::string line : {"34l", "oops", "-5", "1.5", "561 645", "561,645", "3.82512E+18", "2024-01-05"}) {
    const ListReading reading = read_list("341\r\n\r\n" + line + "\r\n2047\r\n");
    EXPECT_THAT(reading.numbers, ElementsAre("341", "2047")) << line;
    EXPECT_THAT(reading.reports, ElementsAre(HasSubstr("list, line 3: '" + line))) << line;
    EXPECT_EQ(reading.bad_lines, 1U);
  }
  EXPECT_EQ(read_list("O341\n561\n").bad_lines, 1U);
  EXPECT_EQ(read_list("words\nonly\n").bad_lines, 2U);
  EXPECT_EQ(read_list("1 341\n2 561\n3\n4 1105\n5 1387\n").bad_lines, 1U);
  EXPECT_EQ(read_list("n,factors\n2,047,23*89\n").bad_lines, 1U);
}

TEST(NumberList, TakesAChosenColumn) {
  EXPECT_THAT(read_list("x;Code\n1;341\n", "code").numbers, ElementsAre("341"));
  EXPECT_THAT(read_list("P2 341 11*31\nC3 561 3*11*17\n", "2").numbers, ElementsAre("341", "561"));
  EXPECT_THROW(read_list("x;y\n1;341\n", "z"), InputError);
}

TEST(NumberList, KeepsCountAcrossBlocksAndWidths) {
  // A width of 7 bytes puts the end of some block between a CR and its LF.
  std::string bytes;
  for (int line = 0; line < 70'000; ++line) bytes += "10585\r\n";
  const std::vector<std::string> wide = {std::string(20, '9'), std::string(38, '9'), std::string(39, '9')};
  for (const std::string& number : wide) bytes += number + "\n";
  const ListReading reading = read_list(bytes + "x");
  ASSERT_EQ(reading.numbers.size(), 70'003U);
  EXPECT_EQ(std::vector(reading.numbers.end() - 3, reading.numbers.end()), wide);
  EXPECT_THAT(reading.reports, ElementsAre(HasSubstr("line 70004")));
}

TEST(NumberList, RefusesWhatIsNoList) {
  EXPECT_THAT([] { read_list("\x1f\x8b\x08"); }, ::testing::ThrowsMessage<InputError>(HasSubstr("zcat")));
  EXPECT_THROW(read_list(std::string(LineReader::kMaxLineBytes + 1, '1')), InputError);
  std::string noise = "341\n";
  for (int line = 0; line < 100; ++line) noise += "?\n";
  EXPECT_THROW(read_list(noise), InputError);
}

}  // namespace
}  // namespace psphunt::cli
