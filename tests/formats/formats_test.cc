#include "absl/strings/str_split.h"
#include "client/cli/disk.h"
#include "core/random.h"
#include "formats/file_reader.h"
#include "formats/pools/attendance.h"
#include "formats/tables/sheet.h"
#include "tests/support/status_matchers.h"
#include "tests/support/temporary_directory.h"

namespace matchprobe::formats {
namespace {

using namespace matchprobe::testing;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

class FormatsTest : public ::testing::Test {
 protected:
  std::string File(const std::string& bytes) const { return directory.Write("in.csv", bytes); }

  // The pairs as "a|b|probability|weight", one on a line.
  std::string Pairs(const std::string& bytes) {
    std::string text;
    for (const v1::PairEntry& pair : Must(reader.Pairs(File(bytes)))) {
      absl::StrAppend(&text, pair.a(), "|", pair.b(), "|", pair.probability(), "|", pair.weight(),
                      "\n");
    }
    return text;
  }
  std::string Refusal(const std::string& bytes) {
    return std::string(reader.Pairs(File(bytes)).status().message());
  }

  TemporaryDirectory directory;
  std::vector<std::string> notices;
  FileReader reader{cli::Disk(),
                    {[this](const std::string& notice) { notices.push_back(notice); }}};
};

std::string Utf16(const std::u16string& text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(is_big_endian ? unit >> 8U : unit);
    bytes += static_cast<char>(is_big_endian ? unit : unit >> 8U);
  }
  return bytes;
}

TEST_F(FormatsTest, AFileReadsTheSameHoweverItWasSaved) {
  const std::u16string wide = u"a\tb\tprobability\tweight\r\nZoë\t007\t0.57\t1500\r\n";
  for (const std::string& bytes : std::vector<std::string>{
           "a,b,probability,weight\nZoë,007,0.57,1500\n",
           "\uFEFFa,b,probability,weight\r\nZoë,007,0.57,1500",
           "a,b,probability,weight\rZoe\u0308,007,.57,1.5e3\r\x1A",
           "a,b,probability,weight\nZo\xEB,007,0.57,1500\n",
           "\"a\",\"b\",\"probability\",\"weight\"\n\"Zoë\",\"007\",\"0.57\",\"1,500\"\n",
           " a , b , probability , weight ,,\n\n Zoë\u00A0, 007 , 57 % , 1 500 ,,\n,,,,\n",
           "sep=;\na;b;probability;weight\nZoë;007;0,57;1.500\n",
           "Spring dance\n\nScore|Person B|Person A|Prob (%)|Notes\n1500|007|Zoë|57|\"x\ny\"\n",
           Utf16(u"\uFEFF" + wide, false), Utf16(u"\uFEFF" + wide, true), Utf16(wide, false),
           Utf16(wide, true)}) {
    EXPECT_EQ(Pairs(bytes), "Zoë|007|0.57|1500\n") << bytes;
  }
}

TEST_F(FormatsTest, QuotesKeepCommasQuotesAndLineEnds) {
  EXPECT_EQ(Pairs("a,b,p\n\"Ng, \"\"Al\"\"\",\" x\ny\",1\nO\"Neil,#1,0\n"),
            "Ng, \"Al\"| x\ny|1|0\nO\"Neil|#1|0|0\n");
}

TEST_F(FormatsTest, APercentageIsTheVeryNumberThatItsDecimalIs) {
  EXPECT_EQ(Must(reader.Pairs(File("a,b,p\nx,y,5.7%\n")))[0].probability(), 0.057);
}

TEST_F(FormatsTest, WhatIsLeftUnreadIsPointedOut) {
  Pairs("\"Spring\" dance\na,b,,probability %,wieght,\nx,y,1,0.5,3,note\n");
  EXPECT_THAT(notices,
              ElementsAre(HasSubstr("above the header"), HasSubstr("\"wieght\""),
                          HasSubstr("column 3, which has no heading"), HasSubstr("column 6, which"),
                          HasSubstr("no probability is above 1%")));
}

TEST_F(FormatsTest, IdsThatLookAlikeStayApartAndArePointedOut) {
  const std::string path = File("a,b,p\nZoë,007,1\nZOË.,7,1\n");
  EXPECT_EQ(Must(reader.Pool(path, std::nullopt, false)).pairing().participants_size(), 4);
  EXPECT_THAT(notices,
              ElementsAre(HasSubstr("in.csv:3: column a: \"Zoë\" and \"ZOË.\" look alike")));
}

TEST_F(FormatsTest, ARefusalNamesThePlaceAndTheCause) {
  for (const auto& [bytes, words] : std::vector<std::pair<std::string, std::string>>{
           {"", "the file is empty"},
           {"x,y,0.5\n", "no header row has the columns a,b,probability"},
           {"a,b,p,prob\n", "in.csv:1: both \"p\" and \"prob\""},
           {"a,b,p\n\"x\ny\",z,1\nx,y,high\n",
            "in.csv:4: column probability: \"high\" is not a number"},
           {"a,b,p\nx,y,nan\n", "in.csv:2: column probability"},
           {"a,b,p\nx,y,1e999\n", "is not a number"},
           {"a,b,p\nx,y,0.5.1\n", "is not a number"},
           {"a,b,p\nx,y\n", "in.csv:2: column probability: the cell is empty"},
           {"a,b,p\n,y,1\n", "in.csv:2: column a: the cell is empty"},
           {"a,b,p,w\nx,y,1,2\nx,z,1,\n", "in.csv:3: column weight: the cell is empty"},
           {"a,b,p\nx,y,0,5\n", "in.csv:2: the row has 4 fields and the header 3"},
           {"a;b;p;w\nx;y;1;1,500\n", "it could be 1500 or 1.5"},
           {"a;b;p;w\nx;y;50%;1.500\n", "it could be 1.5 or 1500"},
           {"a,b,p\n\"x,y,1\n", "in.csv:2: a quote is opened and never closed"},
           {"a,b,p\n\"x\"x,y,1\n", "follows a closing quote"},
           {"a,b,p\nZoë,y,1\nZo\xEB,z,1\n", "line 3 is not in UTF-8"},
           {"PK\x03\x04", "cut short or damaged"}}) {
    EXPECT_THAT(Refusal(bytes), HasSubstr(words));
  }
  EXPECT_THAT(reader.Pairs(directory.path()).status().message(), HasSubstr("Is a directory"));
}

TEST_F(FormatsTest, SeveralFaultsAreNamedAtOnce) {
  const std::vector<std::string> lines = absl::StrSplit(
      Refusal("a,b,p,w\nx,y,high,-1\nx,x,1,1\nu,v,1,1\n,v,30,1\nv,u,1,2\nu,w,0,5,1\n"), '\n');
  EXPECT_THAT(
      lines, ElementsAre(HasSubstr(":2: column probability"), HasSubstr(":2: column weight"),
                         HasSubstr(":3: \"x\" cannot be paired"), HasSubstr(":5: column a"),
                         HasSubstr("put % in the heading"),
                         HasSubstr(":6: column weight: the pair"), HasSubstr(":7: the row has 5")));
  std::string many = "a,b,p\n";
  for (int i = 0; i < 1000; ++i) many += "x,y,?\n";
  EXPECT_EQ(std::ranges::count(Refusal(many), '\n'), 20);
}

TEST_F(FormatsTest, AStatedDecimalMarkSettlesAndBinds) {
  reader = FileReader(cli::Disk(), {.decimal_mark = ','});
  EXPECT_EQ(Pairs("a;b;p;w\nx;y;1;1,500\n"), "x|y|1|1.5\n");
  EXPECT_THAT(Refusal("a;b;p\nx;y;0.5\n"), HasSubstr("not a number with a decimal comma"));
  reader = FileReader(cli::Disk(), {.decimal_mark = '.'});
  EXPECT_EQ(Pairs("a;b;p;w\nx;y;1;1,500\n"), "x|y|1|1500\n");
}

TEST_F(FormatsTest, APairThatIsListedAgainIsSettledByTheRule) {
  using enum Duplicates;
  for (const auto& [rule, pair] : {std::pair{kFirst, "x|y|0.5|1\n"},
                                   {kLast, "x|y|0.75|2\n"},
                                   {kMean, "x|y|0.5|3\n"},
                                   {kLowest, "x|y|0.25|1\n"},
                                   {kHighest, "x|y|0.75|6\n"}}) {
    reader = FileReader(cli::Disk(), {.duplicates = rule});
    EXPECT_EQ(Pairs("a,b,p,w\nx,y,0.5,1\ny,x,0.25,6\nx,y,0.75,2\n"), pair);
  }
}

TEST(Attendance, IsReadAsPeopleWriteIt) {
  for (const auto& [text, plain] : {std::pair{"1-3", "1-3"},
                                    {"1 to 3", "1-3"},
                                    {"1 \u2013 3", "1-3"},
                                    {"2, 4;5", "2 4 5"},
                                    {"3+", "3+"},
                                    {"1 3-", "1 3+"},
                                    {"-2", "1-2"},
                                    {"2 -4", "2-4"},
                                    {"2- 4", "2-4"},
                                    {"All", "all"}}) {
    EXPECT_EQ(WriteAttendance(Must(ParseAttendance(text))), plain);
  }
  for (const char* text : {"", "-", "0", "3-1", "1.3", "2026-01-03", "03-Jan", "no", "1+3", "+"}) {
    EXPECT_TRUE(Fails(ParseAttendance(text), reason::kInvalidValue, "not a list of rounds"))
        << text;
  }
}

TEST(Sheet, AnyTextComesBackFromACellThatStartsNoFormula) {
  const std::vector<std::string> pieces = {"=",    "+",  "-",  "@", "'", "\\", "u", "001b",  "005c",
                                           "\x1B", "\t", "\n", " ", "0", "7",  "é", "\u202E"};
  Rng rng(5);
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string text;
    for (uint64_t count = rng.Below(6); count > 0; --count)
      text += pieces[rng.Below(pieces.size())];
    const std::string cell = EscapeCell(text);
    ASSERT_EQ(UnescapeCell(cell), text) << cell;
    ASSERT_TRUE(cell.find_first_of("=+-@ ") != 0 &&
                cell.find_first_of("\x1B\t\n") == std::string::npos)
        << cell;
  }
}

