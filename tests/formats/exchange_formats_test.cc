#include <set>

#include "absl/strings/str_replace.h"
#include "core/random.h"
#include "tests/formats/exchange_fixture.h"

namespace matchprobe::formats {
namespace {

using namespace matchprobe::testing;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

using ExchangeFormatsTest = ExchangeFixture;

constexpr const char* kWmd =
    "# TITLE: t\n# NUMBER ALTERNATIVES: 3\n# NUMBER EDGES: 5\n# ALTERNATIVE NAME 1: Pair 1\n"
    "# ALTERNATIVE NAME 2: Pair 2\n# ALTERNATIVE NAME 3: Alturist 3\n"
    "1,2,2.5\n1,3,0.0\n2, 1, 0.0\n2,3,1.0\n3,1,1.0\n";
constexpr const char* kOldWmd =
    "3,5\n1,Pair 1 \n2,Pair 2\n3,Altruist 3\n0,1,2.5\n0,2,0\n1,0,0\n1,2,1\n2,0,1\n";
constexpr const char* kDat =
    "Pair,Patient,Donor,Wife-P?,%Pra,Out-Deg,Altruist\n"
    "1,O,A,1,0.625,2,0\n2,A,B,0,0.9,2,0\n3,B,O,0,0.05,1,1\n";
constexpr const char* kInput = "3\t2\n0\t1\t2.5\n1 0 1\n-1\t-1\t-1\n";
constexpr const char* kNdds = "2 1\n0 2 4\n-1 -1 -1\n";
constexpr const char* kUkJson = R"({"data": {
  "1": {"sources": [7], "matches": [{"recipient": "é", "score": 0}, {"recipient": 9}]},
  "2": {"sources": ["7"], "dage": 40},
  "n": {"altruistic": true, "matches": [{"recipient": 7.0, "score": 3, "probability": 0.5}]}},
  "recipients": {"7": {"pra": 0.25}, "é": {"cPRA": 1}}})";
constexpr const char* kUkXml = R"(<?xml version="1.0" encoding="UTF-16"?><data>
  <entry donor_id="1"><matches><match><score>0</score><recipient> é </recipient></match>
    <match><recipient>9</recipient></match></matches><sources><source>7</source></sources></entry>
  <entry donor_id="2"><sources><source>7</source></sources><dage>40</dage></entry>
  <entry donor_id="n"><altruistic>true</altruistic><matches><match><recipient>7</recipient>
    <score>3</score><probability>0.5</probability></match></matches></entry>
  <recipients><recipient recip_id="7" cPRA="0.25"/><recipient recip_id="é" cPRA="1"/></recipients>
</data>)";
constexpr const char* kKepJson = R"({"schema": 2, "donors": [
  {"id": 1, "paired_recipients": [7],
   "outgoing_transplants": [{"recipient": "e\u0301", "score": 0}, {"recipient": "9"}]},
  {"id": "2", "paired_recipients": ["7"], "outgoing_transplants": []},
  {"id": "n", "paired_recipients": [],
   "outgoing_transplants": [{"recipient": 7, "score": 3, "probability": 0.5}]}],
  "recipients": [{"id": 7, "cPRA": 25}, {"id": "é", "cPRA": 100}, {"id": 9}],
  "failing_transplants": [{"donor": 1, "recipient": 9}, {"donor": 2, "recipient": 7}]})";
constexpr const char* kUkPool = "7@0.25 9 é@1 | 1/7 2/7 n/ | 1>9 1>é=0 n>7=3~0.5";

std::string With(const std::string& text, const std::string& from, const std::string& to) {
  return absl::StrReplaceAll(text, {{from, to}});
}

std::string Repeat(const std::string& piece, int count) {
  std::string text;
  while (count-- > 0) text += piece;
  return text;
}

TEST_F(ExchangeFormatsTest, BothPrefLibVersionsDropDummyArcsByTargetAndNotByWeight) {
  EXPECT_EQ(Read(kWmd), "1 2 | 1/1 2/2 3/ | 1>2=2.5 2>1=0 3>1=1");
  EXPECT_EQ(Read(kOldWmd), Read(kWmd));
  EXPECT_THAT(notices, IsEmpty());
}

