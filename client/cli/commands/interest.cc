#include "client/cli/output/describe.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kType = Argument("TYPE", "The buyer type");
constexpr Parameter kItem = Argument("ITEM", "The item");
constexpr Parameter kProbability =
    Option("--probability", "P", "The chance that an offer is accepted, from 0 to 1");
constexpr Parameter kWeight = Option("--weight", "W", "What a sale is worth");
constexpr Parameter kOfType =
    Option("--type", "TYPE", "List only the interests of this buyer type");
constexpr Parameter kInItem = Option("--item", "ITEM", "List only the interests in this item");

absl::Status Update(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(const std::optional<double> probability, arguments.Number(kProbability));
  ASSIGN_OR_RETURN(const std::optional<double> weight, arguments.Number(kWeight));
  if (!probability && !weight) return Error(kWrongUsage, "give --probability, --weight or both");
  auto request = session.NewWrite<v1::UpdateBuyerTypesRequest>();
  v1::InterestEntry& interest = *request.add_interests();
  ASSIGN_OR_RETURN(*interest.mutable_buyer_type(), arguments.Text(kType));
  ASSIGN_OR_RETURN(*interest.mutable_item(), arguments.Text(kItem));
  if (probability) interest.set_probability(*probability);
  if (weight) interest.set_weight(*weight);
  ASSIGN_OR_RETURN(const auto reply, session.client().UpdateBuyerTypes(request));
  return session.PrintEdit(reply, "Updated 1 interest");
}

absl::Status ListAll(Session& session) {
  auto request = session.NewRequest<v1::ListInterestsRequest>();
  ASSIGN_OR_RETURN(*request.mutable_buyer_type(), session.arguments().Text(kOfType));
  ASSIGN_OR_RETURN(*request.mutable_item(), session.arguments().Text(kInItem));
  ASSIGN_OR_RETURN(const auto reply, session.client().ListInterests(request));
  return session.Print(reply, [&] {
    TextTable table({"TYPE", "ITEM", "PROBABILITY", "WEIGHT"});
    for (const v1::InterestEntry& interest : reply.interests()) {
      table.Add({interest.buyer_type(), interest.item(), Rounded(interest.probability()),
                 Rounded(interest.weight())});
    }
    return table.ToString();
  });
}

}  // namespace

Command InterestCommand() {
  return {
      .name = "interest",
      .summary = "Change and list how likely a market's buyer types are to accept its items",
      .example = "interest list shop --type tourist",
      .subcommands = {
          {"update", "Change an interest's probability or weight",
           "interest update shop tourist lamp --probability 0.4",
           Parameters{&kPool, &kType, &kItem, &kProbability, &kWeight} + WriteOptions(), Update},
          {"list",
           "List a market's interests",
           "interest list shop --type tourist",
           {&kPool, &kOfType, &kInItem},
           ListAll},
      }};
}

}  // namespace matchprobe::cli
