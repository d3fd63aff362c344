// One round with all that it has, for the commands that show it.
#pragma once

#include "client/cli/session.h"

namespace matchprobe::cli {

inline constexpr Parameter kRoundNumber =
    OptionalArgument("ROUND", "The round's number. Default: the latest");

struct RoundView {
  v1::Round round;
  List<v1::Probe> probes;  // In order of table.
  List<v1::SitOut> sit_outs;
};

absl::StatusOr<RoundView> LoadRound(const Session& session, const v1::Pool& pool, int number);
// The one that ROUND names.
absl::StatusOr<RoundView> LoadNamedRound(const Session& session, const v1::Pool& pool);

// An error for a kind of pool without rounds.
absl::Status CheckHasRounds(const v1::Pool& pool);

}  // namespace matchprobe::cli
