#include "client/cli/output/describe_market.h"

#include <cmath>

#include "absl/strings/str_join.h"
#include "client/cli/session.h"

namespace matchprobe::cli {

std::string DescribeArrivals(const v1::MarketProgress& progress) {
  return absl::StrCat(Count(progress.buyer_count(), "buyer"), " (of ",
                      Rounded(progress.expected_arrivals()), " expected)");
}

std::string Describe(const v1::Offer& offer) {
  return Printable(offer.item() + " to " + offer.buyer());
}

std::string DescribeVisits(const v1::Plan& plan) {
  if (plan.visits().empty()) return "Nothing to offer: the market has no buyer types.\n";
  TextTable table({"TYPE", "EXPECTED WEIGHT", "OFFERS, IN ORDER"});
  for (const v1::VisitPlan& visit : plan.visits()) {
    table.Add({visit.buyer_type(), Rounded(visit.expected_weight()),
               visit.items().empty()
                   ? "(nothing)"
                   : absl::StrJoin(visit.items(), ", ") + (visit.has_more() ? ", ..." : "")});
  }
  return "Next buyer: expected weight " + Rounded(plan.expected_weight()) + "\n" + table.ToString();
}

std::string OfferTable(const List<v1::Probe>& probes) {
  ProbeRows rows(probes, {"BUYER", "TYPE", "ITEM", "PROBABILITY", "WEIGHT", "HELD UNTIL"});
  for (const v1::Probe& probe : probes) {
    const v1::Offer& offer = probe.offer();
    const bool can_lapse = offer.has_expire_time() && probe.outcome() == v1::OUTCOME_PENDING;
    rows.Add(probe, {offer.buyer(), offer.buyer_type(), offer.item(), Rounded(probe.probability()),
                     Rounded(probe.weight()), can_lapse ? Describe(offer.expire_time()) : ""});
  }
  return rows.ToString();
}

std::string StockTable(const List<v1::Item>& items) {
  TextTable table({"ITEM", "STOCK", "SOLD", "HELD", "FREE", "PRICE", "STATE"});
  for (const v1::Item& item : items) {
    const v1::MarketItem& units = item.market();
    // A price far below any weight reads better as 0 than as 3.2e-09.
    const double price = std::round(units.price() * 1e4) / 1e4;
    table.Add({item.id(), std::to_string(units.stock()), std::to_string(units.sold()),
               std::to_string(units.held()), std::to_string(units.free()),
               units.has_price() ? Rounded(price) : "", units.withdrawn() ? "withdrawn" : ""});
  }
  return table.DropEmptyColumns().ToString();
}

void NoticeNextOffer(const std::string& pool_id, const v1::Probe& answered) {
  const v1::Outcome outcome = answered.outcome();
  if (!answered.has_offer() ||
      (outcome != v1::OUTCOME_FAILURE && outcome != v1::OUTCOME_CANCELLED)) {
    return;
  }
  Notice("for their next offer: matchprobe buyer offer " + ShellWord(pool_id) + " " +
         ShellWord(answered.offer().buyer()));
}

void NoticeRoughSolution(const v1::MarketProgress& progress) {
  if (!progress.cut_short()) return;
  Notice("a deadline cut the market's LP short, so offers follow a rougher solution");
}

}  // namespace matchprobe::cli
