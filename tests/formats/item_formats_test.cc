#include "tests/formats/exchange_fixture.h"

namespace matchprobe::formats {
namespace {

using namespace matchprobe::testing;
using ::testing::ElementsAre;
using ::testing::EndsWith;

class ItemFormatsTest : public ExchangeFixture {
 protected:
  std::string Added(const std::string& json) {
    return Must(reader.NewItems(File(json))).ShortDebugString();
  }

  static std::vector<std::string> Lines(const List<v1::OutcomeReport>& reports) {
    std::vector<std::string> lines;
    for (const v1::OutcomeReport& report : reports) lines.push_back(report.ShortDebugString());
    return lines;
  }
};

TEST_F(ItemFormatsTest, AMarketKeepsWhatIsUnsetUnsetAndReadsNumbersAsIds) {
  const std::string json = R"({"items": [{"id": 7, "stock": 2.0}, {"id": "007"}],
      "buyer_types": [{"id": "t", "expected_arrivals": 1.5, "patience": null}],
      "interests": [{"buyer_type": "t", "item": "7", "probability": 0}]})";
  EXPECT_EQ(Must(Open(File(json))).ShortDebugString(),
            R"(market { items { id: "7" stock: 2 } items { id: "007" } )"
            R"(buyer_types { id: "t" expected_arrivals: 1.5 } )"
            R"(interests { buyer_type: "t" item: "7" probability: 0 } })");
}

TEST_F(ItemFormatsTest, APackingPoolHasGroupsAndListedOutcomes) {
  const std::string json = R"({"resources": [{"id": 1, "capacity": 0, "patience": 2}], "items": [
      {"id": "g", "group": {"members": [1], "probability": 0.5, "weight": 3}, "blocked": true},
      {"id": "o", "outcomes": [{"id": "x", "probability": 1, "weight": 2, "uses": ["1"]}]}]})";
  EXPECT_EQ(Must(Open(File(json))).ShortDebugString(),
            R"(packing { resources { id: "1" capacity: 0 patience: 2 } )"
            R"(items { id: "g" group { members: "1" probability: 0.5 weight: 3 } blocked: true } )"
            R"(items { id: "o" outcomes { id: "x" probability: 1 weight: 2 uses: "1" } } })");
}

TEST_F(ItemFormatsTest, AnyOneListTellsTheKindOfAFileToAdd) {
  EXPECT_EQ(Added(R"({"items": [{"id": "a"}]})"), R"(market { items { id: "a" } })");
  EXPECT_EQ(Added(R"({"interests": []})"), "market { }");
  EXPECT_EQ(Added(R"({"resources": []})"), "packing { }");
  EXPECT_EQ(Added(R"({"items": [{"id": "a", "outcomes": []}]})"),
            R"(packing { items { id: "a" } })");
  EXPECT_TRUE(Fails(reader.NewItems(File("a,b,p\n")), reason::kInvalidValue, "not the JSON of"));
  EXPECT_TRUE(Fails(reader.Newcomers(File(R"({"items": []})")), reason::kInvalidValue, "item add"));
}

TEST_F(ItemFormatsTest, IdsThatReadLikeAHeaderDoNotMakeATable) {
  const std::string json = R"({"resources": [], "items": [{"id": "g", "group": {"members": [
      "donor", "recipient", "a", "b", "p"
      ], "probability": 1}}]})";
  EXPECT_TRUE(Must(Open(File(json))).has_packing());
}