TEST_F(ExchangeFormatsTest, ADatFileGivesCprasWithoutTheRaiseForWives) {
  directory.Write("in.dat", kDat);
  EXPECT_THAT(Read(kWmd), HasSubstr("1@0.5 2@0.9 |"));
  EXPECT_THAT(notices, ElementsAre(EndsWith("in.dat")));
  EXPECT_THAT(Located("recipients[1].cpra"), EndsWith("in.dat:3: column cpra: bad"));
  for (const auto& [raised, cpra] : {std::pair{"0.4375", 0.25}, {"0.2875", 0.05}, {"0.1", 0.1}}) {
    directory.Write("in.dat", With(kDat, "0.625", raised));
    EXPECT_EQ(Must(Open(File(kWmd))).exchange().recipients(0).cpra(), cpra);
  }
}

TEST_F(ExchangeFormatsTest, ADatFileOfAnotherPoolIsRefused) {
  for (const auto& [dat, words] :
       Refusals{{With(kDat, "2,A,B,0,0.9,2,0\n", ""), "in.dat: its 2 rows disagree"},
                {With(kDat, "1,1\n", "1,0\n"), "in.dat:4: column Altruist: this disagrees"},
                {With(kDat, "0.9,2", "0.9,7"), "in.dat:3: column Out-Deg: 7 disagrees"},
                {With(kDat, "2,A,B", "1,A,B"), "in.dat:3: pair 1 is listed twice, first at line 2"},
                {With(kDat, "2,A,B", "4,A,B"), "in.dat:3: pair 4 is out of range"},
                {With(kDat, "0.9", "90"), "in.dat:3: column %Pra: 90 is not from 0 to 1"}}) {
    directory.Write("in.dat", dat);
    ExpectRefused({{kWmd, words}});
  }
}

TEST_F(ExchangeFormatsTest, TrimblesFilesReadTheSameJoinedOrSideBySide) {
  const std::string joined = Read(absl::StrCat(kInput, kNdds));
  EXPECT_EQ(joined, "0 1 2 | 0/0 1/1 2/2 ndd0/ ndd1/ | 0>1=2.5 1>0=1 ndd0>2=4");
  directory.Write("in.ndds", kNdds);
  EXPECT_EQ(Read(kInput), joined);
  EXPECT_THAT(notices, ElementsAre(EndsWith("in.ndds")));
  EXPECT_THAT(Located("arcs[2].score"), EndsWith("in.ndds:2: score: bad"));
}

TEST_F(ExchangeFormatsTest, JsonAndXmlGiveOnePoolWithoutItsFailingTransplants) {
  for (const char* text : {kUkJson, kUkXml, kKepJson}) {
    EXPECT_EQ(Read(text), kUkPool);
    EXPECT_THAT(notices, ::testing::Contains(EndsWith("and count 1: \"1 to 9\"")));
    notices.clear();
  }
  EXPECT_EQ(Read(R"({"schema": 3, "recipients": {"r": {"cPRA": 0.5}, "s": {"id": "s", "cPRA": 57}},
                     "donors": {"d": {"paired_recipients": ["r"]}}})"),
            "r@0.005 s@0.57 | d/r | ");
  EXPECT_THAT(notices, ElementsAre(EndsWith(R"(and so no arcs: "d")")));
}

TEST_F(ExchangeFormatsTest, JsonAndXmlMayBeInUtf16) {
  for (const char* text : {kUkJson, kUkXml}) {
    std::string wide = "\xFF\xFE";
    for (const char latin : With(text, "é", "\xE9")) wide += {latin, '\0'};
    EXPECT_EQ(Read(wide), kUkPool);
  }
}

TEST_F(ExchangeFormatsTest, OwnArcsAndContradictoryAltruistsGetOneNoticeEach) {
  EXPECT_EQ(Read(R"({"data": {"a": {"sources": [1], "matches": [{"recipient": 1}]},
                              "b": {"sources": [2], "matches": [{"recipient": 2}]},
                              "c": {"sources": [3], "altruistic": true},
                              "d": {}}})"),
            "1 2 | a/1 b/2 c/ d/ | ");
  EXPECT_THAT(notices, ElementsAre(EndsWith(R"(own recipients: "a", "b")"), EndsWith("\"c\""),
                                   EndsWith("\"d\"")));
}

