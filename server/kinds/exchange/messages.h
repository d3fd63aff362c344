// Between the API's messages and the values of core/exchange. Values view the messages' text.
#pragma once

#include "absl/status/statusor.h"
#include "core/exchange/pool.h"
#include "matchprobe/v1/exchange.pb.h"
#include "matchprobe/v1/probe.pb.h"

namespace matchprobe::server {

absl::StatusOr<exchange::Rules> ToRules(const v1::Settings& settings);
exchange::RecipientEntry ToRecipientEntry(const v1::RecipientEntry& entry);
exchange::ArcEntry ToArcEntry(const v1::ArcEntry& entry);
exchange::Contents ToExchangeContents(const v1::Contents& contents);
absl::StatusOr<exchange::Report> ToExchangeReport(const v1::OutcomeReport& report);

// Issued or not. Without its name and id.
v1::Probe DescribeProbe(const exchange::Pool& pool, const exchange::Probe& probe);

}  // namespace matchprobe::server