TEST_F(FormatsTest, PatienceIsAWholeNumberOrLeftOut) {
  const List<v1::ParticipantEntry> people = Must(reader.People(File("id,patience\nx,3.0\ny,\n")));
  EXPECT_EQ(people[0].patience(), 3);
  EXPECT_FALSE(people[1].has_patience());
  EXPECT_TRUE(Fails(reader.People(File("id,patience\nx,2.5\n")), reason::kInvalidValue, "whole"));
}

TEST_F(FormatsTest, OutcomesGoByTheirUsualNamesAndBlankRowsWait) {
  const List<v1::OutcomeReport> reports = Must(
      reader.Outcomes(File("a,b,outcome,absent\nx,y,Yes\nx,z,\nu,v,FAIL\ns,t,No show,both\n")));
  ASSERT_EQ(reports.size(), 3);
  EXPECT_EQ(reports[0].outcome(), v1::OUTCOME_SUCCESS);
  EXPECT_EQ(reports[1].outcome(), v1::OUTCOME_FAILURE);
  EXPECT_THAT(reports[2].absent(), ElementsAre("s", "t"));
  EXPECT_TRUE(Fails(reader.Outcomes(File("probe,outcome\n1,yes?\n")), reason::kInvalidValue,
                    "in.csv:2: column outcome"));
}

