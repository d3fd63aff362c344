// The options of `simulate` that play an exchange programme over time.
#pragma once

#include "client/cli/session.h"
#include "matchprobe/v1/simulation.pb.h"

namespace matchprobe::cli {

Parameters TimelineOptions();
absl::Status ReadTimeline(Session& session, v1::SimulateRequest& request);

}  // namespace matchprobe::cli