TEST_F(ExchangeFormatsTest, ANearMissOfAKeyThatMattersIsRefused) {
  ExpectRefused({
      {With(kUkJson, "\"sources\": [7]", "\"source\": [7]"), R"(data.1: "source" is not a key)"},
      {With(kUkJson, "\"sources\": [7]", "\"Sources\": [7]"), R"(there is no "sources")"},
      {With(kUkJson, "matches", "outgoing_transplants"), R"(there is no "matches")"},
      {With(kUkJson, "\"score\": 3", "\"scroe\": 3"), R"(there is no "score")"},
      {With(kUkJson, "probability", "prob"), R"(there is no "probability")"},
      {With(kUkJson, "\"recipients\"", "\"recipents\""), R"(there is no "recipients")"},
      {With(kKepJson, "outgoing_transplants", "matches"), R"(no "outgoing_transplants")"},
      {With(kKepJson, "paired_recipients", "paired_recipient"), "paired_recipients"},
      {With(kKepJson, "\"cPRA\": 25", "\"CPRA\": 25"), R"("CPRA" is not a key)"},
      {With(kUkXml, "sources>", "sorces>"), R"(there is no "sources")"},
      {With(kUkXml, "score>", "weight>"), R"(there is no "score")"},
      {R"({"data": {"d": {"altruistic": false}}})", "is not altruistic, but gives for no"},
  });
}

TEST_F(ExchangeFormatsTest, EveryOtherKeyIsNamedOnceAndSoIsALackOfScores) {
  Read(R"({"site": 1, "data": {
    "a": {"sources": [1], "dage": 40, "matches": [{"recipient": 2, "hla": 1}]},
    "b": {"sources": [2], "dage": 50, "matches": [{"recipient": 1, "hla": 2}]}}})");
  EXPECT_THAT(notices, ElementsAre(EndsWith(R"(passing over the keys "hla", "site")"),
                                   EndsWith("no arc has a score, so each counts 1")));
}

TEST_F(ExchangeFormatsTest, AnArcAgainstTheBloodGroupsIsPointedOut) {
  const std::set<std::string> compatible = {"O>O", "O>A",  "O>B",  "O>AB", "A>A",
                                            "B>B", "A>AB", "B>AB", "AB>AB"};
  for (const std::string from : {"O", "A", "B", "AB"}) {
    for (const std::string to : {"O", "A", "B", "AB"}) {
      notices.clear();
      Read(absl::StrCat(R"({"data": {"d": {"altruistic": true, "bloodtype": ")", from,
                        R"(", "matches": [{"recipient": "r", "score": 1}]}},
                           "recipients": {"r": {"bloodgroup": ")",
                        to, R"("}}})"));
      EXPECT_EQ(notices.empty(), compatible.contains(absl::StrCat(from, ">", to))) << from << to;
    }
  }
}

TEST_F(ExchangeFormatsTest, YamlGivesThePoolThatJsonDoes) {
  EXPECT_EQ(Read(R"(# Written by a program.
data:
  '1':
    sources: [7]
    matches:
    - {recipient: é, score: 0}
    - recipient: 9
  2: {sources: ['7']}
  n:
    altruistic: true
    matches:
    - {recipient: 7, score: 3, probability: 5.0e-1}
recipients:
  7: {pra: 0.25}
  é: {cPRA: 1}
)"),
            kUkPool);
}

TEST_F(ExchangeFormatsTest, TheServersErrorsAreTracedBackToAPathOrLine) {
  Read(kUkJson);
  EXPECT_THAT(Located("contents.exchange.arcs[1].score"),
              EndsWith("in.txt: data.1.matches[1]: score: bad"));
  EXPECT_THAT(Located("recipients[1].cpra"), EndsWith("in.txt: recipients.\"é\": cpra: bad"));
  Read(kUkXml);
  EXPECT_THAT(Located("donors[2].id"), EndsWith("in.txt:5: id: bad"));
}

