#include "server/kinds/pairing/pool.h"

#include <algorithm>

#include "core/pairing/strategy.h"
#include "server/kinds/pairing/messages.h"
#include "server/kinds/pairing/schedules.h"

namespace matchprobe::server {
namespace {

using pairing::PairId;

absl::StatusOr<std::vector<pairing::PairEntry>> ToPairEntries(const List<v1::PairEntry>& entries) {
  RETURN_IF_ERROR(CheckAllLack(
      "pairs", entries,
      {v1::PairEntry::kAProbabilityFieldNumber, v1::PairEntry::kBProbabilityFieldNumber}));
  return ConvertAll(entries, ToPairEntry);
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
  ASSIGN_OR_RETURN(auto participants, ToPlainEntries(message.participants()));
  ASSIGN_OR_RETURN(auto pairs, ToPairEntries(message.pairs()));
  return pairing::Contents{std::move(participants),
                           std::move(pairs),
                           {FromProto(columns.ids()), view(columns.a()), view(columns.b()),
                            view(columns.probability()), view(columns.weight())},
                           ConvertAll(message.earlier_meetings(), ToPairKey)};
}

void SetResult(auto& message, const pairing::Pool& pool, const pairing::Verdict& verdict) {
  message.set_outcome(ToProto(verdict.result.outcome));
  for (const size_t member : {0, 1}) {
    if (!verdict.result.absent[member]) continue;
    message.add_absent(pool[pool[pool[verdict.probe].pair].members[member]].id);
  }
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
      .parts = "participants, pairs and rounds",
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
        return std::make_unique<PairingPool>(std::move(pool), settings);
      },
      .decode = PairingPool::Decode};
  return kPairing;
}

absl::StatusOr<pairing::Report> ToPairingReport(const v1::OutcomeReport& report) {
  pairing::Report result{.absent = FromProto(report.absent()),
                         .participants = FromProto(report.participants())};
  RETURN_IF_ERROR(CheckLacks(report, {v1::OutcomeReport::kAnswersFieldNumber}));
  ASSIGN_OR_RETURN(result.target, TargetOf(report));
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

absl::StatusOr<Effect> PairingPool::SetSettings(const v1::Settings& settings) {
  return pool_.SetSettings(FromProto(settings));
}

absl::StatusOr<Effect> PairingPool::ApplyOwn(const format::Record& record) {
  const v1::Event& event = record.event();
  switch (event.change_case()) {
    case v1::Event::kParticipantsAdded: {
      ASSIGN_OR_RETURN(const pairing::Contents entries,
                       ToPairingContents(event.participants_added().pairing()));
      return pool_.Add(entries);
    }
    case v1::Event::kPairsAdded: {
      ASSIGN_OR_RETURN(auto pairs, ToPairEntries(event.pairs_added().pairs()));
      return pool_.Add({.pairs = std::move(pairs)});
    }
    case v1::Event::kPairsUpdated: {
      ASSIGN_OR_RETURN(const auto pairs, ToPairEntries(event.pairs_updated().pairs()));
      return pool_.UpdatePairs(pairs);
    }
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
    default:
      return RefuseChange();
  }
}

v1::Progress PairingPool::OwnProgress() const {
  v1::Progress message;
  message.set_participant_count(static_cast<int>(pool_.state().participants.size()));
  message.set_pair_count(static_cast<int>(pool_.state().pairs.size()));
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

absl::StatusOr<pairing::Verdict> PairingPool::Resolve(const v1::OutcomeReport& report) const {
  ASSIGN_OR_RETURN(const pairing::Report unchecked, ToPairingReport(report));
  return pool_.Resolve(unchecked);
}

bool PairingPool::IsNotPending(const v1::OutcomeReport& report) const {
  if (report.has_pair()) {
    const absl::StatusOr<PairId> pair = pool_.FindPair(ToPairKey(report.pair()));
    return pair.ok() && pool_.StatusOf(*pair) != pairing::PairStatus::kPending;
  }
  const absl::StatusOr<ProbeId> probe = FindProbe(report.probe_id(), pool_.state().probes.size());
  return probe.ok() && OutcomeOf(*probe) != Outcome::kPending;
}

v1::OutcomeReport PairingPool::AsReport(const pairing::Verdict& verdict) const {
  v1::OutcomeReport message;
  message.set_probe_id(ProbeLabel(verdict.probe));
  SetResult(message, pool_, verdict);
  return message;
}

absl::StatusOr<AnyPool::ProbeFilter> PairingPool::Involving(const std::string& id) const {
  ASSIGN_OR_RETURN(const ParticipantId participant, pool_.FindParticipant(id));
  return [this, participant](ProbeId probe) {
    return std::ranges::count(pool_[pool_[probe].pair].members, participant) > 0;
  };
}

}  // namespace matchprobe::server
