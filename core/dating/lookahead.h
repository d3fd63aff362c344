// The default strategy of a dating pool.
//
// Where one match ends a guest's evening, a date can cost them better ones later, and this is the
// pairing kind's lookahead on the estimates. Otherwise it scores each date by its expected worth:
// on generated evenings, to plan all the rounds that are left by an LP gains nothing over that.
#pragma once

#include "core/dating/strategy.h"

namespace matchprobe::dating {

// What each pair's date would be expected to add to the pool's weight.
Scores ExpectedWorths(const Position& position);

absl::StatusOr<Scores> Lookahead(const Turn& turn);

}  // namespace matchprobe::dating
