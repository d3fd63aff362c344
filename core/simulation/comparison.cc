#include "core/simulation/comparison.h"

#include <algorithm>
#include <array>
#include <mutex>

#include "absl/numeric/int128.h"
#include "core/random.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::simulation {
namespace {

// Sums in fixed point do not depend on the order of their terms.
constexpr double kUnitsPerWeight = 0x1p40;

// One way of counting a contender's games. Floating-point sums wait until all are in, to be taken
// in order of trial.
struct Scores {
  void Add(int trial, const Score& score) {
    totals[trial] = score.total;
    const std::vector<double>& before = score.weight_before_round;
    for (size_t round = 0; round < units_after_round.size(); ++round) {
      const double won = round + 1 < before.size() ? before[round + 1] : score.total.weight;
      units_after_round[round] += absl::int128(won * kUnitsPerWeight);
    }
  }

  std::vector<double> Samples(double Gain::* measure, const std::vector<int>& trials) const {
    std::vector<double> samples;
    samples.reserve(trials.size());
    for (const int trial : trials) samples.push_back(totals[trial].*measure);
    return samples;
  }

  std::vector<Gain> totals;  // By trial.
  std::array<absl::int128, Game::kMostRoundsNoted> units_after_round{};
};

// One contender's games.
struct Tally {
  // Counting probes at their expectations can give a mean that no play reaches, such as 1.1 matches
  // for one hub. Counting what was won cannot. A mean that does not vary is exact, however low.
  const Scores& ChooseCount(const std::vector<int>& trials) const {
    constexpr double kRounding = 1e-9;
    for (double Gain::* const measure : {&Gain::weight, &Gain::matches}) {
      const Estimate estimate = EstimateMean(expected.Samples(measure, trials));
      const double least = std::ranges::min(won.Samples(measure, trials));
      if (estimate.mean > reachable.*measure * (1 + kRounding) ||
          (estimate.mean < least * (1 - kRounding) && estimate.standard_error > 0)) {
        return won;
      }
    }
    return expected;
  }

  Scores won;
  Scores expected;
  Gain reachable;
  int64_t probes = 0;
  int64_t rounds = 0;
  int64_t unserved = 0;
  int64_t crossmatches = 0;
  int most_rounds = 0;
  IdVector<ParticipantId, int> times_matched;
  std::optional<Game> only_game;  // Of a contender that ignores luck.
};

class Referee {
 public:
  Referee(const Contest& contest, const StopToken& stop)
      : contest_(contest),
        stop_(stop),
        tallies_(contest.contenders.size(),
                 {.won = {std::vector<Gain>(contest.trials)},
                  .expected = {std::vector<Gain>(contest.trials)},
                  .times_matched = IdVector<ParticipantId, int>(contest.participant_count)}) {}

  // Thread-safe.
  absl::Status RunTrial(int trial) {
    const Luck luck = LuckOf(contest_.seed, trial);
    std::vector<Game> games;
    for (size_t i = 0; i < tallies_.size(); ++i) {
      ASSIGN_OR_RETURN(games.emplace_back(), Play(i, luck));
    }
    if (!stop_.fired()) Book(trial, games);
    return absl::OkStatus();
  }

  absl::StatusOr<Comparison> Finish() {
    if (finished_.empty()) {
      return Error(reason::kOutOfTime, "the deadline left no time for a single trial; allow more");
    }
    std::ranges::sort(finished_);
    Comparison comparison{.trials = static_cast<int>(finished_.size())};
    const double count = comparison.trials;
    for (size_t i = 0; i < tallies_.size(); ++i) {
      const Tally& tally = tallies_[i];
      const Scores& scores = tally.ChooseCount(finished_);
      Performance performance{.weight = EstimateMean(scores.Samples(&Gain::weight, finished_)),
                              .matches = EstimateMean(scores.Samples(&Gain::matches, finished_)),
                              .probes = static_cast<double>(tally.probes) / count,
                              .rounds = static_cast<double>(tally.rounds) / count,
                              .unserved = static_cast<double>(tally.unserved) / count,
                              .crossmatches = static_cast<double>(tally.crossmatches) / count,
                              .guarantee = contest_.contenders[i].guarantee};
      for (int round = 0; round < std::min(tally.most_rounds, Game::kMostRoundsNoted); ++round) {
        performance.weight_after_round.push_back(
            static_cast<double>(scores.units_after_round[round]) / kUnitsPerWeight / count);
      }
      for (const int times : tally.times_matched) performance.match_chances.Add(times / count);
      comparison.performances.push_back(std::move(performance));
    }
    return comparison;
  }

 private:
  absl::StatusOr<Game> Play(size_t i, Luck luck) {
    const Contender& contender = contest_.contenders[i];
    if (!contender.ignores_luck) return contender.play(luck);
    const std::lock_guard lock(mutex_);
    std::optional<Game>& game = tallies_[i].only_game;
    if (!game) {
      ASSIGN_OR_RETURN(game, contender.play(luck));
    }
    return *game;
  }

  void Book(int trial, const std::vector<Game>& games) {
    const std::lock_guard lock(mutex_);
    finished_.push_back(trial);
    for (size_t i = 0; i < games.size(); ++i) {
      Tally& tally = tallies_[i];
      tally.won.Add(trial, games[i].won);
      tally.expected.Add(trial, games[i].expected);
      tally.reachable = Highest(tally.reachable, games[i].reachable);
      tally.probes += games[i].probes;
      tally.rounds += games[i].rounds;
      tally.unserved += games[i].unserved;
      tally.crossmatches += games[i].crossmatches;
      tally.most_rounds = std::max(tally.most_rounds, games[i].rounds);
      for (const ParticipantId id : games[i].matched) ++tally.times_matched[id];
    }
  }

  const Contest& contest_;
  const StopToken& stop_;
  std::mutex mutex_;  // For the rest.
  std::vector<Tally> tallies_;
  std::vector<int> finished_;
};

}  // namespace

Luck LuckOf(uint64_t seed, int trial) {
  return {.choices = trial == 0 ? seed : DeriveSeed(DeriveSeed(seed, "choices"), trial),
          .outcomes = DeriveSeed(DeriveSeed(seed, "outcomes"), trial)};
}

void Game::BeginRound() {
  best_this_round = won.total;
  if (rounds++ > kMostRoundsNoted) return;
  for (Score* score : {&won, &expected}) score->weight_before_round.push_back(score->total.weight);
}

void Game::Settle(Gain actual, Gain mean, Gain most) {
  won.total += actual;
  expected.total += mean;
  reachable = Highest(reachable, best_this_round += most);
}

void Game::Settle(bool succeeds, double probability, double weight) {
  const Gain match{weight, 1};
  Settle(succeeds ? match : Gain(), {probability * weight, probability},
         succeeds || probability > 0 ? match : Gain());
}

void Game::Settle(const Totals& before, const Totals& after) {
  const Gain gain{after.matched_weight() - before.matched_weight(),
                  static_cast<double>(after.match_count() - before.match_count())};
  Settle(gain, gain, gain);
}

absl::StatusOr<Comparison> Compare(const Contest& contest, const Workers& workers,
                                   const StopToken& stop) {
  Referee referee(contest, stop);
  const absl::Status status =
      RunTrials(contest.trials, workers, stop, [&](int trial) { return referee.RunTrial(trial); });
  // A strategy may give up when it is stopped, which spoils only its own trial.
  if (!stop.fired()) RETURN_IF_ERROR(status);
  return referee.Finish();
}

}  // namespace matchprobe::simulation
