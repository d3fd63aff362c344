#include "server/kinds/pairing/pool.h"

#include <algorithm>

#include "core/pairing/strategy.h"
#include "server/kinds/adapter.h"
#include "server/kinds/pairing/schedules.h"

namespace matchprobe::server {
namespace {

using pairing::PairId;

pairing::PairKey ToPairKey(const v1::PairKey& key) { return {key.a(), key.b()}; }

pairing::PairEntry ToPairEntry(const v1::PairEntry& entry) {
  return {.key = {entry.a(), entry.b()},
          .probability = IfSet(entry.has_probability(), entry.probability()),
          .weight = IfSet(entry.has_weight(), entry.weight())};
}

absl::Status CheckColumns(const v1::PairColumns& columns) {
  const int count = columns.a_size();
  if (columns.b_size() != count || columns.probability_size() != count ||
      (columns.weight_size() != count && !columns.weight().empty())) {
    return Error(reason::kInvalidValue, "the columns differ in length: a has ", count, ", b ",
                 columns.b_size(), ", probability ", columns.probability_size(), " and weight ",
                 columns.weight_size());
  }
  for (const auto& [name, column] : {std::pair{"a", &columns.a()}, {"b", &columns.b()}}) {
    const auto stray =
        std::ranges::find_if(*column, [&](int id) { return id < 0 || id >= columns.ids_size(); });
    if (stray == column->end()) continue;
    return At(
        name, stray - column->begin(),
        Error(reason::kInvalidValue, *stray, " is no position among ", columns.ids_size(), " ids"));
  }
  return absl::OkStatus();
}

absl::StatusOr<pairing::Contents> ToPairingContents(const v1::PairingContents& message) {
  const v1::PairColumns& columns = message.pair_columns();
  RETURN_IF_ERROR(At("pair_columns", CheckColumns(columns)));
  const auto view = [](const auto& column) { return std::span(column.data(), column.size()); };
  return pairing::Contents{FromProto(message.participants()),
                           ConvertAll(message.pairs(), ToPairEntry),
                           {FromProto(columns.ids()), view(columns.a()), view(columns.b()),
                            view(columns.probability()), view(columns.weight())},
                           ConvertAll(message.earlier_meetings(), ToPairKey)};
}

v1::PairState StateOf(pairing::PairStatus status) {
  switch (status) {
    case pairing::PairStatus::kOpen:
      return v1::PAIR_STATE_OPEN;
    case pairing::PairStatus::kBlocked:
      return v1::PAIR_STATE_BLOCKED;
    case pairing::PairStatus::kPending:
      return v1::PAIR_STATE_PENDING;
    case pairing::PairStatus::kFailed:
      return v1::PAIR_STATE_FAILED;
    case pairing::PairStatus::kMatched:
      return v1::PAIR_STATE_MATCHED;
  }
  return v1::PAIR_STATE_UNSPECIFIED;
}

void SetResult(auto& message, const pairing::Pool& pool, const pairing::Verdict& verdict) {
  message.set_outcome(ToProto(verdict.result.outcome));
  for (const size_t member : {0, 1}) {
    if (!verdict.result.absent[member]) continue;
    message.add_absent(pool[pool[pool[verdict.probe].pair].members[member]].id);
  }
}

v1::OutcomeReport AsReport(const pairing::Pool& pool, const pairing::Verdict& verdict) {
  v1::OutcomeReport message;
  message.set_probe_id(ProbeLabel(verdict.probe));
  SetResult(message, pool, verdict);
  return message;
}

absl::StatusOr<pairing::Verdict> Resolve(const pairing::Pool& pool,
                                         const v1::OutcomeReport& report) {
  ASSIGN_OR_RETURN(const pairing::Report unchecked, ToPairingReport(report));
  return pool.Resolve(unchecked);
}

// Whether a report is about a pair or probe that the pool has, and that is not pending.
bool IsBesideThePoint(const pairing::Pool& pool, const v1::OutcomeReport& report) {
  if (report.has_pair()) {
    const absl::StatusOr<PairId> pair = pool.FindPair(ToPairKey(report.pair()));
    return pair.ok() && pool.StatusOf(*pair) != pairing::PairStatus::kPending;
  }
  const absl::StatusOr<ProbeId> probe = FindProbe(report.probe_id(), pool.state().probes.size());
  return probe.ok() && pool[*probe].result.outcome != Outcome::kPending;
}

absl::StatusOr<PairId> PairOf(const pairing::Pool& pool, const v1::Probe& probe) {
  return pool.FindPair({probe.participants(0), probe.participants(1)});
}

absl::Status ReplayRound(pairing::Pool& pool, const format::Record& record) {
  const v1::RoundStarted& round = record.event().round_started();
  pairing::RoundPlan plan{.round = RoundIn(record),
                          .empty_rounds = round.number() - pool.round_count() - 1,
                          .guarantee = GuaranteeIn(round)};
  for (const v1::Probe& probe : round.probes()) {
    ASSIGN_OR_RETURN(plan.pairs.emplace_back(), PairOf(pool, probe));
  }
  DecodeSchedule(record, plan);
  return pool.StartRound(std::move(plan));
}

}  // namespace

const Kind& PairingKind() {
  static const Kind kPairing{
      .name = "pairing",
      .strategies = ListStrategies(pairing::Strategies()),
      .baselines = {"max-weight"},
      .size_of =
          [](const v1::Contents& contents) {
            const v1::PairColumns& columns = contents.pairing().pair_columns();
            return Size{std::max(contents.pairing().participants_size(), columns.ids_size()),
                        int64_t{contents.pairing().pairs_size()} +
                            contents.pairing().earlier_meetings_size() +
                            std::max({columns.a_size(), columns.b_size(),
                                      columns.probability_size(), columns.weight_size()})};
          },
      .create = [](const v1::Settings& settings, const v1::Contents& contents) -> Kind::Made {
        ASSIGN_OR_RETURN(const pairing::Contents entries, ToPairingContents(contents.pairing()));
        ASSIGN_OR_RETURN(pairing::Pool pool, pairing::Pool::Create(FromProto(settings), entries));
        return std::make_unique<PairingPool>(std::move(pool));
      },
      .decode = PairingPool::Decode};
  return kPairing;
}

absl::StatusOr<pairing::Report> ToPairingReport(const v1::OutcomeReport& report) {
  pairing::Report result{.absent = FromProto(report.absent()),
                         .participants = FromProto(report.participants())};
  RETURN_IF_ERROR(CheckLacks(
      report, {v1::OutcomeReport::kItemFieldNumber, v1::OutcomeReport::kItemOutcomeFieldNumber}));
  if (report.has_arc()) {
    return At("arc", Error(reason::kWrongPoolKind, "a pairing pool has no donors or arcs"));
  }
  if (report.has_pair()) {
    result.target = ToPairKey(report.pair());
  } else if (report.has_probe_id()) {
    result.target = report.probe_id();
  } else {
    return At("probe_id", Error(reason::kInvalidValue, "name the probe, by its id or its pair"));
  }
  ASSIGN_OR_RETURN(result.outcome, FromProto(report.outcome()));
  return result;
}

v1::Probe PlannedProbe(const pairing::Pool& pool, PairId id) {
  v1::Probe message;
  for (const ParticipantId member : pool[id].members) message.add_participants(pool[member].id);
  message.set_probability(pool[id].probability);
  message.set_weight(pool[id].weight);
  return message;
}

const Kind& PairingPool::kind() const { return PairingKind(); }

absl::StatusOr<Effect> PairingPool::Apply(const format::Record& record) {
  const v1::Event& event = record.event();
  const auto resolve = [this](const v1::OutcomeReport& report) { return Resolve(pool_, report); };
  switch (event.change_case()) {
    case v1::Event::kSettingsChanged:
      return pool_.SetSettings(FromProto(event.settings_changed()));
    case v1::Event::kParticipantsAdded: {
      ASSIGN_OR_RETURN(const pairing::Contents entries,
                       ToPairingContents(event.participants_added().pairing()));
      return pool_.Add(entries);
    }
    case v1::Event::kPairsAdded:
      return pool_.Add({.pairs = ConvertAll(event.pairs_added().pairs(), ToPairEntry)});
    case v1::Event::kPairsUpdated:
      return pool_.UpdatePairs(ConvertAll(event.pairs_updated().pairs(), ToPairEntry));
    case v1::Event::kPairsBlocked:
      return pool_.SetBlocked(ConvertAll(event.pairs_blocked().pairs(), ToPairKey), true);
    case v1::Event::kPairsUnblocked:
      return pool_.SetBlocked(ConvertAll(event.pairs_unblocked().pairs(), ToPairKey), false);
    case v1::Event::kRoundStarted:
      return Changed(ReplayRound(pool_, record));
    case v1::Event::kProbeAdded: {
      ASSIGN_OR_RETURN(const PairId pair, PairOf(pool_, event.probe_added()));
      return Changed(pool_.AddProbe(pair));
    }
    case v1::Event::kOutcomesReported: {
      ASSIGN_OR_RETURN(const auto verdicts,
                       TryAll("reports", event.outcomes_reported().reports(), resolve));
      return pool_.Record(verdicts);
    }
    case v1::Event::kOutcomeCorrected: {
      ASSIGN_OR_RETURN(const pairing::Verdict verdict, resolve(event.outcome_corrected().after()));
      return pool_.Correct(verdict);
    }
    default:
      return ApplyToParticipants(pool_, event, WrongKind());
  }
}

v1::Settings PairingPool::settings() const {
  v1::Settings message = ToProto(pool_.settings());
  message.mutable_pairing();
  return message;
}

v1::Progress PairingPool::progress() const {
  v1::Progress message;
  message.set_participant_count(static_cast<int>(pool_.state().participants.size()));
  message.set_pair_count(static_cast<int>(pool_.state().pairs.size()));
  message.set_round_count(pool_.round_count());
  message.set_probe_count(static_cast<int>(pool_.state().probes.size()));
  message.set_pending_count(pool_.pending_count());
  message.set_match_count(pool_.match_count());
  message.set_matched_weight(pool_.matched_weight());
  return message;
}

v1::Pair PairingPool::GetPair(PairId id) const {
  v1::Pair message;
  message.set_a(pool_[pool_[id].members[0]].id);
  message.set_b(pool_[pool_[id].members[1]].id);
  message.set_probability(pool_[id].probability);
  message.set_weight(pool_[id].weight);
  message.set_state(StateOf(pool_.StatusOf(id)));
  return message;
}

v1::Probe PairingPool::GetProbe(ProbeId id) const {
  const pairing::Probe& probe = pool_[id];
  v1::Probe message = PlannedProbe(pool_, probe.pair);
  message.set_round(probe.round);
  message.set_probability(probe.probability);
  message.set_weight(probe.weight);
  message.set_manual(probe.manual);
  SetResult(message, pool_, {id, probe.result});
  return message;
}

absl::StatusOr<ProbeId> PairingPool::ProbeOf(const v1::OutcomeReport& report) const {
  ASSIGN_OR_RETURN(const pairing::Verdict verdict, Resolve(pool_, report));
  return verdict.probe;
}

absl::StatusOr<v1::OutcomesReported> PairingPool::FindNews(const List<v1::OutcomeReport>& reports,
                                                           bool pending_only) const {
  pairing::News news(pool_);
  for (int i = 0; i < reports.size(); ++i) {
    if (pending_only && IsBesideThePoint(pool_, reports[i])) continue;
    const absl::StatusOr<pairing::Verdict> verdict = Resolve(pool_, reports[i]);
    RETURN_IF_ERROR(At("reports", i, verdict.ok() ? news.Add(*verdict) : verdict.status()));
  }
  v1::OutcomesReported message;
  for (const pairing::Verdict& verdict : news.verdicts()) {
    *message.add_reports() = AsReport(pool_, verdict);
  }
  return message;
}

absl::StatusOr<v1::OutcomeCorrected> PairingPool::DescribeCorrection(
    const v1::OutcomeReport& report) const {
  ASSIGN_OR_RETURN(const pairing::Verdict verdict, Resolve(pool_, report));
  v1::OutcomeCorrected message;
  *message.mutable_before() = AsReport(pool_, {verdict.probe, pool_[verdict.probe].result});
  *message.mutable_after() = AsReport(pool_, verdict);
  return message;
}

v1::Participant PairingPool::GetParticipant(ParticipantId id) const {
  return DescribeParticipant(pool_, id);
}

absl::StatusOr<AnyPool::ProbeFilter> PairingPool::Involving(const std::string& id) const {
  ASSIGN_OR_RETURN(const ParticipantId participant, pool_.FindParticipant(id));
  return [this, participant](ProbeId probe) {
    return std::ranges::count(pool_[pool_[probe].pair].members, participant) > 0;
  };
}

}  // namespace matchprobe::server
