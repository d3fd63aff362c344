// One outcome as the command line gives it, for `report` and `correct`.
#pragma once

#include "client/cli/session.h"

namespace matchprobe::cli {

inline constexpr Parameter kAbsent =
    RepeatedOption("--absent", "ID", "Who missed a no-show; give it twice if both did");

absl::StatusOr<v1::OutcomeReport> ReadReport(const Arguments& arguments, const Parameter& probe,
                                             const Parameter& outcome);

}  // namespace matchprobe::cli
