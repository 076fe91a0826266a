#include "request/lists/number_list.hpp"

#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <memory>

namespace psphunt::request {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

struct ListReading {
  std::vector<std::string> numbers;
  std::vector<std::string> reports;
  u64 bad_lines = 0;
};

ListReading read_list(std::string bytes, const ListOptions& options = {}) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(fmemopen(bytes.data(), bytes.size(), "r"), std::fclose);
  ListReading reading;
  NumberList list({file.get(), "list"}, options, [&](const std::string& text) { reading.reports.push_back(text); });
  while (const auto number = list.next()) reading.numbers.push_back(value_of(*number).get_str());
  reading.bad_lines = list.bad_lines();
  return reading;
}

ListOptions column(const char* name) { return {name, std::nullopt}; }
ListOptions layout(Reading reading) { return {std::nullopt, reading}; }

// The numbers with spaces between them, or else all that was said against the list.
std::string outcome_of(const std::string& bytes, const ListOptions& options = {}) {
  try {
    const ListReading reading = read_list(bytes, options);
    if (reading.bad_lines > 0) return fmt::format("refused: {}", fmt::join(reading.reports, "; "));
    return fmt::format("{}", fmt::join(reading.numbers, " "));
  } catch (const InputError& error) {
    return std::string("refused: ") + error.what();
  }
}

template <class... Words>
auto is_refusal_naming(Words... words) {
  return ::testing::AllOf(::testing::StartsWith("refused"), HasSubstr(words)...);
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
  EXPECT_THAT(read_list("x;Code\n1;341\n", column("code")).numbers, ElementsAre("341"));
  EXPECT_THAT(read_list("P2 341 11*31\nC3 561 3*11*17\n", column("2")).numbers, ElementsAre("341", "561"));
  EXPECT_THROW(read_list("x;y\n1;341\n", column("z")), InputError);
}

TEST(NumberList, RefusesFactorsThatLookLikeGroupedDigits) {
  for (const char* bytes : {"13 421\n29 113\n", "13,421\n29,113\n", "n\n13 421\n", "3 11 17\n", "23 89\n7 13 19\n"}) {
    EXPECT_THAT(outcome_of(bytes), is_refusal_naming("ambiguous", "--layout product", "--layout grouped")) << bytes;
  }
  EXPECT_THAT(outcome_of("i,f\n1,13 421\n", column("f")), is_refusal_naming("line 2", "--layout product"));
  EXPECT_EQ(outcome_of("13 421\n29 113\n", layout(Reading::product)), "5473 3277");
  EXPECT_EQ(outcome_of("13 421\n561 645\n", layout(Reading::grouped)), "13421 561645");
  EXPECT_EQ(outcome_of("13 421\n29 341\n"), "13421 29341");
  EXPECT_EQ(outcome_of("n,x\n\"3,277\",a\n"), "3277");
  EXPECT_EQ(outcome_of("2, 3, 5, 7\n"), "2 3 5 7");
  EXPECT_EQ(outcome_of("2\n3\n5\n"), "2 3 5");
}

TEST(NumberList, TellsAnIndexFromAGroupOfDigitsOrRefuses) {
  EXPECT_EQ(outcome_of("1 341\n2 561\n3 645\n"), "341 561 645");
  for (const char* bytes : {"1 729\n2 465\n", "1 105\n2 465\n2 821\n"}) {
    EXPECT_THAT(outcome_of(bytes), is_refusal_naming("--column 2", "--layout grouped")) << bytes;
  }
  EXPECT_EQ(outcome_of("1 729\n2 465\n", column("2")), "729 465");
  EXPECT_EQ(outcome_of("1 729\n2 465\n", layout(Reading::grouped)), "1729 2465");
}

TEST(NumberList, MultipliesFactors) {
  for (const char* bytes : {"3 11 17\n1093 1093\n", "3*11*17\n1093^2\n", "p,q,r\n3,11,17\n1093,1093,\n",
                            "C 3 x 11 x 17\n---\nS 1093**2\n", "[3, 11, 17]\n1194649\n", "3·11·17\r\n1093²\r\n"}) {
    EXPECT_EQ(outcome_of(bytes, layout(Reading::product)), "561 1194649") << bytes;
  }
  EXPECT_EQ(outcome_of("i,f\n1,23 89\n", {"f", Reading::product}), "2047");
  EXPECT_EQ(outcome_of("829,\"1,657\"\n829;1 657\n", layout(Reading::product)), "1373653 1373653");
  for (const char* bytes : {"3 11\n3 1l\n", "3,11\nNA,89\n", "p,q\nNaN,89\n3,11\n"}) {
    EXPECT_THAT(outcome_of(bytes, layout(Reading::product)), is_refusal_naming("line 2")) << bytes;
  }
  EXPECT_THAT(outcome_of("1e60000 1e60000\n", layout(Reading::product)), is_refusal_naming("too large"));
}