TEST_F(ItemFormatsTest, AMistakeIsRefusedWithItsPlaceAndCause) {
  const auto item = [](const std::string& rest) {
    return R"({"resources": [], "items": [{"id": "i", )" + rest + "}]}";
  };
  ExpectRefused({
      {R"({"items": [], "buyer_type": []})", R"("buyer_type" is not a key of a market)"},
      {R"({"items": [], "buyer_types": []})", "interests: this list is missing"},
      {R"({"interests": [], "resources": []})", R"("resources" is not a key of a market)"},
      {R"({"items": {"a": 1}})", "items: expected an array"},
      {R"({"items": ["a"]})", "items[0]: expected an object"},
      {R"({"items": [{"stock": 1}]})", "items[0].id: expected an id"},
      {R"({"items": [{"id": 1.5}]})", "put such an id in quotes"},
      {R"({"items": [{"id": "a", "stok": 1}]})", R"(items[0]: "stok" is not a key)"},
      {R"({"items": [{"id": "a", "stock": 1.5}]})", R"(items[0].stock: "1.5" is not a whole)"},
      {R"({"items": [{"id": "a", "stock": 3e9}]})", "is not a whole number up to"},
      {R"({"items": [{"id": "a", "stock": true}]})", "items[0].stock: expected a number"},
      {R"({"items": [{"id": "a", "id": "b"}]})", R"(items[0]: the key "id" is there twice)"},
      {R"({"buyer_types": [{"id": "t"}]})", "buyer_types[0].expected_arrivals: this number is"},
      {R"({"interests": [{"buyer_type": "t", "item": "a"}]})", "interests[0].probability: this"},
      {R"({"resources": [{"id": "r", "capacity": 0.5}]})", "resources[0].capacity"},
      {item(R"("group": ["a"])"), "items[0].group: expected an object"},
      {item(R"("group": {"members": "a", "probability": 1})"), "members: expected an array"},
      {item(R"("outcomes": [{"id": "o", "reward": 1}])"), R"(outcomes[0]: "reward" is not a key)"},
      {item(R"("blocked": "maybe")"), "items[0].blocked: expected true or false"},
  });
}

TEST_F(ItemFormatsTest, TheServersErrorIsToldWithTheFileAndTheWholePath) {
  Added(R"({"resources": []})");
  EXPECT_THAT(Located("contents.packing.items[3].outcomes[1].probability"),
              EndsWith("in.txt: items[3].outcomes[1].probability: bad"));
}

TEST_F(ItemFormatsTest, OnlyAnOfferIsAcceptedOrDeclined) {
  const std::string table = File("probe,item,outcome\n1,a,Accepted\n2,,declined\n3,,\n");
  EXPECT_THAT(Lines(Must(reader.OfferOutcomes(table))),
              ElementsAre(R"(probe_id: "1" outcome: OUTCOME_SUCCESS item: "a")",
                          R"(probe_id: "2" outcome: OUTCOME_FAILURE)"));
  EXPECT_TRUE(Fails(reader.Outcomes(table), reason::kInvalidValue, "is not an outcome"));
}

TEST_F(ItemFormatsTest, AnItemsOwnOutcomeWinsOverASynonymButNotOverAProperName) {
  List<v1::Probe> probes;
  v1::Probe& probe = *probes.Add();
  probe.set_id("1");
  probe.mutable_attempt()->set_item("i");
  for (const char* id : {"0", "no", "Cancelled"})
    probe.mutable_attempt()->add_possible_outcomes(id);
  const std::string table =
      File("probe,item,outcome\n1,,0\n,i,No\n1,,yes\n1,,cancelled\n,j,no\n,j,odd\n");
  EXPECT_THAT(
      Lines(Must(reader.ItemOutcomes(table, probes))),
      ElementsAre(R"(probe_id: "1" item_outcome: "0")", R"(item: "i" item_outcome: "no")",
                  R"(probe_id: "1" outcome: OUTCOME_SUCCESS)",
                  R"(probe_id: "1" outcome: OUTCOME_CANCELLED)",
                  R"(outcome: OUTCOME_FAILURE item: "j")", R"(item: "j" item_outcome: "odd")"));
  EXPECT_THAT(Located("reports[5].item_outcome"), EndsWith("in.txt:7: column outcome: bad"));
}

}  // namespace
}  // namespace matchprobe::formats
