#include "client/cli/output/describe.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kType = Argument("TYPE", "The buyer type");
constexpr Parameter kArrivals = Option(
    "--arrivals", "N", "How many buyers of this type are expected over the pool's whole life");
constexpr Parameter kPatience = Option("--patience", "N",
                                       "How many offers such a buyer declines before leaving. The "
                                       "value none gives the pool's patience");

absl::Status Update(Session& session) {
  const Arguments& arguments = session.arguments();
  ASSIGN_OR_RETURN(const std::optional<double> arrivals, arguments.Number(kArrivals));
  ASSIGN_OR_RETURN(const std::optional<int> patience, arguments.Limit(kPatience, 0));
  if (!arrivals && !arguments.Has(kPatience)) {
    return Error(kWrongUsage, "give --arrivals, --patience or both");
  }
  auto request = session.NewWrite<v1::UpdateBuyerTypesRequest>();
  v1::BuyerTypeEntry& type = *request.add_buyer_types();
  ASSIGN_OR_RETURN(*type.mutable_id(), arguments.Text(kType));
  if (arrivals) type.set_expected_arrivals(*arrivals);
  if (patience) type.set_patience(*patience);
  type.set_clear_patience(arguments.Has(kPatience) && !patience);
  ASSIGN_OR_RETURN(const auto reply, session.client().UpdateBuyerTypes(request));
  return session.PrintEdit(reply, "Updated 1 buyer type");
}

absl::Status ListAll(Session& session) {
  ASSIGN_OR_RETURN(const auto reply, session.client().ListBuyerTypes(
                                         session.NewRequest<v1::ListBuyerTypesRequest>()));
  return session.Print(reply, [&] {
    TextTable table({"TYPE", "EXPECTED ARRIVALS", "PATIENCE"});
    for (const v1::BuyerTypeEntry& type : reply.buyer_types()) {
      table.Add({type.id(), Rounded(type.expected_arrivals()),
                 type.has_patience() ? std::to_string(type.patience()) : "the pool's"});
    }
    return table.ToString();
  });
}

}  // namespace

Command TypeCommand() {
  return {.name = "type",
          .summary = "Change and list a market's buyer types",
          .example = "type list shop",
          .subcommands = {
              {"update", "Change a type's expected arrivals or patience",
               "type update shop tourist --arrivals 50",
               Parameters{&kPool, &kType, &kArrivals, &kPatience} + WriteOptions(), Update},
              {"list", "List a market's buyer types", "type list shop", {&kPool}, ListAll},
          }};
}

}  // namespace matchprobe::cli
