#include "absl/strings/str_join.h"
#include "client/cli/output/describe_market.h"
#include "client/cli/output/describe_packing.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kFile =
    Argument("FILE", "A JSON file in the pool's own format. It may leave out any list");
constexpr Parameter kItem = Argument("ITEM", "The item");
constexpr Parameter kIds = RepeatedArgument("ITEM", "The items");
constexpr Parameter kUnits = Argument("UNITS", "How many to add or, if negative, to take away");

std::string DescribeAddition(const v1::Contents& contents) {
  if (contents.has_packing()) {
    return Count(contents.packing().items_size(), "item") + " and " +
           Count(contents.packing().resources_size(), "resource");
  }
  const v1::MarketContents& lists = contents.market();
  return absl::StrCat(Count(lists.items_size(), "item"), ", ",
                      Count(lists.buyer_types_size(), "buyer type"), " and ",
                      Count(lists.interests_size(), "interest"));
}

absl::Status Add(Session& session) {
  ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOf(session.pool_name()));
  auto request = session.NewWrite<v1::AddItemsRequest>();
  ASSIGN_OR_RETURN(
      *request.mutable_contents(),
      session.files().NewItems(session.arguments().Get(kFile), settings.has_packing()));
  ASSIGN_OR_RETURN(const auto reply, session.client().AddItems(request));
  return session.PrintEdit(reply,
                           "The pool now has the file's " + DescribeAddition(request.contents()));
}

absl::Status Send(const Session& session, const v1::UpdateItemsRequest& request,
                  const std::string& done) {
  ASSIGN_OR_RETURN(const auto reply, session.client().UpdateItems(request));
  const std::string cancelled = Printable(absl::StrJoin(reply.cancelled_probe_ids(), ", "));
  return session.PrintEdit(
      reply, done + (cancelled.empty()
                         ? ""
                         : ".\nTell the buyers that these offers are cancelled: " + cancelled));
}

absl::Status Restock(Session& session) {
  constexpr int kMostUnits = 1'000'000'000;
  ASSIGN_OR_RETURN(const std::optional<int> units,
                   session.arguments().Integer(kUnits, -kMostUnits));
  auto request = session.NewWrite<v1::UpdateItemsRequest>();
  v1::ItemChange& change = *request.add_items();
  ASSIGN_OR_RETURN(*change.mutable_id(), session.arguments().Text(kItem));
  change.set_restock(*units);
  return Send(session, request,
              absl::StrCat(*units < 0 ? "Took away " : "Added ", Count(std::abs(*units), "unit"),
                           " of ", Printable(change.id())));
}

absl::Status Mark(Session& session, const std::string& verb, void (v1::ItemChange::*set)(bool),
                  bool value) {
  auto request = session.NewWrite<v1::UpdateItemsRequest>();
  ASSIGN_OR_RETURN(const std::vector<std::string> ids, session.arguments().Texts(kIds));
  for (const std::string& id : ids) {
    v1::ItemChange& change = *request.add_items();
    change.set_id(id);
    (change.*set)(value);
  }
  return Send(session, request, verb + " " + Count(request.items_size(), "item"));
}

absl::Status Withdraw(Session& session) {
  return Mark(session, "Withdrew", &v1::ItemChange::set_withdrawn, true);
}

absl::Status Restore(Session& session) {
  return Mark(session, "Restored", &v1::ItemChange::set_withdrawn, false);
}

absl::Status Block(Session& session) {
  return Mark(session, "Blocked", &v1::ItemChange::set_blocked, true);
}

absl::Status Unblock(Session& session) {
  return Mark(session, "Unblocked", &v1::ItemChange::set_blocked, false);
}

absl::Status ListAll(Session& session) {
  ASSIGN_OR_RETURN(const auto reply,
                   session.client().ListItems(session.NewRequest<v1::ListItemsRequest>()));
  return session.Print(reply, [&]() -> std::string {
    if (reply.items().empty()) return "No items.\n";
    return reply.items(0).has_market() ? StockTable(reply.items())
                                       : PackingItemTable(reply.items());
  });
}

}  // namespace

Command ItemCommand() {
  const Parameters some = Parameters{&kPool, &kIds} + WriteOptions();
  return {.name = "item",
          .summary = "Add and change the items of a market or a packing pool",
          .example = "item list shop",
          .subcommands = {
              {"add", "Add items, with their buyer types and interests, or their resources",
               "item add shop more.json", Parameters{&kPool, &kFile} + WriteOptions(), Add},
              {"restock", "Change the stock of a market's item", "item restock shop lamp 5",
               Parameters{&kPool, &kItem, &kUnits} + WriteOptions(), Restock},
              {"withdraw", "Take items off a market, and cancel their pending offers",
               "item withdraw shop lamp", some, Withdraw},
              {"restore", "Put withdrawn items back", "item restore shop lamp", some, Restore},
              {"block", "Keep a packing pool's items out of new probes",
               "item block casting ada-opera", some, Block},
              {"unblock", "Lift a block", "item unblock casting ada-opera", some, Unblock},
              {"list", "List a pool's items", "item list shop", {&kPool}, ListAll},
          }};
}

}  // namespace matchprobe::cli
