#include "core/dating/estimates.h"

#include <algorithm>
#include <cmath>

namespace matchprobe::dating {
namespace {

std::array<learning::Features, 2> FeaturesOf(const Pool& pool, Members members) {
  const Candidates& candidates = pool.candidates();
  const GivenOdds& given = pool.given_odds();
  const std::optional<PairId> pair = candidates.FindListed(members[0], members[1]);
  const auto of = [&](size_t member) {
    const ParticipantId from = members[member];
    const ParticipantId to = members[1 - member];
    return FeaturesOf(given.means, from, candidates.CriteriaOf(from), to, candidates.CriteriaOf(to),
                      pair ? given.pairs[*pair][member] : std::nullopt);
  };
  return {of(0), of(1)};
}

learning::Observation Observe(const Pool& pool, const Date& date) {
  learning::Observation observation{
      {static_cast<int>(date.members[0]), static_cast<int>(date.members[1])},
      FeaturesOf(pool, date.members),
      date.result.answers};
  // If one said yes and it was no match, the other said no.
  if (date.result.stated == Outcome::kFailure &&
      std::ranges::count(observation.answers, Answer::kYes) > 0) {
    std::ranges::replace(observation.answers, Answer::kNone, Answer::kNo);
  }
  return observation;
}

}  // namespace

learning::Lesson LearnFrom(const Pool& pool) {
  std::vector<const Date*> heard_of;
  for (const Date& date : pool.state().probes) {
    if (date.result.stands() && date.result != Result()) heard_of.push_back(&date);
  }
  std::ranges::sort(heard_of, {}, [&](const Date* date) {
    return std::tie(date->round, pool[date->members[0]].id);
  });
  std::vector<learning::Observation> observations;
  observations.reserve(heard_of.size());
  for (const Date* date : heard_of) observations.push_back(Observe(pool, *date));

  std::vector<learning::Evidence> earlier(pool.state().guests.size());
  for (const auto& [key, evidence] : pool.state().earlier_evidence) {
    if (const auto guest = pool.FindParticipant(key.first); guest.ok())
      earlier[Index(*guest)] += evidence;
  }
  return learning::Learn(observations, earlier, pool.given_odds().means.usual());
}

learning::Model ModelOf(const Pool& pool) {
  if (pool.rules().learns) return LearnFrom(pool).model;
  return learning::Learn({}, std::vector<learning::Evidence>(pool.state().guests.size()),
                         pool.given_odds().means.usual())
      .model;
}

std::array<double, 2> YesChances(const Pool& pool, const learning::Model& model, Members members) {
  const std::array features = FeaturesOf(pool, members);
  const auto [a, b] = std::pair(static_cast<int>(members[0]), static_cast<int>(members[1]));
  return {model.YesChance(a, b, features[0]), model.YesChance(b, a, features[1])};
}

double MatchChance(const Result& result, std::array<double, 2> yes_chances) {
  if (result.outcome() != Outcome::kPending) return result.outcome() == Outcome::kSuccess ? 1 : 0;
  return (result.answers[0] == Answer::kYes ? 1 : yes_chances[0]) *
         (result.answers[1] == Answer::kYes ? 1 : yes_chances[1]);
}

double NextMatchWorth(const Pool& pool, const learning::Model& model, ParticipantId guest) {
  const double loss = 1 - pool.rules().repeat_worth;
  double worth = std::pow(pool.rules().repeat_worth, pool.MatchesOf(guest).size());
  for (const ProbeId id : pool.DatesOf(guest)) {
    if (pool.OutcomeOf(id) != Outcome::kPending) continue;
    worth *= 1 - (loss * MatchChance(pool[id].result, YesChances(pool, model, pool[id].members)));
  }
  return worth;
}

Date DraftDate(const Pool& pool, const learning::Model& model, Members members) {
  const double weight = pool.WeightOf(members);
  return {
      .members = members,
      .yes_chances = YesChances(pool, model, members),
      .weight = weight,
      .worth = weight *
               (NextMatchWorth(pool, model, members[0]) + NextMatchWorth(pool, model, members[1])) /
               2};
}

Calibration Calibrate(const Pool& pool) {
  Calibration calibration;
  for (const Date& date : pool.state().probes) {
    const Result& result = date.result;
    for (const size_t member : {0, 1}) {
      if (result.answers[member] == Answer::kNone) continue;
      Count(calibration.yeses, date.yes_chances[member], result.answers[member] == Answer::kYes);
    }
    // One no settles a date sooner than two yeses do, so to count those would favour failures.
    if (result.stated == Outcome::kFailure ||
        std::ranges::count(result.answers, Answer::kNone) == 0) {
      Count(calibration.matches, date.probability(), result.outcome() == Outcome::kSuccess);
    }
  }
  return calibration;
}

}  // namespace matchprobe::dating
