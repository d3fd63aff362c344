// Markets in words and tables. All that these return is printable.
#pragma once

#include <string>

#include "client/cli/output/describe.h"
#include "matchprobe/v1/item.pb.h"
#include "matchprobe/v1/plan.pb.h"

namespace matchprobe::cli {

// "3 buyers (of 40 expected)".
std::string DescribeArrivals(const v1::MarketProgress& progress);
// "lamp to ann".
std::string Describe(const v1::Offer& offer);
// What a buyer of each type would be offered.
std::string DescribeVisits(const v1::Plan& plan);

std::string OfferTable(const List<v1::Probe>& probes);
std::string StockTable(const List<v1::Item>& items);

// These tell the user, on standard error, if there is anything to tell.
void NoticeNextOffer(const std::string& pool_id, const v1::Probe& answered);
void NoticeRoughSolution(const v1::MarketProgress& progress);

}  // namespace matchprobe::cli
