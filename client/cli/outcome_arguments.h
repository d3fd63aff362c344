// One outcome as the command line gives it, for `report` and `correct`.
#pragma once

#include "client/cli/session.h"

namespace matchprobe::cli {

// What may go with the probe and its outcome.
Parameters OutcomeOptions();

absl::StatusOr<v1::OutcomeReport> ReadReport(const Arguments& arguments, const Parameter& probe,
                                             const Parameter& outcome);

}  // namespace matchprobe::cli
