// The best that is still open to one participant.
#pragma once

#include "formats/words/roster.h"
#include "matchprobe/v1/view.pb.h"
#include "server/kinds/any_pool.h"

namespace matchprobe::server {

inline double WorthOf(const v1::RemainingOption& option) {
  return option.probability() * option.weight();
}

// Gives the explanation, which has its participant and round, `in_play` and the options, without
// their whereabouts.
absl::Status AddOptions(const AnyPool& pool, const formats::Roster& roster,
                        v1::Explanation& explanation);

}  // namespace matchprobe::server
