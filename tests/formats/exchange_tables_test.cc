#include "tests/formats/exchange_fixture.h"

namespace matchprobe::formats {
namespace {

using namespace matchprobe::testing;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

using ExchangeTablesTest = ExchangeFixture;

// Each entry in protobuf's text format, with single quotes.
std::vector<std::string> Texts(const auto& entries) {
  std::vector<std::string> texts;
  for (const auto& entry : entries) {
    std::ranges::replace(texts.emplace_back(entry.ShortDebugString()), '"', '\'');
  }
  return texts;
}

TEST_F(ExchangeTablesTest, ATableOfArcsSaysForWhomEachDonorGives) {
  EXPECT_EQ(Read("Donor;Recipient;Score;Probability;Gives for;cPRA (%)\n"
                 "d;s;0;0,5;r;85\ne;r;;;s;\nf;;;;t;\nn;s;2;;;85\n"),
            "r s@0.85 t | d/r e/s f/t n/ | d>s=0~0.5 e>r n>s=2");
  EXPECT_THAT(notices,
              ElementsAre(HasSubstr("no score, though others have, and count 1: \"e to r")));
  EXPECT_THAT(Located("arcs[2].score"), EndsWith("in.txt:5: column score: bad"));
}

TEST_F(ExchangeTablesTest, WithoutPairedRecipientsIdsNamePairsAndTheRestArePointedOut) {
  const std::string path = File("donor,recipient\nx,y\ny,x\nn,x\nz,y\n");
  EXPECT_EQ(Sketch(Must(Open(path)).exchange()), "x y | n/ x/x y/y z/ | n>x x>y y>x z>y");
  EXPECT_THAT(notices, ElementsAre(HasSubstr(R"(no recipient has: "n", "z";)")));
  const std::string people = directory.Write("people.csv", "id\nz\n");
  EXPECT_THAT(Sketch(Must(reader.Pool(path, people, false)).exchange()),
              HasSubstr("x y z | n/ x/x y/y z/z |"));
}

TEST_F(ExchangeTablesTest, ABadTableOfArcsIsRefusedWithItsLines) {
  ExpectRefused(
      {{"donor,recipient,for\nd,r,s\nd,t,\n",
        R"(in.txt:3: column paired_recipient: donor "d" has none here, but "s" on line 2)"},
       {"donor,recipient,cpra\nd,r,0.5\ne,r,0.6\n", R"("0.6" here, but "0.5" on line 2)"},
       {"donor,recipient,cpra\nd,r,85\n", "write a cPRA as 0.85 or 85%"},
       {"donor,recipient\nd,r\nd,r\n", "is listed twice, first at line 2"},
       {"donor,recipient,score\nd,,3\n", "in.txt:2: column recipient: the cell is empty"},
       {"donor,recipient,score\nd,r,-3\n", "in.txt:2: column score: -3 is not from 0"},
       {"donor,recipeint\nd,r\n", "no header row has the columns donor,recipient"}});
}

TEST_F(ExchangeTablesTest, ATableOfPairsIsNotMistakenForAnExchange) {
  for (const std::string title : {"{draft}", "<draft>", "2024 12", "3,5", "# DATA TYPE: x"}) {
    EXPECT_EQ(Must(Open(File(title + "\na,b,p\nx,y,1\n"))).pairing().pairs_size(), 1) << title;
  }
  for (const char* headless :
       {"", "1,2,0.5\n", "{x},{y},1\n", "1,2\n3,4\n", "1\t2\n3\t4\n", "# notes\nx,y,1\n"}) {
    EXPECT_EQ(Open(File(headless)).status(), reader.Pairs(File(headless)).status());
  }
}

TEST_F(ExchangeTablesTest, NewcomersMustSayForWhomTheyGiveAndAreAllListed) {
  EXPECT_EQ(Sketch(Must(reader.Newcomers(File("donor,recipient,paired_recipient\nd,r,s\n")))),
            "r s | d/s | d>r");
  EXPECT_TRUE(Fails(reader.Newcomers(File("donor,recipient\nd,r\n")), reason::kInvalidValue,
                    "needs the column paired_recipient"));
  EXPECT_TRUE(Fails(reader.Newcomers(File("a,b,p\nx,y,1\n")), reason::kInvalidValue,
                    "columns donor,recipient"));
}

TEST_F(ExchangeTablesTest, APeopleFileOverridesOnlyWhatItSets) {
  const std::string path = File("donor,recipient,for,cpra\nd,r,s,0.5\ne,s,t,0.7\n");
  const std::string people =
      directory.Write("people.csv", "recipient,patience,cpra\nr,2,\ns,,10%\nu,1,\n");
  EXPECT_TRUE(Fails(reader.Pool(path, people, false), reason::kInvalidValue,
                    "people.csv:4: \"u\" is not a recipient in"));
  EXPECT_THAT(Texts(Must(reader.Pool(path, people, true)).exchange().recipients()),
              ElementsAre("id: 's' cpra: 0.1", "id: 'r' patience: 2 cpra: 0.5", "id: 't'",
                          "id: 'u' patience: 1"));
  EXPECT_THAT(Located("recipients[0].cpra"), EndsWith("people.csv:3: column cpra: bad"));
  EXPECT_THAT(Located("recipients[2]"), EndsWith("in.txt:3: bad"));
}

TEST_F(ExchangeTablesTest, EmptyCellsOfRecipientsAndArcChangesStayUnset) {
  EXPECT_THAT(Texts(Must(reader.Recipients(File("id,bonus,required\nr,0,X\ns,,0.0\nt,,\n")))),
              ElementsAre("id: 'r' bonus: 0 required: true", "id: 's' required: false", "id: 't'"));
  EXPECT_THAT(
      Texts(Must(reader.ArcChanges(File("donor,recipient,score,blocked\nd,r,,yes\nd,s,2,\n")))),
      ElementsAre("donor: 'd' recipient: 'r' blocked: true", "donor: 'd' recipient: 's' score: 2"));
  EXPECT_TRUE(Fails(reader.Recipients(File("id,required\nr,maybe\n")), reason::kInvalidValue,
                    "in.txt:2: column required"));
  EXPECT_TRUE(Fails(reader.Recipients(File("id\nr\nr\n")), reason::kInvalidValue, "twice"));
  EXPECT_TRUE(Fails(reader.ArcChanges(File("donor,recipient\nd,r\n")), reason::kInvalidValue,
                    "no header row"));
}

TEST_F(ExchangeTablesTest, CpraBandsComeAscendingAndKeepTheirLines) {
  EXPECT_THAT(Texts(Must(reader.CpraTable(File("from,probability\n50%,0.4\n0,0.9\n")))),
              ElementsAre("probability: 0.9", "min_cpra: 0.5 probability: 0.4"));
  EXPECT_THAT(Located("settings.exchange.cpra_table[0]"), EndsWith("in.txt:3: bad"));
  EXPECT_TRUE(Fails(reader.CpraTable(File("cpra,p\n0,1\n0%,1\n")), reason::kInvalidValue, "twice"));
  EXPECT_TRUE(Fails(reader.CpraTable(File("cpra,p\n")), reason::kInvalidValue, "no rows"));
}

TEST_F(ExchangeTablesTest, AnOutcomeIsAboutAnArcOrAWholeProbe) {
  const v1::Truth truth = Must(
      reader.Truth(File("probe,donor,recipient,outcome\n,d,r,pass\n4,,r,fail\n5,,,cancelled\n")));
  EXPECT_FALSE(truth.others_succeed());
  EXPECT_THAT(Texts(truth.reports()),
              ElementsAre("outcome: OUTCOME_SUCCESS arc { donor: 'd' recipient: 'r' }",
                          "probe_id: '4' outcome: OUTCOME_FAILURE arc { recipient: 'r' }",
                          "probe_id: '5' outcome: OUTCOME_CANCELLED"));
  EXPECT_TRUE(Fails(reader.Outcomes(File("donor,recipient,outcome\nd,,pass\n")),
                    reason::kInvalidValue, "in.txt:2: column recipient: the cell is empty"));
}

}  // namespace
}  // namespace matchprobe::formats