TEST_F(ExchangeFormatsTest, FailingTransplantsAreATruthInWhichTheOtherArcsPass) {
  EXPECT_EQ(Must(reader.Truth(File(kKepJson))).ShortDebugString(),
            R"(reports { outcome: OUTCOME_FAILURE arc { donor: "1" recipient: "9" } })"
            " others_succeed: true");
  EXPECT_THAT(Located("truth.reports[0]"), EndsWith("in.txt: failing_transplants[0]: bad"));
  EXPECT_TRUE(
      Fails(reader.Truth(File(kUkJson)), reason::kInvalidValue, "no \"failing_transplants\""));
}

TEST_F(ExchangeFormatsTest, WhatIsNotAPoolIsRefusedAsWhatItIs) {
  ExpectRefused({{kDat, "a PrefLib .dat file"},
                 {kNdds, "if this is an .ndds file"},
                 {"<data><algorithm>x</algorithm><output/></data>", "solution, not a pool"},
                 {R"({"algorithm": "x", "output": {}})", "solution, not a pool"},
                 {"<html/>", "its root is \"html\""},
                 {"<data><row/></data>", "it has \"row\""},
                 {R"({"donors": []})", "this JSON is not a pool"},
                 {R"({"schema": 4})", "schema 4 is not known"},
                 {"# DATA TYPE: soc\n", "of type \"soc\""}});
  EXPECT_TRUE(Fails(Open(directory.Write("x.ndds", "0 0\n-1 -1 -1\n")), reason::kInvalidValue,
                    "this is an .ndds file"));
}

TEST_F(ExchangeFormatsTest, AFileCutAtAnyLineEndIsRefused) {
  for (const std::string text : {kWmd, kOldWmd, kInput, kUkJson, kUkXml, kKepJson}) {
    for (size_t end = text.find('\n'); end < text.size() - 1; end = text.find('\n', end + 1)) {
      EXPECT_TRUE(Fails(Open(File(text.substr(0, end + 1))), reason::kInvalidValue, "in.txt"))
          << text.substr(0, end);
    }
  }
}

TEST_F(ExchangeFormatsTest, BadNumberedArcsAreRefusedWithTheirLine) {
  ExpectRefused(
      {{With(kWmd, "EDGES: 5", "EDGES: 4"), "in.txt:11: the file declares 4 arcs, but has 5"},
       {With(kWmd, "VES: 3", "VES: 2000000000"), "declares 2000000000 named"},
       {With(kWmd, "3,1,1.0", "3,0,1.0"), "in.txt:11: target 0 is out of range"},
       {With(kWmd, "3,1,1.0", "1,2,1"), "to recipient \"2\" is listed twice, first at line 7"},
       {With(kWmd, "2.5", "nan"), "in.txt:7: \"nan\" is not a number"},
       {With(kWmd, "2.5", "-1"), "in.txt:7: score: -1 is not from 0"},
       {With(kWmd, "2.5", "1e13"), "in.txt:7: score: 1e+13 is not from 0"},
       {With(kWmd, "3,1,1.0", "3,1"), "in.txt:11: an arc has 3 fields"},
       {With(kOldWmd, "3,5", "4,5"), "declares 4 named alternatives, but has 3"},
       {With(kOldWmd, "3,5", "3,99999999999"), "not a possible number of arcs"},
       {With(kOldWmd, "2,0,1", "3,0,1"), "in.txt:9: source 3 is out of range"},
       {With(kInput, "3\t2", "3 3"), "in.txt:4: the file declares 3 arcs, but has 2"},
       {"2000000000 0\n-1 -1 -1\n", "may have at most 100000"},
       {absl::StrCat(kInput, "1 1\n0 3 1\n-1 -1 -1\n"), "in.txt:6: target 3 is out of range"},
       {absl::StrCat(kInput, kNdds, kNdds), "in.txt:8: \"2 1\" follows the end"}});
}

