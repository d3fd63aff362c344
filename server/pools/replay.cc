#include "server/pools/replay.h"

#include "server/convert/from_proto.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

using Effect;
using pairing::Pool;

absl::StatusOr<Effect> Changed(const absl::Status& status) {
  RETURN_IF_ERROR(status);
  return Effect::kChanged;
}

absl::StatusOr<Effect> Create(const v1::Event& event, StoredPool& stored) {
  const v1::PoolCreated& created = event.pool_created();
  ASSIGN_OR_RETURN(stored.pool,
                   Pool::Create(FromProto(created.settings()), FromProto(created.contents())));
  stored.uid = created.uid();
  stored.create_time = event.time();
  return Effect::kChanged;
}

absl::StatusOr<Effect> SetPaused(Pool& pool, const std::string& id, bool paused) {
  ASSIGN_OR_RETURN(const ParticipantId participant, pool.FindParticipant(id));
  return pool.SetPaused(participant, paused);
}

absl::StatusOr<Effect> Withdraw(Pool& pool, const std::string& id) {
  ASSIGN_OR_RETURN(const ParticipantId participant, pool.FindParticipant(id));
  return pool.Withdraw(participant);
}

absl::Status StartRound(Pool& pool, const format::Record& record) {
  ASSIGN_OR_RETURN(pairing::RoundPlan plan, Decode(pool, record));
  return pool.StartRound(std::move(plan));
}

absl::Status AddProbe(Pool& pool, const v1::Probe& probe) {
  ASSIGN_OR_RETURN(const pairing::PairId pair,
                   pool.FindPair({probe.participants(0), probe.participants(1)}));
  return pool.AddProbe(pair);
}

absl::StatusOr<Effect> Record(Pool& pool, const v1::OutcomesReported& outcomes) {
  std::vector<pairing::Verdict> verdicts;
  for (const v1::OutcomeReport& report : outcomes.reports()) {
    ASSIGN_OR_RETURN(verdicts.emplace_back(), Resolve(pool, report));
  }
  return pool.Record(verdicts);
}

absl::StatusOr<Effect> Correct(Pool& pool, const v1::OutcomeReport& report) {
  ASSIGN_OR_RETURN(const pairing::Verdict verdict, Resolve(pool, report));
  return pool.Correct(verdict);
}

absl::StatusOr<Effect> Dispatch(const format::Record& record, StoredPool& stored) {
  const v1::Event& event = record.event();
  Pool& pool = stored.pool;
  switch (event.change_case()) {
    case v1::Event::kPoolCreated:
      return Create(event, stored);
    case v1::Event::kSettingsChanged:
      return pool.SetSettings(FromProto(event.settings_changed()));
    case v1::Event::kParticipantsAdded:
      return pool.Add(FromProto(event.participants_added()));
    case v1::Event::kParticipantsUpdated:
      return pool.SetPatience(FromProto(event.participants_updated().participants()));
    case v1::Event::kParticipantPaused:
      return SetPaused(pool, event.participant_paused(), true);
    case v1::Event::kParticipantResumed:
      return SetPaused(pool, event.participant_resumed(), false);
    case v1::Event::kParticipantWithdrew:
      return Withdraw(pool, event.participant_withdrew().participant_id());
    case v1::Event::kPairsAdded:
      return pool.Add({.pairs = FromProto(event.pairs_added().pairs())});
    case v1::Event::kPairsUpdated:
      return pool.UpdatePairs(FromProto(event.pairs_updated().pairs()));
    case v1::Event::kPairsBlocked:
      return pool.SetBlocked(FromProto(event.pairs_blocked().pairs()), true);
    case v1::Event::kPairsUnblocked:
      return pool.SetBlocked(FromProto(event.pairs_unblocked().pairs()), false);
    case v1::Event::kRoundStarted:
      return Changed(StartRound(pool, record));
    case v1::Event::kProbeAdded:
      return Changed(AddProbe(pool, event.probe_added()));
    case v1::Event::kOutcomesReported:
      return Record(pool, event.outcomes_reported());
    case v1::Event::kOutcomeCorrected:
      return Correct(pool, event.outcome_corrected().after());
    case v1::Event::CHANGE_NOT_SET:
      break;
  }
  return Error(reason::kDataCorrupt, "this server does not know the kind of change");
}

absl::Status Unreadable(int64_t revision, absl::string_view cause) {
  return Error(reason::kDataCorrupt, "the record of revision ", revision,
               " cannot be read: ", cause, "; restore the data from a backup");
}

// An empty pool, unless there is a sound snapshot.
absl::StatusOr<StoredPool> ReadSnapshot(Store& store, const std::string& pool_id) {
  const absl::StatusOr<std::optional<std::string>> bytes = store.FindSnapshot(pool_id);
  if (!absl::IsDataLoss(bytes.status())) RETURN_IF_ERROR(bytes.status());
  const std::optional<std::string> sound = bytes.value_or(std::nullopt);
  if (format::Snapshot snapshot; sound && snapshot.ParseFromString(*sound)) {
    return Decode(pool_id, snapshot);
  }
  return StoredPool{.id = pool_id};
}

}  // namespace

absl::StatusOr<Effect> Apply(const format::Record& record, StoredPool& stored) {
  ASSIGN_OR_RETURN(const Effect effect, Dispatch(record, stored));
  if (effect == Effect::kChanged) {
    stored.revision = record.event().revision();
    stored.update_time = record.event().time();
  }
  return effect;
}

absl::StatusOr<pairing::Verdict> Resolve(const Pool& pool, const v1::OutcomeReport& report) {
  ASSIGN_OR_RETURN(const pairing::Report unchecked, FromProto(report));
  return pool.Resolve(unchecked);
}

absl::StatusOr<std::vector<format::Record>> ReadRecords(Store& store, const std::string& pool_id,
                                                        int64_t revision) {
  constexpr size_t kBytesAtOnce = size_t{1} << 20U;
  ASSIGN_OR_RETURN(const std::vector<std::string> log,
                   store.ReadLog(pool_id, revision, kBytesAtOnce));
  if (log.empty()) return Unreadable(revision + 1, "it is missing");
  std::vector<format::Record> records;
  for (const std::string& bytes : log) {
    format::Record& record = records.emplace_back();
    if (++revision; !record.ParseFromString(bytes) || record.event().revision() != revision) {
      return Unreadable(revision, "it is malformed");
    }
  }
  return records;
}

absl::StatusOr<std::optional<Recovered>> Recover(Store& store, const std::string& pool_id) {
  ASSIGN_OR_RETURN(const std::optional<int64_t> latest, store.FindRevision(pool_id));
  if (!latest) return std::nullopt;
  Recovered recovered;
  StoredPool& stored = recovered.stored;
  ASSIGN_OR_RETURN(stored, ReadSnapshot(store, pool_id));
  recovered.snapshot_revision = stored.revision;
  while (stored.revision < *latest) {
    ASSIGN_OR_RETURN(const auto records, ReadRecords(store, pool_id, stored.revision));
    for (const format::Record& record : records) {
      const absl::StatusOr<Effect> effect = Apply(record, stored);
      if (effect.value_or(Effect::kNone) == Effect::kNone) {
        // The cause may name participants, and this error is logged.
        return Unreadable(stored.revision + 1, "it does not fit the records before it");
      }
    }
  }
  return recovered;
}

}  // namespace matchprobe::server
