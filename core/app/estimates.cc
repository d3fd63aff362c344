#include "core/app/estimates.h"

#include <algorithm>

namespace matchprobe::app {
namespace {

learning::Features FeaturesOf(const Pool& pool, Showing showing, std::optional<double> odds) {
  const auto [viewer, shown] = showing;
  return dating::FeaturesOf(pool.state().mean_odds, viewer, pool.criteria()[viewer], shown,
                            pool.criteria()[shown], odds);
}

Lesson Untaught(const Pool& pool) {
  const learning::Model model = learning::Learn({}, {}, pool.state().mean_odds.usual()).model;
  return {model.effects, model.population};
}

learning::Evidence EvidenceOf(const Pool& pool, const Lesson& lesson, ParticipantId user,
                              bool with_earlier) {
  learning::Evidence sum;
  if (Index(user) < lesson.evidence.size()) sum = lesson.evidence[Index(user)];
  const auto& earlier = pool.state().earlier_evidence;
  for (auto entry = earlier.lower_bound({user, ""});
       with_earlier && entry != earlier.end() && entry->first.first == user; ++entry) {
    sum += entry->second;
  }
  return sum;
}

std::vector<learning::Observation> Observe(const Pool& pool) {
  std::vector<Heard> recent = pool.state().recent;
  std::ranges::stable_sort(recent, {}, &Heard::showing);
  std::vector<learning::Observation> observations;
  observations.reserve(recent.size());
  for (size_t i = 0; i < recent.size(); ++i) {
    Heard& heard = recent[i];
    if (i + 1 < recent.size() && recent[i + 1].showing == heard.showing) {
      // The pair may have lost its odds by the time of the correction.
      if (heard.odds) recent[i + 1].odds = heard.odds;
    } else if (heard.answer != Answer::kNone) {
      const auto [viewer, shown] = heard.showing;
      observations.push_back({{static_cast<int>(viewer), static_cast<int>(shown)},
                              {FeaturesOf(pool, heard.showing, heard.odds)},
                              {heard.answer, Answer::kNone}});
    }
  }
  return observations;
}

}  // namespace

Lesson LearnFrom(const Pool& pool) {
  const std::optional<Lesson>& settled = pool.state().settled;
  const Lesson none;
  const Lesson& before = settled ? *settled : none;
  std::vector<learning::Evidence> known;
  for (const ParticipantId user : pool.state().guests.ids())
    known.push_back(EvidenceOf(pool, before, user, /*with_earlier=*/true));
  learning::Lesson learned =
      settled ? learning::LearnMore(Observe(pool), known, {before.effects, before.population})
              : learning::Learn(Observe(pool), known, pool.state().mean_odds.usual());
  for (size_t i = 0; i < before.evidence.size(); ++i) learned.evidence[i] += before.evidence[i];
  return {learned.model.effects, learned.model.population, std::move(learned.evidence)};
}

std::vector<float> AnswerChancesOf(const Pool& pool) {
  std::vector<Presence> presences;
  for (const ParticipantId user : pool.state().guests.ids())
    presences.push_back(pool.PresenceOf(user));
  return AnswerChances(presences);
}

Forecast MakeForecast(const Pool& pool) {
  if (pool.rules().learns) return {LearnFrom(pool), AnswerChancesOf(pool)};
  return {Untaught(pool), std::vector<float>(pool.state().guests.size(), 1)};
}

learning::Model ModelOf(const Pool& pool, const Lesson& lesson, bool with_earlier) {
  learning::Model model{lesson.effects, lesson.population};
  for (const ParticipantId user : pool.state().guests.ids())
    model.people.push_back(lesson.population.Given(EvidenceOf(pool, lesson, user, with_earlier)));
  return model;
}

double YesChance(const Pool& pool, const learning::Model& model, ParticipantId viewer,
                 const Link& link) {
  return model.YesChance(static_cast<int>(viewer), static_cast<int>(link.other),
                         FeaturesOf(pool, {viewer, link.other}, link.OwnOdds()));
}

double ForecastYesChance(const Pool& pool, ParticipantId viewer, const Link& link) {
  const std::optional<Forecast>& forecast = pool.state().forecast;
  const Lesson untaught = forecast ? Lesson() : Untaught(pool);
  const Lesson& lesson = forecast ? forecast->lesson : untaught;
  const auto traits = [&](ParticipantId user) {
    return lesson.population.Given(EvidenceOf(pool, lesson, user, pool.rules().learns));
  };
  const learning::Model of_two{
      lesson.effects, lesson.population, {traits(viewer), traits(link.other)}};
  return of_two.YesChance(0, 1, FeaturesOf(pool, {viewer, link.other}, link.OwnOdds()));
}

}  // namespace matchprobe::app