TEST_F(FormatsTest, TheServersErrorsAreTracedBackToTheirLine) {
  Pairs("a,b,p\n\nx,y,1\nx,z,0\n");
  const absl::Status error = At("pairs", 1, At("probability", Error(reason::kInvalidValue, "bad")));
  EXPECT_THAT(reader.origins().Locate(error).message(),
              HasSubstr("in.csv:4: column probability: bad"));
}

TEST_F(FormatsTest, AMangledFileIsReadOrRefusedByName) {
  Rng rng(11);
  const std::string clean = "a,b,probability,weight\n\"x, y\",é,0.5,\"1,000.5\"\nu,v,50%,2\n";
  const std::string alphabet("\",;\n\r.%- 0\xC3\xFF\0", 13);
  int read = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes = clean;
    for (uint64_t edits = 1 + rng.Below(3); edits > 0; --edits) {
      bytes.replace(rng.Below(bytes.size()), rng.Below(3), 1, alphabet[rng.Below(alphabet.size())]);
    }
    const std::string refusal = Refusal(bytes);
    read += refusal.empty() ? 1 : 0;
    ASSERT_TRUE(refusal.empty() || refusal.starts_with(File(bytes))) << refusal;
  }
  EXPECT_GT(read, 100);
}

}  // namespace
}  // namespace matchprobe::formats
