// The page of --html: the strategies against the bound, progress by round, and a round.
#pragma once

#include "client/cli/options/pool_options.h"

namespace matchprobe::cli {

inline constexpr Parameter kHtmlReport =
    Option("--html", "OUT", "Also write a web page with charts and the round");

// Asks for the subject's report, with the rest as in `request`, and writes its page.
absl::StatusOr<v1::PoolReport> WriteReport(const Session& session, const Subject& subject,
                                           v1::GetPoolReportRequest request);

void ShowTrials(int done, int total);

}  // namespace matchprobe::cli
