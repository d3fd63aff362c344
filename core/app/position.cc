#include "core/app/position.h"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/app/estimates.h"
#include "core/app/sampler.h"
#include "core/parallel.h"

namespace matchprobe::app {
namespace {

constexpr size_t kUsersInABlock = 1024;

// How many pairs are drawn for a user. About as many again are drawn by others for them.
size_t SampleSize(const Pool& pool, ParticipantId user) {
  constexpr size_t kForEachView = 5;
  constexpr size_t kLeast = 25;
  constexpr size_t kLeastInAll = 100'000;  // So a small pool has all its pairs.
  return std::max(
      {kForEachView * pool.ViewsARound(user), kLeast, kLeastInAll / pool.state().guests.size()});
}

bool EndsWithThisRound(const Pool& pool, ParticipantId user, const Link& link) {
  return (link.own == Side::kPending && pool.IsAboutToLapse(user, link.other)) ||
         (link.theirs == Side::kPending && pool.IsAboutToLapse(link.other, user));
}

// `yes_chance(viewer, link)` counts the chance that they do not answer too.
Prospect Appraise(ParticipantId user, const Link& link, double worth, const auto& yes_chance) {
  const auto chance = [&](ParticipantId viewer, const Link& theirs) {
    return static_cast<float>(theirs.own == Side::kYes ? 1 : yes_chance(viewer, theirs));
  };
  Prospect prospect{{user, link.other},
                    {chance(user, link), chance(link.other, link.Mirrored(user))},
                    {link.own == Side::kUnseen, link.theirs == Side::kUnseen}};
  prospect.value =
      static_cast<float>(link.weight * worth * prospect.yes_chances[0] * prospect.yes_chances[1]);
  return prospect;
}

// For each user, those who joined later and were drawn for them or the other way round, ascending.
IdVector<ParticipantId, std::vector<ParticipantId>> DrawPairs(const Pool& pool, uint64_t seed,
                                                              const StopToken& stop,
                                                              Position& position) {
  std::vector<ParticipantId> users;
  for (const ParticipantId user : position.views.ids()) {
    if (position.views[user] > 0) users.push_back(user);
  }
  const Sampler sampler(pool, users);
  std::vector<std::vector<ParticipantId>> drawn(users.size());
  ForEachBlock(users.size(), kUsersInABlock, [&](size_t first, size_t last) {
    for (size_t i = first; i < last && !stop.Poll(); ++i) {
      drawn[i] = sampler.Draw(users[i], SampleSize(pool, users[i]),
                              Rng(DeriveSeed(seed, Index(users[i]))));
    }
  });
  IdVector<ParticipantId, std::vector<ParticipantId>> later(position.views.size());
  for (size_t i = 0; i < users.size(); ++i) {
    position.is_sample |= drawn[i].size() == SampleSize(pool, users[i]) || stop.fired();
    for (const ParticipantId other : drawn[i])
      later[std::min(users[i], other)].push_back(std::max(users[i], other));
  }
  ForEachBlock(later.size(), kUsersInABlock, [&](size_t first, size_t last) {
    for (const ParticipantId user : IdRange<ParticipantId>(first, last)) {
      std::ranges::sort(later[user]);
      later[user].erase(std::unique(later[user].begin(), later[user].end()), later[user].end());
    }
  });
  return later;
}

// `round` is the one that is about to start, or none for the widest position.
Position MakePosition(const Pool& pool, const Beliefs& beliefs, std::optional<int> round,
                      uint64_t seed, const StopToken& stop) {
  Position position;
  IdVector<ParticipantId, double> worths;
  for (const ParticipantId user : pool.state().guests.ids()) {
    const bool takes_part =
        round ? pool.TakesPart(user, *round) : pool.StatusOf(user) == ParticipantStatus::kWaiting;
    position.views.Add(takes_part ? pool.ViewsARound(user) : 0);
    worths.Add(NextMatchWorth(pool, user));
  }
  const auto drawn = DrawPairs(pool, seed, stop, position);
  if (!round && position.is_sample) return position;
  const auto yes_chance = [&](ParticipantId viewer, const Link& link) {
    return beliefs.answer_chances[Index(viewer)] * YesChance(pool, beliefs.model, viewer, link);
  };

  std::vector<std::vector<Prospect>> blocks((worths.size() / kUsersInABlock) + 1);
  ForEachBlock(worths.size(), kUsersInABlock, [&](size_t first, size_t last) {
    for (const ParticipantId user : IdRange<ParticipantId>(first, last)) {
      if (position.views[user] == 0) continue;
      const auto add = [&](const Link& link) {
        blocks[first / kUsersInABlock].push_back(
            Appraise(user, link, (worths[user] + worths[link.other]) / 2, yes_chance));
      };
      for (const Link& link : pool.links().OpenOf(user)) {
        if (link.other > user && position.views[link.other] > 0 && pool.MayMeet(user, link) &&
            !(round && EndsWithThisRound(pool, user, link))) {
          add(link);
        }
      }
      for (const ParticipantId other : drawn[user]) add({other});
    }
  });
  size_t count = 0;
  for (const std::vector<Prospect>& block : blocks) count += block.size();
  position.prospects.reserve(count);
  for (std::vector<Prospect>& block : blocks)
    std::ranges::copy(std::exchange(block, {}), std::back_inserter(position.prospects));
  return position;
}

}  // namespace

Position NextPosition(const Pool& pool, const Beliefs& beliefs, uint64_t seed,
                      const StopToken& stop) {
  return MakePosition(pool, beliefs, pool.round_count() + 1, seed, stop);
}

Position WidestPosition(const Pool& pool, const Beliefs& beliefs, const StopToken& stop) {
  return MakePosition(pool, beliefs, std::nullopt, 0, stop);
}

std::vector<Prospect> ProspectsOf(const Pool& pool, ParticipantId user, uint64_t seed) {
  const std::vector<float>& answer_chances = pool.state().forecast->answer_chances;
  const auto yes_chance = [&](ParticipantId viewer, const Link& link) {
    // The user is asking, so they are there.
    const bool is_known = viewer != user && Index(viewer) < answer_chances.size();
    return (is_known ? answer_chances[Index(viewer)] : 1) * ForecastYesChance(pool, viewer, link);
  };
  std::vector<Prospect> prospects;
  const auto add = [&](const Link& link) {
    const double worth = (NextMatchWorth(pool, user) + NextMatchWorth(pool, link.other)) / 2;
    prospects.push_back(Appraise(user, link, worth, yes_chance));
  };
  for (const Link& link : pool.links().OpenOf(user)) {
    if (pool.MayShow({user, link.other}, pool.round_count())) add(link);
  }
  for (const ParticipantId other :
       Sampler::DrawOnce(pool, pool.round_count(), user, 2 * SampleSize(pool, user), Rng(seed))) {
    add({other});
  }
  return prospects;
}

double NextMatchWorth(const Pool& pool, ParticipantId user) {
  return std::pow(pool.rules().repeat_worth, pool.MatchesOf(user).size());
}

int RoomForPairs(const Pool& pool, ParticipantId user, bool in_next_round) {
  if (!pool.rules().max_matches) return std::numeric_limits<int>::max();
  const auto is_under_way = [&](const Link& link) {
    return link.has_begun() && !link.is_blocked &&
           !(in_next_round && EndsWithThisRound(pool, user, link));
  };
  return static_cast<int>(*pool.rules().max_matches - std::ssize(pool.MatchesOf(user)) -
                          std::ranges::count_if(pool.links().OpenOf(user), is_under_way));
}

}  // namespace matchprobe::app
