#include "tests/support/brute_force.h"

#include <algorithm>
#include <bit>
#include <tuple>

namespace matchprobe::testing {
namespace {

class BruteForce {
 public:
  explicit BruteForce(const PoolSpec& spec) : spec_(spec), count_(spec.pairs.size()) {}

  // `failed` and `matched` are sets of pairs.
  double Best(unsigned failed, unsigned matched, int rounds) {
    if (rounds == 0) return 0;
    const auto [known, is_new] = memo_.try_emplace({failed, matched, rounds}, 0);
    if (!is_new) return known->second;
    unsigned open = 0;
    for (size_t i = 0; i < count_; ++i) {
      const PairSpec& pair = spec_.pairs[i];
      if (!Has(failed, i) && IsFree(pair.a, failed, matched) && IsFree(pair.b, failed, matched)) {
        open |= 1U << i;
      }
    }
    for (unsigned round = open; round != 0; round = (round - 1) & open) {
      if (!IsAllowed(round)) continue;
      double value = 0;
      for (unsigned won = round;; won = (won - 1) & round) {
        const auto [chance, weight] = Weigh(round, won);
        value += chance *
                 (weight + Best(failed | (round & ~won), matched | won, std::max(-1, rounds - 1)));
        if (won == 0) break;
      }
      known->second = std::max(known->second, value);
    }
    return known->second;
  }

 private:
  static bool Has(unsigned set, size_t i) { return ((set >> i) & 1U) != 0; }

  int CountAt(const std::string& person, unsigned set) const {
    int count = 0;
    for (size_t i = 0; i < count_; ++i) {
      count += Has(set, i) && (spec_.pairs[i].a == person || spec_.pairs[i].b == person) ? 1 : 0;
    }
    return count;
  }

  bool IsFree(const std::string& person, unsigned failed, unsigned matched) const {
    const auto own = spec_.patience.find(person);
    const std::optional<int> patience =
        own == spec_.patience.end() ? spec_.settings.default_patience : own->second;
    return CountAt(person, matched) == 0 && (!patience || CountAt(person, failed) < *patience);
  }

  bool IsAllowed(unsigned round) const {
    for (size_t i = 0; i < count_; ++i) {
      if (Has(round, i) &&
          CountAt(spec_.pairs[i].a, round) + CountAt(spec_.pairs[i].b, round) > 2) {
        return false;
      }
    }
    return std::popcount(round) <= spec_.settings.max_probes_per_round.value_or(100);
  }

  std::pair<double, double> Weigh(unsigned round, unsigned won) const {
    double chance = 1;
    double weight = 0;
    for (size_t i = 0; i < count_; ++i) {
      if (Has(round, i)) chance *= Has(won, i) ? spec_.pairs[i].p : 1 - spec_.pairs[i].p;
      if (Has(won, i)) weight += spec_.pairs[i].w;
    }
    return {chance, weight};
  }

  const PoolSpec& spec_;
  size_t count_;
  std::map<std::tuple<unsigned, unsigned, int>, double> memo_;
};

}  // namespace

double BruteForceOptimum(const PoolSpec& spec) {
  return BruteForce(spec).Best(0, 0, spec.settings.max_rounds.value_or(-1));
}

double ExpectedGain(const pairing::Pool& pool, uint64_t seed) {
  pairing::Pool next = pool;
  for (const ProbeId id : pool.state().probes.ids()) {
    const pairing::Probe& probe = pool[id];
    if (probe.result.outcome != Outcome::kPending) continue;
    double gain = probe.probability * probe.weight;
    for (const auto& [outcome, chance] : {std::pair{Outcome::kSuccess, probe.probability},
                                          std::pair{Outcome::kFailure, 1 - probe.probability}}) {
      next = pool;
      Must(next.Record({{{id, {outcome}}}}));
      if (chance > 0) gain += chance * ExpectedGain(next, seed);
    }
    return gain;
  }
  const StopToken never;
  const pairing::RoundPlan plan = Must(PlanRound(pool, pairing::Position(pool, never), {seed}));
  if (plan.pairs.empty()) return 0;
  Must(next.StartRound(plan));
  return ExpectedGain(next, seed);
}

}  // namespace matchprobe::testing
