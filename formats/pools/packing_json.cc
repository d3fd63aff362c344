#include "formats/pools/item_readers.h"
#include "formats/trees/json_fields.h"

namespace matchprobe::formats {
namespace {

absl::Status ReadResource(const JsonValue& json, v1::ResourceEntry& resource) {
  RETURN_IF_ERROR(json.CheckKeys("a resource", {"id", "capacity", "patience"}));
  ASSIGN_OR_RETURN(*resource.mutable_id(), json["id"].Id());
  ASSIGN_OR_RETURN(const std::optional<int> capacity, json["capacity"].Whole());
  ASSIGN_OR_RETURN(const std::optional<int> patience, json["patience"].Whole());
  if (capacity) resource.set_capacity(*capacity);
  if (patience) resource.set_patience(*patience);
  return absl::OkStatus();
}

absl::Status ReadOutcome(const JsonValue& json, v1::ItemOutcome& outcome) {
  RETURN_IF_ERROR(json.CheckKeys("an outcome", {"id", "probability", "weight", "uses"}));
  ASSIGN_OR_RETURN(*outcome.mutable_id(), json["id"].Id());
  ASSIGN_OR_RETURN(const double probability, RequiredNumber(json["probability"]));
  ASSIGN_OR_RETURN(const std::optional<double> weight, json["weight"].Number());
  outcome.set_probability(probability);
  outcome.set_weight(weight.value_or(0));
  return ReadIds(json["uses"], *outcome.mutable_uses());
}

absl::Status ReadGroup(const JsonValue& json, v1::Group& group) {
  RETURN_IF_ERROR(json.CheckKeys("a group", {"members", "probability", "weight"}));
  ASSIGN_OR_RETURN(const double probability, RequiredNumber(json["probability"]));
  ASSIGN_OR_RETURN(const std::optional<double> weight, json["weight"].Number());
  group.set_probability(probability);
  if (weight) group.set_weight(*weight);
  return ReadIds(json["members"], *group.mutable_members());
}

absl::Status ReadItem(const JsonValue& json, v1::PackingItemEntry& item) {
  RETURN_IF_ERROR(json.CheckKeys("a packing pool's item", {"id", "outcomes", "group", "blocked"}));
  ASSIGN_OR_RETURN(*item.mutable_id(), json["id"].Id());
  ASSIGN_OR_RETURN(const std::optional<bool> blocked, json["blocked"].Flag());
  if (blocked) item.set_blocked(*blocked);
  if (json.Has("group")) RETURN_IF_ERROR(ReadGroup(json["group"], *item.mutable_group()));
  return ReadEach(json["outcomes"], ReadOutcome, *item.mutable_outcomes());
}

}  // namespace

absl::StatusOr<v1::PackingContents> ReadPackingJson(const JsonValue& root) {
  RETURN_IF_ERROR(root.CheckKeys("a packing pool", kPackingLists));
  v1::PackingContents packing;
  RETURN_IF_ERROR(ReadEach(root["resources"], ReadResource, *packing.mutable_resources()));
  RETURN_IF_ERROR(ReadEach(root["items"], ReadItem, *packing.mutable_items()));
  return packing;
}

}  // namespace matchprobe::formats
