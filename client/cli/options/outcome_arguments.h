// One outcome as the command line gives it, for `report` and `correct`.
#pragma once

#include "client/cli/session.h"

namespace matchprobe::cli {

// What may go with the probe and its outcome.
Parameters OutcomeOptions();

// Asks the server about the pool only if the outcome's meaning depends on it.
absl::StatusOr<v1::OutcomeReport> ReadReport(const Session& session, const Parameter& probe,
                                             const Parameter& outcome);

// Many of them, from a file.
absl::StatusOr<List<v1::OutcomeReport>> ReadReports(Session& session, const std::string& path);

}  // namespace matchprobe::cli
