// An app in the stored format.
#include <cmath>

#include "server/kinds/app/pool.h"
#include "server/kinds/app/records.h"

namespace matchprobe::server {
namespace {

using Stored = format::AppState;

// Above a link's own code.
constexpr uint32_t kListed = 128;
constexpr uint32_t kHasOdds = 256;

void EncodeMean(dating::MeanOdds::Mean mean, auto& message) {
  message.add_mean_odds(mean.units);
  message.add_mean_odds(mean.count);
}

void EncodeLinks(const app::Links& links, ParticipantId user, Stored::User& message) {
  std::vector<app::Link> later = links.AllOf(user);
  std::erase_if(later, [&](const app::Link& link) { return link.other < user; });
  const bool has_weights =
      std::ranges::any_of(later, [](const app::Link& link) { return link.weight != 1; });
  for (ParticipantId before = user; const app::Link& link : later) {
    message.add_steps(Index(link.other) - Index(std::exchange(before, link.other)));
    message.add_codes(link.Code() + (link.is_listed ? kListed : 0) +
                      (link.has_odds ? kHasOdds : 0));
    if (has_weights) message.add_weights(link.weight);
    if (!link.has_odds) continue;
    message.add_odds(link.own_odds);
    message.add_odds(link.their_odds);
  }
}

void DecodeLinks(const Stored::User& message, ParticipantId user, app::State& state,
                 const IdVector<ParticipantId, bool>& has_withdrawn) {
  size_t other = Index(user);
  for (int i = 0, next_odds = 0; i < message.steps_size(); ++i) {
    other += message.steps(i);
    const uint32_t code = message.codes(i);
    app::Link link = app::Link::FromCode(static_cast<ParticipantId>(other), code % kListed);
    link.is_listed = (code & kListed) != 0;
    link.has_odds = (code & kHasOdds) != 0;
    if (!message.weights().empty()) link.weight = message.weights(i);
    if (link.has_odds) {
      link.own_odds = message.odds(next_odds++);
      link.their_odds = message.odds(next_odds++);
    }
    state.links.Put(user, link,
                    link.may_go_on() && !has_withdrawn[user] && !has_withdrawn[link.other]);
  }
}

Stored::User EncodeUser(const app::State& state, ParticipantId user) {
  Stored::User message;
  EncodeLinks(state.links, user, message);
  const app::Activity& activity = state.activities[user];
  for (const app::View& view : activity.views) {
    message.add_shown(static_cast<int>(view.shown));
    message.add_rounds(view.round);
    message.add_times(view.time);
  }
  message.set_presence(activity.presence.bits());
  message.set_has_answered(activity.has_answered);
  EncodeMean(state.mean_odds.guests[user].giving, message);
  EncodeMean(state.mean_odds.guests[user].getting, message);
  return message;
}

void DecodeUsers(const format::DatingState& message, app::State& state) {
  IdVector<ParticipantId, bool> has_withdrawn;
  for (const format::DatingState::Guest& guest : message.guests()) {
    has_withdrawn.Add(state.guests[state.guests.Add(DecodeGuest(guest))].withdrawn);
    state.links.AddUser();
  }
  for (const Stored::User& user : message.app().users()) {
    app::Activity activity{{}, app::Presence(user.presence()), user.has_answered()};
    for (int i = 0; i < user.shown_size(); ++i)
      activity.views.push_back({ParticipantId{user.shown(i)}, user.rounds(i), user.times(i)});
    DecodeLinks(user, state.activities.Add(std::move(activity)), state, has_withdrawn);
    state.mean_odds.guests.Add(
        {{user.mean_odds(0), user.mean_odds(1)}, {user.mean_odds(2), user.mean_odds(3)}});
  }
}

void EncodeLearning(const app::State& state, Stored& message) {
  if (state.settled) *message.mutable_settled() = ToProto(*state.settled);
  if (state.forecast) *message.mutable_forecast() = ToProto(*state.forecast);
  format::Packed& recent = *message.mutable_recent();
  for (const auto& [showing, answer, odds] : state.recent) {
    recent.add_a(static_cast<int>(showing.viewer));
    recent.add_b(static_cast<int>(showing.shown));
    recent.add_answers(ToProto(answer));
    recent.add_a_probability(odds.value_or(NAN));
  }
  for (const auto& [count, predicted, observed] : state.calibration) {
    Stored::Band& band = *message.add_calibration();
    band.set_count(count);
    band.set_predicted(predicted);
    band.set_observed(observed);
  }
}

void DecodeLearning(const Stored& message, app::State& state) {
  if (message.has_settled()) state.settled = FromProto(message.settled());
  if (message.has_forecast()) state.forecast = FromProto(message.forecast());
  for (int i = 0; const app::Showing showing : ViewsIn(message.recent())) {
    const auto odds = static_cast<float>(message.recent().a_probability(i));
    state.recent.push_back(
        {showing, FromProto(message.recent().answers(i++)), IfSet(!std::isnan(odds), odds)});
  }
  for (size_t i = 0; const Stored::Band& band : message.calibration())
    state.calibration[i++] = {band.count(), band.predicted(), band.observed()};
}

}  // namespace

void AppPool::Encode(format::Snapshot& snapshot) const {
  const app::State& state = pool_.state();
  format::DatingState& shared = *snapshot.mutable_dating();
  Stored& message = *shared.mutable_app();
  for (const ParticipantId user : state.guests.ids()) {
    *shared.add_guests() = EncodeGuest(state.guests[user]);
    *message.add_users() = EncodeUser(state, user);
  }
  for (const auto& [key, evidence] : state.earlier_evidence)
    *shared.add_earlier_evidence() = ToProto({state.guests[key.first].id, key.second}, evidence);
  *shared.mutable_rounds() = ToProto(state.rounds);
  EncodeMean(state.mean_odds.all, message);
  for (const app::Match& match : state.probes) {
    Stored::Match& entry = *message.add_matches();
    for (const ParticipantId member : match.members) entry.add_guests(static_cast<int>(member));
    entry.set_round(match.round);
    entry.set_weight(match.weight);
    entry.set_undone(!match.stands);
  }
  for (const app::RoundViews& round : state.round_views) {
    Stored::RoundViews& entry = *message.add_rounds();
    entry.set_count(round.count);
    entry.set_expected_weight(round.expected_weight);
  }
  const auto [views, answers, yeses, lapses] = state.counts;
  for (const int64_t count : {views, answers, yeses, lapses}) message.add_counts(count);
  EncodeLearning(state, message);
}

Kind::Made AppPool::Decode(const format::Snapshot& snapshot) {
  const Stored& message = snapshot.dating().app();
  app::State state{
      .settings = FromProto(snapshot.settings()),
      .rules = ToRules(snapshot.settings().dating()),
      .mean_odds = {.all = {message.mean_odds(0), message.mean_odds(1)}},
      .rounds = FromProto(snapshot.dating().rounds()),
      .counts = {message.counts(0), message.counts(1), message.counts(2), message.counts(3)}};
  DecodeUsers(snapshot.dating(), state);
  for (const Stored::Match& entry : message.matches()) {
    state.probes.Add({{ParticipantId{entry.guests(0)}, ParticipantId{entry.guests(1)}},
                      entry.round(),
                      entry.weight(),
                      !entry.undone()});
  }
  for (const Stored::RoundViews& entry : message.rounds())
    state.round_views.push_back({entry.count(), entry.expected_weight()});
  DecodeLearning(message, state);
  app::Pool pool(std::move(state));
  RETURN_IF_ERROR(pool.Add({.earlier_evidence =
                                ConvertAll(snapshot.dating().earlier_evidence(), ToEvidenceEntry)})
                      .status());
  return std::make_unique<AppPool>(std::move(pool), snapshot.settings());
}

}  // namespace matchprobe::server
