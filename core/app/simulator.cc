#include "core/app/simulator.h"

#include "core/app/estimates.h"
#include "core/dating/bounds.h"
#include "core/random.h"
#include "status/macros.h"

namespace matchprobe::app {
namespace {

using simulation::Game;
using simulation::Luck;

// What is known of the users before the first trial.
struct Knowledge {
  const Pool& start;
  learning::Model model;
  std::vector<float> answer_chances;
  const std::optional<Truth>& truth;
};

class Trial {
 public:
  Trial(Pool pool, const Knowledge& knowledge, Luck luck)
      : pool_(std::move(pool)),
        knowledge_(knowledge),
        world_(dating::DrawWorld(pool_.state().guests, knowledge.model, luck.outcomes)),
        luck_(luck) {}

  absl::StatusOr<Game> Play(const StopToken& stop) && {
    RETURN_IF_ERROR(HearAnswers());
    while (!stop.Poll() && (pool_.settings().max_rounds || game_.rounds < kMostRoundsSimulated)) {
      ASSIGN_OR_RETURN(RoundPlan plan, PlanRound(pool_, luck_.choices, stop));
      if (plan.empty_reason) break;
      game_.BeginRound();
      game_.probes += static_cast<int>(plan.views.size());
      RETURN_IF_ERROR(pool_.StartRound(std::move(plan), /*time=*/0));
      RETURN_IF_ERROR(HearAnswers());
    }
    for (const ParticipantId user : pool_.state().guests.ids()) {
      if (!pool_.MatchesOf(user).empty()) game_.matched.push_back(user);
    }
    return std::move(game_);
  }

 private:
  Answer AnswerOf(ParticipantId viewer, ParticipantId shown) const {
    if (knowledge_.truth) {
      const auto found = knowledge_.truth->find(Members{viewer, shown});
      return found == knowledge_.truth->end() ? Answer::kNone : found->second;
    }
    const uint64_t own = DeriveSeed(luck_.outcomes, Index(viewer));
    if (!Rng(DeriveSeed(DeriveSeed(own, "round"), pool_.round_count()))
             .Chance(knowledge_.answer_chances[Index(viewer)])) {
      return Answer::kNone;
    }
    // The pair loses its odds once it has ended.
    const Link link = knowledge_.start.links().Find(viewer, shown);
    return Rng(DeriveSeed(own, Index(shown))).Chance(YesChance(pool_, world_, viewer, link))
               ? Answer::kYes
               : Answer::kNo;
  }

  absl::Status HearAnswers() {
    std::vector<Verdict> verdicts;
    for (const ParticipantId viewer : pool_.state().guests.ids()) {
      for (const View& view : pool_.state().activities[viewer].views) {
        if (pool_.links().Find(viewer, view.shown).own != Side::kPending) continue;
        if (const Answer answer = AnswerOf(viewer, view.shown); answer != Answer::kNone)
          verdicts.push_back({{viewer, view.shown}, {answer, std::nullopt}});
      }
    }
    const Totals before = pool_.totals();
    RETURN_IF_ERROR(pool_.Record(verdicts).status());
    game_.Settle(before, pool_.totals());
    return absl::OkStatus();
  }

  Pool pool_;
  const Knowledge& knowledge_;
  const learning::Model world_;
  const Luck luck_;
  Game game_;
};

}  // namespace

absl::StatusOr<Truth> ResolveTruth(const Pool& pool, std::span<const Report> reports) {
  Truth truth;
  const auto note = [&](const Report& report) {
    const absl::StatusOr<Verdict> verdict = pool.Resolve(report);
    if (ReasonOf(verdict.status()) == reason::kParticipantNotFound.name) return absl::OkStatus();
    RETURN_IF_ERROR(verdict.status());
    for (const size_t member : {0, 1}) {
      const std::optional<Answer> answer = verdict->answers[member];
      const Members key = {verdict->members[member], verdict->members[1 - member]};
      if (!answer || truth.emplace(key, *answer).first->second == answer) continue;
      return Error(reason::kConflictingEntries, Quote(pool[key[0]].id), " has two answers about ",
                   Quote(pool[key[1]].id), "; keep one");
    }
    return absl::OkStatus();
  };
  for (size_t i = 0; i < reports.size(); ++i) RETURN_IF_ERROR(At("reports", i, note(reports[i])));
  return truth;
}

absl::StatusOr<simulation::Comparison> Simulate(const Pool& pool, const Experiment& experiment,
                                                const simulation::Workers& workers,
                                                const StopToken& stop) {
  const Knowledge knowledge{pool, ModelOf(pool, LearnFrom(pool), /*with_earlier=*/true),
                            AnswerChancesOf(pool), experiment.truth};
  simulation::Contest contest{.seed = pool.settings().seed,
                              .trials = experiment.trials,
                              .participant_count = pool.state().guests.size()};
  for (const Strategy* strategy : experiment.strategies) {
    Pool start = pool;
    Settings settings = pool.settings();
    settings.strategy = strategy->name;
    RETURN_IF_ERROR(start.SetSettings(settings, pool.rules()).status());
    contest.contenders.push_back({[&, start = std::move(start)](Luck luck) {
      return Trial(start, knowledge, luck).Play(stop);
    }});
  }
  return Compare(contest, workers, stop);
}

}  // namespace matchprobe::app
