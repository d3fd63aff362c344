// The algorithm of section 3. Type b is split into e_b unit copies, and each arrival draws one. The
// first buyer of a copy goes through the items in random order, and is offered each that is free
// with chance y_ab / alpha, where y solves LP3. Later buyers of the copy get nothing.
//
// Lemma 10 is for single units and whole e_b. It carries over (derived):
//
//   - To stock s. Earlier buyers take at most s / (2 alpha) units in expectation, so by Markov's
//     inequality the item is gone with chance at most 1 / (2 alpha), as before.
//   - To a last copy of size m < 1. It is drawn with chance at least m (1 - 1/e), and precedes the
//     first buyer of another copy with chance at most m / 2, if the total of the arrivals is whole.
//
// It does not carry over to visits that overlap, since a held unit blocks an offer even if it is
// then declined, nor to edits. See Pool::guarantee().
#pragma once

#include <numbers>
#include <optional>

#include "absl/status/statusor.h"
#include "core/market/pool.h"
#include "core/stop_token.h"

namespace matchprobe::market {

inline constexpr double kPapersAlpha = 2 / (std::numbers::sqrt3 - 1);

// By Lemma 10, rounded up to hundredths: 7.94 at the paper's alpha. None for an alpha below e.
std::optional<double> PaperRatio(double alpha);

// Sets the guide's plans and ratio.
absl::StatusOr<Guide> PlanByLp3(const Pool& pool, const StopToken& stop);

std::optional<ItemId> ChooseAtRandom(const Pool& pool, const Visit& visit);

}  // namespace matchprobe::market
