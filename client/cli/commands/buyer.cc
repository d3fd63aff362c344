#include "client/cli/output/describe.h"
#include "client/cli/session.h"
#include "proto/names.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kType = Argument("TYPE", "Their buyer type");
constexpr Parameter kNewId =
    Option("--id", "ID", "An id that no earlier buyer had. By default the server chooses one");
constexpr Parameter kBuyer = Argument("BUYER", "The buyer's id");
constexpr Parameter kItem = Option("--item", "ITEM", "Offer this item in place of the planned one");
constexpr Parameter kState =
    Option("--state", "STATE", "List only those in this state, such as waiting or pending");

// Points a request at the buyer that BUYER gives.
template <typename Request>
absl::StatusOr<Request> Address(const Session& session, Request request) {
  ASSIGN_OR_RETURN(const std::string id, session.arguments().Text(kBuyer));
  request.set_name(ChildName(session.pool_id(), kBuyers, id));
  return request;
}

std::string DescribeState(const v1::Buyer& buyer) {
  const std::string who = "buyer " + Printable(buyer.id());
  switch (buyer.state()) {
    case v1::BUYER_STATE_OUT_OF_PATIENCE:
      return who + " has no patience left";
    case v1::BUYER_STATE_TURNED_AWAY:
      return "the strategy has nothing to offer " + who;
    case v1::BUYER_STATE_LEFT:
      return who + " has left";
    case v1::BUYER_STATE_BOUGHT:
      return who + " has accepted offer " + Printable(buyer.probe_id());
    default:
      return who + " is " + Word(buyer.state());
  }
}

absl::Status PrintOffer(const Session& session, const auto& reply) {
  return session.Print(reply, [&] {
    const v1::Probe& probe = reply.probe();
    if (probe.outcome() != v1::OUTCOME_PENDING) {
      return "No offer: " + DescribeState(reply.buyer()) + ".\n";
    }
    const v1::Offer& offer = probe.offer();
    return absl::StrCat(
        "Offer ", Printable(probe.id()), ": ", Printable(offer.item()), " to buyer ",
        Printable(offer.buyer()), ", with probability ", Rounded(probe.probability()),
        " and weight ", Rounded(probe.weight()),
        offer.has_expire_time() ? ", held until " + Describe(offer.expire_time()) : "", ".\n");
  });
}

std::string BuyerTable(const List<v1::Buyer>& buyers) {
  TextTable table({"BUYER", "TYPE", "STATE", "DECLINED", "PATIENCE LEFT", "OFFER"});
  for (const v1::Buyer& buyer : buyers) {
    table.Add({buyer.id(), buyer.buyer_type(), Word(buyer.state()),
               std::to_string(buyer.declined_count()),
               buyer.has_patience_left() ? std::to_string(buyer.patience_left()) : "no limit",
               buyer.probe_id()});
  }
  return table.ToString();
}

absl::Status Arrive(Session& session) {
  auto request = session.NewWrite<v1::CreateBuyerRequest>();
  ASSIGN_OR_RETURN(*request.mutable_buyer_type(), session.arguments().Text(kType));
  ASSIGN_OR_RETURN(*request.mutable_buyer_id(), session.arguments().Text(kNewId));
  ASSIGN_OR_RETURN(const auto reply, session.client().CreateBuyer(request));
  return PrintOffer(session, reply);
}

absl::Status Offer(Session& session) {
  ASSIGN_OR_RETURN(auto request, Address(session, session.NewWrite<v1::NextOfferRequest>()));
  ASSIGN_OR_RETURN(*request.mutable_item(), session.arguments().Text(kItem));
  ASSIGN_OR_RETURN(const auto reply, session.client().NextOffer(request));
  return PrintOffer(session, reply);
}

absl::Status Leave(Session& session) {
  ASSIGN_OR_RETURN(const auto request, Address(session, session.NewWrite<v1::EndVisitRequest>()));
  ASSIGN_OR_RETURN(const auto reply, session.client().EndVisit(request));
  return session.Print(reply, [&] {
    return reply.changed() ? "Buyer " + Printable(reply.buyer().id()) + " has left.\n"
                           : "Nothing changed: " + DescribeState(reply.buyer()) + ".\n";
  });
}

absl::Status Show(Session& session) {
  ASSIGN_OR_RETURN(const auto request, Address(session, v1::GetBuyerRequest()));
  ASSIGN_OR_RETURN(const auto reply, session.client().GetBuyer(request));
  const v1::Buyer& buyer = reply.buyer();
  auto theirs = session.NewRequest<v1::ListProbesRequest>();
  theirs.set_participant_id(buyer.id());
  ASSIGN_OR_RETURN(const v1::ListProbesResponse offers, session.client().ListProbes(theirs));
  return session.Print([&] { return JsonObject(buyer).Merge(offers); },
                       [&] {
                         return BuyerTable(ListOf(buyer)) +
                                (offers.probes().empty() ? "" : "\n" + ProbeTable(offers.probes()));
                       });
}

absl::Status ListAll(Session& session) {
  auto request = session.NewRequest<v1::ListBuyersRequest>();
  ASSIGN_OR_RETURN(const int state,
                   ReadWord(session.arguments(), kState, *v1::BuyerState_descriptor()));
  request.set_state(static_cast<v1::BuyerState>(state));
  ASSIGN_OR_RETURN(const auto reply, session.client().ListBuyers(request));
  return session.Print(reply, [&] { return BuyerTable(reply.buyers()); });
}

}  // namespace

Command BuyerCommand() {
  const Parameters one = Parameters{&kPool, &kBuyer} + WriteOptions();
  return {
      .name = "buyer",
      .summary = "Serve the buyers who come to a market",
      .example = "buyer arrive shop tourist --id ann",
      .subcommands = {
          {"arrive", "Record that a buyer has come, and make their first offer",
           "buyer arrive shop tourist --id ann",
           Parameters{&kPool, &kType, &kNewId} + WriteOptions(), Arrive},
          {"offer", "Make a buyer's next offer, or repeat the one that they hold",
           "buyer offer shop ann", one + Parameters{&kItem}, Offer},
          {"leave", "End a buyer's visit. An offer that they hold becomes a no-show",
           "buyer leave shop ann", one, Leave},
          {"show", "Show a buyer and their offers", "buyer show shop ann", {&kPool, &kBuyer}, Show},
          {"list",
           "List a market's buyers",
           "buyer list shop --state pending",
           {&kPool, &kState},
           ListAll},
      }};
}

}  // namespace matchprobe::cli