TEST_F(ExchangeFormatsTest, BadJsonIsRefusedWithItsPath) {
  ExpectRefused(
      {{With(kUkJson, "\"2\":", "\"1\":"), "in.txt: data: the key \"1\" is there twice"},
       {With(kUkJson, "[7]", "[7, 9]"), "data.1: donor \"1\" gives for several"},
       {absl::StrCat("// exported\n", kUkJson), "in.txt:1: this is not JSON"},
       {With(kUkJson, "[7]", "7"), "data.1.sources: expected an array"},
       {With(kUkJson, "7.0", "7.5"), "data.n.matches[0].recipient: \"7.5\" is not a whole"},
       {With(kUkJson, "0.25", "25"), "recipients.7: cPRA: 25 is not from 0 to 1"},
       {With(kUkJson, "0.5", "1.5"), "matches[0]: probability: 1.5 is not from 0 to 1"},
       {With(kUkJson, ": 3", ": NaN"), "in.txt:4: this is not JSON"},
       {With(kUkJson, ": 3", ": 1e999"), "in.txt:4: a number is too large"},
       {With(kUkJson, ": 9", ": \"é\""), "listed twice, first at data.1.matches[0]"},
       {With(kKepJson, "\"9\"", "8"), "outgoing_transplants[1]: \"8\" is not among"},
       {With(kKepJson, "[7]", "[8]"), "donors[0].paired_recipients: \"8\" is not among"},
       {With(kKepJson, "\"2\"", "\"1\""), "donors[1]: donor \"1\" is listed twice"},
       {With(kKepJson, "100", "101"), "recipients[1]: cPRA: 101 is not from 0 to 100"},
       {With(With(kKepJson, "100", "1"), "25", "0.25"), "write them from 0 to 100"},
       {"{\"data\": " + Repeat("[", 100'000), "nested more than 64 deep"}});
}

TEST_F(ExchangeFormatsTest, BadXmlIsRefusedWithItsLine) {
  ExpectRefused(
      {{With(kUkXml, "id=\"2\"", "id=\"1\""), "in.txt:4: donor \"1\" is listed twice"},
       {With(kUkXml, " donor_id=\"2\"", ""), "in.txt:4: \"entry\" has no \"donor_id\""},
       {With(kUkXml, ">3<", ">3</score><score>4<"), "in.txt:6: \"match\" has \"score\" twice"},
       {With(kUkXml, "<source>7</source>", "7"), "expected \"source\" elements"},
       {With(kUkXml, "0.25", "25"), "in.txt:7: cPRA: 25 is not from 0 to 1"},
       {With(kUkXml, ">9<", ">&#xD800;<"), "in.txt:3: the text is not in UTF-8"},
       {With(kUkXml, "</dage>", "</age>"), "in.txt:4: this is not well-formed XML"},
       {"<data/>\n<data/>", "in.txt:2: the file has a second root"},
       {"<!DOCTYPE data [<!ENTITY a \"b\">]><data>&a;</data>", "declares entities"},
       {Repeat("<a>", 100'000) + Repeat("</a>", 100'000), "nested more than 64 deep"}});
}

TEST_F(ExchangeFormatsTest, AMangledFileIsReadOrRefusedByNameOnOneLine) {
  Rng rng(36);
  const std::string alphabet("\",:#<>/&{}[]\n\t .-0139e\xC3\0", 24);
  int read = 0;
  for (const char* clean : {kWmd, kOldWmd, kInput, kUkJson, kUkXml, kKepJson,
                            "donor,recipient,for,cpra\nd,r,s,5%\ne,s,r,\nn,,,\n"}) {
    for (int trial = 0; trial < 400; ++trial) {
      std::string bytes = clean;
      for (uint64_t edits = 1 + rng.Below(2); edits > 0; --edits) {
        bytes.replace(rng.Below(bytes.size()), rng.Below(3), 1,
                      alphabet[rng.Below(alphabet.size())]);
      }
      const std::string path = File(bytes);
      const std::string refusal(Open(path).status().message());
      read += refusal.empty() ? 1 : 0;
      ASSERT_TRUE(refusal.empty() || refusal.starts_with(path)) << refusal;
      ASSERT_EQ(refusal.find('\n'), std::string::npos) << refusal;
    }
  }
  EXPECT_GT(read, 100);
}

}  // namespace
}  // namespace matchprobe::formats
