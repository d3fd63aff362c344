#include "core/app/bounds.h"

#include <algorithm>

#include "core/app/estimates.h"
#include "core/app/prices.h"
#include "core/dating/bounds.h"

namespace matchprobe::app {
namespace {

// What the users could win if every view, and every pair that has begun, led to a match.
double CountingBound(const Pool& pool) {
  const int rounds = pool.state().rounds.Left(pool.settings()).value_or(RoundSpan::kEndless);
  const double repeat_worth = pool.rules().repeat_worth;
  double bound = 0;
  for (const ParticipantId user : pool.state().guests.ids()) {
    if (pool.StatusOf(user) != ParticipantStatus::kWaiting || pool.ViewsARound(user) == 0) continue;
    double heaviest = 1;
    double matches = static_cast<double>(pool.ViewsARound(user)) * rounds;
    for (const Link& link : pool.links().OpenOf(user)) {
      heaviest = std::max<double>(heaviest, link.weight);
      if (link.own != Side::kUnseen) ++matches;
    }
    matches =
        std::min<double>(matches, pool.rules().max_matches.value_or(pool.state().guests.size()));
    if (repeat_worth < 1) matches = std::min(matches, 1 / (1 - repeat_worth));
    bound += heaviest * NextMatchWorth(pool, user) * matches / 2;
  }
  return bound;
}

// At most `counted`, which is the counting bound.
double BoundKnowing(const Pool& pool, const learning::Model& world, double counted,
                    const StopToken& stop) {
  const std::vector<float> always(world.people.size(), 1);
  Position position = WidestPosition(pool, {world, always}, stop);
  const std::optional<int> rounds = pool.state().rounds.Left(pool.settings());
  if (position.is_sample) return counted;
  if (rounds == 0) {
    std::erase_if(position.prospects, [](const Prospect& prospect) {
      return prospect.needs_view[0] || prospect.needs_view[1];
    });
  }
  // Views cost nothing if there is no end to them, or no pair needs any.
  const Horizon horizon{std::max(0, rounds.value_or(0) - 1)};
  const Prices prices =
      rounds > 0 ? FindPrices(position, horizon, stop) : Prices(position.views.size());
  return std::min(counted, BoundAt(position, horizon, prices));
}

}  // namespace

absl::StatusOr<Bounds> EstimateBounds(const Pool& pool, const StopToken& stop) {
  const auto users = std::ssize(pool.state().guests);
  const double counted = CountingBound(pool);
  return dating::MeanOverWorlds(
      pool.state().guests, ModelOf(pool, LearnFrom(pool), /*with_earlier=*/true),
      pool.settings().seed, std::max<int64_t>(pool.links().open_count(), 10 * users), stop,
      [&](const learning::Model& world) -> absl::StatusOr<double> {
        return BoundKnowing(pool, world, counted, stop);
      },
      [&] { return counted; });
}

}  // namespace matchprobe::app
