#include "formats/pools/item_readers.h"
#include "formats/trees/json_fields.h"

namespace matchprobe::formats {
namespace {

absl::Status ReadItem(const JsonValue& json, v1::MarketItemEntry& item) {
  RETURN_IF_ERROR(json.CheckKeys("a market's item", {"id", "stock"}));
  ASSIGN_OR_RETURN(*item.mutable_id(), json["id"].Id());
  ASSIGN_OR_RETURN(const std::optional<int> stock, json["stock"].Whole());
  if (stock) item.set_stock(*stock);
  return absl::OkStatus();
}

absl::Status ReadBuyerType(const JsonValue& json, v1::BuyerTypeEntry& type) {
  RETURN_IF_ERROR(json.CheckKeys("a buyer type", {"id", "expected_arrivals", "patience"}));
  ASSIGN_OR_RETURN(*type.mutable_id(), json["id"].Id());
  ASSIGN_OR_RETURN(const double arrivals, RequiredNumber(json["expected_arrivals"]));
  ASSIGN_OR_RETURN(const std::optional<int> patience, json["patience"].Whole());
  type.set_expected_arrivals(arrivals);
  if (patience) type.set_patience(*patience);
  return absl::OkStatus();
}

absl::Status ReadInterest(const JsonValue& json, v1::InterestEntry& interest) {
  RETURN_IF_ERROR(json.CheckKeys("an interest", {"buyer_type", "item", "probability", "weight"}));
  ASSIGN_OR_RETURN(*interest.mutable_buyer_type(), json["buyer_type"].Id());
  ASSIGN_OR_RETURN(*interest.mutable_item(), json["item"].Id());
  ASSIGN_OR_RETURN(const double probability, RequiredNumber(json["probability"]));
  ASSIGN_OR_RETURN(const std::optional<double> weight, json["weight"].Number());
  interest.set_probability(probability);
  if (weight) interest.set_weight(*weight);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<v1::MarketContents> ReadMarketJson(const JsonValue& root) {
  RETURN_IF_ERROR(root.CheckKeys("a market", kMarketLists));
  v1::MarketContents market;
  RETURN_IF_ERROR(ReadEach(root["items"], ReadItem, *market.mutable_items()));
  RETURN_IF_ERROR(ReadEach(root["buyer_types"], ReadBuyerType, *market.mutable_buyer_types()));
  RETURN_IF_ERROR(ReadEach(root["interests"], ReadInterest, *market.mutable_interests()));
  return market;
}

}  // namespace matchprobe::formats
