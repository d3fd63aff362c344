// Between the API's messages and the values of core/market. Values view the messages' text.
#pragma once

#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "core/market/pool.h"
#include "matchprobe/v1/item.pb.h"
#include "matchprobe/v1/market.pb.h"

namespace matchprobe::server {

market::Rules ToMarketRules(const v1::Settings& settings);
market::Contents ToMarketContents(const v1::MarketContents& contents);
absl::StatusOr<market::ItemUpdate> ToItemUpdate(const v1::ItemChange& change);
// Takes `lapsed` as well, which the pool's rules then refuse in a report.
absl::StatusOr<Outcome> ToOfferOutcome(v1::Outcome outcome);

v1::BuyerTypeEntry DescribeType(const market::BuyerType& type);
v1::InterestEntry DescribeInterest(const market::Pool& pool, const market::Interest& interest);
v1::BuyerState StateOf(market::BuyerStatus status);

// These are without their names, and an offer without its id and outcome. That of a plan has no
// buyer.
v1::Item DescribeItem(const market::Pool& pool, market::ItemId id);
v1::Buyer DescribeBuyer(const market::Pool& pool, market::BuyerId id);
v1::Probe DescribeOffer(const market::Pool& pool, const std::string& buyer_id,
                        const market::Interest& terms, std::optional<market::Milliseconds> expiry);

}  // namespace matchprobe::server
