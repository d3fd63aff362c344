// Dating pools for tests, and the means to play them.
#pragma once

#include <deque>

#include "absl/strings/str_cat.h"
#include "core/dating/estimates.h"
#include "core/dating/planner.h"
#include "core/dating/pool.h"
#include "tests/support/pools.h"
#include "tests/support/status_matchers.h"

namespace matchprobe::dating {

using testing::Between;
using testing::Fails;
using testing::Must;

struct Evening {
  // Adds guests called `prefix`0, `prefix`1 and so on.
  Evening& With(int count, const std::string& prefix, const std::string& gender = "",
                const std::string& seeking = "") {
    for (int i = 0; i < count; ++i) {
      GuestEntry& entry = contents.participants.emplace_back();
      entry.id = ids.emplace_back(absl::StrCat(prefix, i));
      if (!gender.empty()) entry.gender = Word{gender, gender};
      if (!seeking.empty()) entry.seeking = {{seeking, seeking}};
    }
    return *this;
  }
  Evening& WithSides(int women, int men) {
    return With(women, "w", kWoman, kMan).With(men, "m", kMan, kWoman);
  }
  // Lists this share of the pairs for which `may_meet(i, j)` holds, each with odds of its own.
  Evening& WithPairs(double share, Rng& rng, const auto& may_meet) {
    for (size_t i = 0; i < ids.size(); ++i) {
      for (size_t j = 0; j < i; ++j) {
        if (may_meet(i, j) && rng.Chance(share))
          contents.pairs.push_back(
              {{{ids[i], ids[j]}, 0.05 + (0.9 * rng.Uniform()), Between(rng, 1, 3)}});
      }
    }
    rules.has_listed_pairs_only = true;
    return *this;
  }
  Evening& WithPairs(double share, Rng& rng) {
    return WithPairs(share, rng, [](size_t, size_t) { return true; });
  }
  Pool Build() const { return Must(Pool::Create(settings, rules, contents)); }

  Settings settings = {.strategy = "lookahead"};
  Rules rules;
  Contents contents;
  std::deque<std::string> ids;
};

inline RoundPlan Plan(const Pool& pool) {
  return Must(PlanRound(pool, ModelOf(pool), {pool.settings().seed}, StopToken()));
}

// Returns the dates of the round that it starts. None if there is no round.
inline std::vector<ProbeId> Start(Pool& pool) {
  const RoundPlan plan = Plan(pool);
  if (plan.dates.empty()) return {};
  Must(pool.StartRound(plan));
  return pool.ProbesOfRound(pool.round_count());
}

inline Verdict Says(ProbeId date, size_t member, Answer answer) {
  Verdict verdict{date};
  verdict.answers[member] = answer;
  return verdict;
}

inline Answer YesIf(bool holds) { return holds ? Answer::kYes : Answer::kNo; }

// Starts a round and answers it at random. Returns its dates.
inline std::vector<ProbeId> Play(Pool& pool, Rng& rng) {
  std::vector<ProbeId> dates = Start(pool);
  for (const ProbeId id : dates)
    Must(pool.Record({{Says(id, 0, YesIf(rng.Chance(0.5))), Says(id, 1, YesIf(rng.Chance(0.5)))}}));
  return dates;
}

inline ParticipantId Who(const Pool& pool, const std::string& id) {
  return Must(pool.FindParticipant(id));
}

// Every way to seat a round: each set of the pairs that have yet to meet in which nobody is twice.
inline std::vector<std::vector<Members>> EverySeating(const Pool& pool) {
  std::vector<std::vector<Members>> seatings(1);
  for (const ParticipantId a : pool.state().guests.ids()) {
    for (const ParticipantId b : IdRange<ParticipantId>(0, Index(a))) {
      const Members pair = pool.InOrder(a, b);
      if (!pool.CheckCanMeet(pair, pool.round_count() + 1).ok()) continue;
      const auto overlaps = [&](Members other) {
        return std::ranges::find_first_of(other, pair) != other.end();
      };
      for (size_t i = 0, count = seatings.size(); i < count; ++i) {
        if (std::ranges::any_of(seatings[i], overlaps) ||
            std::ssize(seatings[i]) == pool.settings().max_probes_per_round)
          continue;
        std::vector<Members> larger = seatings[i];
        larger.push_back(pair);
        seatings.push_back(std::move(larger));
      }
    }
  }
  return seatings;
}

}  // namespace matchprobe::dating