TEST(NumberList, TakesTheNumberBeforeItsFactors) {
  for (const char* bytes :
       {"C 561 3 11 17\n  2047 23 89\n", "ECF 561 3 11 17\nS 2047 23 89\n", "561: 3 11 17\n2047: 23 89\n",
        "561 = 3 * 11 * 17\n2047 = 23 * 89\n", "561,3,11,17\n2047,23,89,\n"}) {
    EXPECT_EQ(outcome_of(bytes), "561 2047") << bytes;
  }
  EXPECT_THAT(outcome_of("341 11 31\n"), is_refusal_naming("--column 1", "--layout all"));
  EXPECT_THAT(outcome_of("341: 11 31\n561: 3 11\n2047: 23 89\n"), is_refusal_naming("line 2", "its factors"));
}

TEST(NumberList, TakesEveryNumberOfAnArray) {
  for (const char* bytes :
       {"psp = [\n  341, 561,\n  645, ,\n]\n", "static const long psp[3] = {341L, 561L, // first\n645L};\n",
        "psp <- c(341, 561,\n645)\n", "{\"psp\": [\"341\", \"561\", \"645\"]}\n", "(341, 561, 645)",
        "Bases : 2, 3, 5\nUp to : 1; 1000\n\n341 561\n645\n_____\n", "341;561\n(2^9+133)/1\n"}) {
    EXPECT_EQ(outcome_of(bytes, layout(Reading::all)), "341 561 645") << bytes;
  }
  for (const char* bytes : {"Found: 341, 561, 645\n1105\n", "Found: 341,\n561\n", "2,047, 3,277\n",
                            "1 373 653, 1 530 787\n", "341, #NUM!, 645\n", "341, 56l\n"}) {
    EXPECT_THAT(outcome_of(bytes, layout(Reading::all)), is_refusal_naming("line 1")) << bytes;
  }
  EXPECT_THAT(outcome_of("341, 561\n645, 1105\n"), is_refusal_naming("--layout all"));
}

TEST(NumberList, AColumnNeverGivesPartOfAList) {
  for (const char* bytes : {"341, 561,\n645, 1105,\n", "645 341 561\n1105 2047\n"}) {
    EXPECT_THAT(outcome_of(bytes, column("1")), is_refusal_naming("--layout all")) << bytes;
  }
  EXPECT_THAT(outcome_of("S 2047 23 89\n2701 37 73\n", column("2")), is_refusal_naming("line 2"));
  EXPECT_THAT(outcome_of("flag n p\nS 2047 23\n2701 37\n"), is_refusal_naming("line 3"));
  EXPECT_THAT(outcome_of("first,341\nb,561\n", column("2")), is_refusal_naming("line 1", "title"));
  // Rows may differ in what does not matter.
  EXPECT_EQ(outcome_of("341 11 31\n561 3 11 17\n", column("1")), "341 561");
  EXPECT_EQ(outcome_of("1;341;11;31\n2;561;3;11;17\n", column("2")), "341 561");
  EXPECT_EQ(outcome_of("341,the first\n561,a,b\n645\n", column("1")), "341 561 645");
  EXPECT_EQ(outcome_of("first,341\nsecond,561\n", column("2")), "341 561");
}

TEST(NumberList, ASpreadsheetsErrorIsNoComment) {
  for (const std::string cell : {"#NUM!", "#N/A", "#DIV/0!", "#NAME?", "#WERT!", "#¡NUM!"}) {
    EXPECT_THAT(outcome_of("n,x\n341,a\n" + cell + ",b\n"), is_refusal_naming("line 3")) << cell;
    EXPECT_THAT(outcome_of(cell + "\n341\n"), is_refusal_naming("line 1")) << cell;
    EXPECT_EQ(outcome_of("x;n\n" + cell + ";341\n"), "341") << cell;
  }
  EXPECT_THAT(outcome_of("n,x\n341,a\n#####,b\n"), is_refusal_naming("line 3"));
  EXPECT_EQ(outcome_of("#####\n#Done!\n# NOTE!\n#561,b\n341\n"), "341");
}

TEST(NumberList, AQuotedCellIsOneCell) {
  for (const char* bytes : {"n,x\n341,\"a\n645,b\"\n561,c\n", "x;n\r\n\"a\r\n\r\n645\r\n\";341\r\nb;561\r\n",
                            "n,x\n341,\"say \"\"a\"\"\n645,\"\"b\"\"\"\n561,c\n", "x,n\n\"no. #1; a\",341\nb,561\n",
                            "n,x,y\n341,see #1,\"a\n645,b\"\n561,c,d\n", "n x\n341 \"a\n645 b\"\n561 c\n",
                            "x,n\n5\" disk,341\n3\" disk,561\n", "341 # the \"first\n561\n"}) {
    EXPECT_EQ(outcome_of(bytes), "341 561") << bytes;
  }
  for (const char* bytes :
       {"n,x\n341,\"a\n561,b\n", "n,x\n341,\"a\n561,\"b\n", "n,x\n\"3\"\"41\",a\n", "n,x\n\"341\n561\",a\n"}) {
    EXPECT_THAT(outcome_of(bytes), is_refusal_naming("line 2")) << bytes;
  }
  EXPECT_THAT(outcome_of("n,x\n341,\"a\nb\"\noops,c\n"), is_refusal_naming("line 4"));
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
}  // namespace psphunt::request
