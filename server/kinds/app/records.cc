#include "server/kinds/app/records.h"

#include <cmath>

#include "server/kinds/app/pool.h"

namespace matchprobe::server {
namespace {

using format::Packed;
using v1::PairEntry;

// One of the numbers that a pair may have.
struct Column {
  bool (PairEntry::*is_set)() const;
  double (PairEntry::*get)() const;
  void (PairEntry::*set)(double);
  google::protobuf::RepeatedField<double>* (Packed::*values)();
};

constexpr std::array kColumns = {
    Column{&PairEntry::has_probability, &PairEntry::probability, &PairEntry::set_probability,
           &Packed::mutable_probability},
    Column{&PairEntry::has_weight, &PairEntry::weight, &PairEntry::set_weight,
           &Packed::mutable_weight},
    Column{&PairEntry::has_a_probability, &PairEntry::a_probability, &PairEntry::set_a_probability,
           &Packed::mutable_a_probability},
    Column{&PairEntry::has_b_probability, &PairEntry::b_probability, &PairEntry::set_b_probability,
           &Packed::mutable_b_probability}};

// Null if the event has none.
List<PairEntry>* PairsIn(v1::Event& event) {
  if (event.has_pairs_added()) return event.mutable_pairs_added()->mutable_pairs();
  return event.has_pairs_updated() ? event.mutable_pairs_updated()->mutable_pairs() : nullptr;
}

void AddTwo(const app::Pool& pool, const std::string& a, const std::string& b, Packed& packed) {
  packed.add_a(static_cast<int>(pool.FindParticipant(a).value()));
  packed.add_b(static_cast<int>(pool.FindParticipant(b).value()));
}

Packed PackPairs(const app::Pool& pool, const List<PairEntry>& pairs) {
  Packed packed;
  for (const PairEntry& pair : pairs) AddTwo(pool, pair.a(), pair.b(), packed);
  for (const Column& column : kColumns) {
    if (std::none_of(pairs.begin(), pairs.end(), std::mem_fn(column.is_set))) continue;
    for (const PairEntry& pair : pairs)
      (packed.*column.values)()->Add((pair.*column.is_set)() ? (pair.*column.get)() : NAN);
  }
  return packed;
}

Packed PackAnswers(const app::Pool& pool, const List<v1::OutcomeReport>& reports) {
  Packed packed;
  for (const v1::OutcomeReport& report : reports) {
    const v1::PairKey& pair = report.pair();
    for (const v1::GuestAnswer& given : report.answers()) {
      AddTwo(pool, given.participant_id(), given.participant_id() == pair.a() ? pair.b() : pair.a(),
             packed);
      packed.add_answers(given.answer());
    }
  }
  return packed;
}

}  // namespace

Packed ToProto(std::span<const app::Showing> views) {
  Packed packed;
  for (const auto [viewer, shown] : views) {
    packed.add_a(static_cast<int>(viewer));
    packed.add_b(static_cast<int>(shown));
  }
  return packed;
}

std::vector<app::Showing> ViewsIn(const Packed& packed) {
  std::vector<app::Showing> views;
  views.reserve(packed.a_size());
  for (int i = 0; i < packed.a_size(); ++i)
    views.push_back({ParticipantId{packed.a(i)}, ParticipantId{packed.b(i)}});
  return views;
}

format::Lesson ToProto(const app::Lesson& lesson) {
  format::Lesson message;
  message.mutable_effects()->Assign(lesson.effects.begin(), lesson.effects.end());
  const auto& [spread, correlation] = lesson.population;
  for (const double value : {spread[0], spread[1], correlation}) message.add_population(value);
  for (const auto& [precision, shift] : lesson.evidence) {
    for (const double value : {precision[0], precision[1], shift[0], shift[1]})
      message.add_evidence(static_cast<float>(value));
  }
  return message;
}

app::Lesson FromProto(const format::Lesson& message) {
  app::Lesson lesson{
      .population = {{message.population(0), message.population(1)}, message.population(2)}};
  std::copy(message.effects().begin(), message.effects().end(), lesson.effects.begin());
  const auto& values = message.evidence();
  for (int i = 0; i < values.size(); i += 4)
    lesson.evidence.push_back({{values[i], values[i + 1]}, {values[i + 2], values[i + 3]}});
  return lesson;
}

format::Forecast ToProto(const app::Forecast& forecast) {
  format::Forecast message;
  *message.mutable_lesson() = ToProto(forecast.lesson);
  message.mutable_answer_chances()->Assign(forecast.answer_chances.begin(),
                                           forecast.answer_chances.end());
  message.mutable_later_prices()->Assign(forecast.later_prices.begin(),
                                         forecast.later_prices.end());
  return message;
}

app::Forecast FromProto(const format::Forecast& message) {
  return {FromProto(message.lesson()),
          {message.answer_chances().begin(), message.answer_chances().end()},
          {message.later_prices().begin(), message.later_prices().end()}};
}

format::Record ToProto(const app::RoundPlan& plan) {
  format::Record record;
  *record.mutable_packed() = ToProto(plan.views);
  format::AppRound& round = *record.mutable_app_round();
  *round.mutable_forecast() = ToProto(plan.forecast);
  round.set_settles(plan.settles);
  round.set_expected_weight(plan.expected_weight);
  return record;
}

app::RoundPlan RoundPlanIn(const format::Record& record) {
  return {.views = ViewsIn(record.packed()),
          .expected_weight = record.app_round().expected_weight(),
          .round = RoundIn(record),
          .forecast = FromProto(record.app_round().forecast()),
          .settles = record.app_round().settles()};
}

void AppPool::Pack(format::Record& record) const {
  v1::Event& event = *record.mutable_event();
  if (List<PairEntry>* const pairs = PairsIn(event)) {
    *record.mutable_packed() = PackPairs(pool_, *pairs);
    pairs->Clear();
  } else if (event.has_outcomes_reported()) {
    *record.mutable_packed() = PackAnswers(pool_, event.outcomes_reported().reports());
    event.mutable_outcomes_reported()->Clear();
  }
}

void AppPool::Unpack(format::Record& record) const {
  if (!record.has_packed()) return;
  v1::Event& event = *record.mutable_event();
  Packed& packed = *record.mutable_packed();
  List<PairEntry>* const pairs = PairsIn(event);
  for (int i = 0; i < packed.a_size(); ++i) {
    const app::Members two = {ParticipantId{packed.a(i)}, ParticipantId{packed.b(i)}};
    if (pairs != nullptr) {
      PairEntry& pair = *pairs->Add();
      NameMembers(pool_, two, pair);
      for (const Column& column : kColumns) {
        const auto& values = *(packed.*column.values)();
        if (!values.empty() && !std::isnan(values[i])) (pair.*column.set)(values[i]);
      }
    } else if (event.has_outcomes_reported()) {
      *event.mutable_outcomes_reported()->add_reports() =
          AsReport({two, {FromProto(packed.answers(i))}});
    } else {
      v1::View& view = event.has_views_added() ? *event.mutable_views_added()->add_views()
                                               : *event.mutable_round_started()->add_views();
      view.set_viewer(pool_[two[0]].id);
      view.set_shown(pool_[two[1]].id);
      view.set_round(event.has_views_added() ? packed.round() : event.round_started().number());
    }
  }
  record.clear_packed();
}

}  // namespace matchprobe::server
