// The page of --html: the strategies against the bound, progress by round, and a round.
#pragma once

#include <optional>

#include "client/cli/options/pool_options.h"

namespace matchprobe::cli::html {

inline constexpr Parameter kOverview =
    Option("--html", "OUT", "Also write a page with charts and the round");

// What the command has at hand. The rest is fetched or simulated.
struct Overview {
  Subject subject;
  std::optional<v1::Plan> plan;
  std::optional<v1::Simulation> simulation;
  bool shows_latest_round = false;  // Instead of the next.
};

// Does nothing without --html. Afterwards the session may be talking to a server of its own.
absl::Status WriteOverview(Session& session, Overview overview);

}  // namespace matchprobe::cli::html
