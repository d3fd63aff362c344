#include "server/api/lookup.h"

#include "absl/strings/numbers.h"
#include "proto/names.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::server {

absl::StatusOr<int> FindRound(const AnyPool& pool, const std::string& number) {
  RETURN_IF_ERROR(pool.CheckHasRounds());
  const int count = pool.rounds().count();
  int round = 0;
  if (absl::SimpleAtoi(number, &round) && round >= 1 && round <= count) return round;
  return Error(reason::kRoundNotFound, "there is no round ", Quote(number), "; the pool has had ",
               count);
}

absl::StatusOr<std::optional<ParticipantId>> FindMember(const AnyPool& pool, const char* field,
                                                        const std::string& id) {
  if (id.empty()) return std::nullopt;
  return At(field, pool.FindParticipant(id));
}

v1::Participant NamedParticipant(const StoredPool& stored, ParticipantId id) {
  v1::Participant participant = stored.pool->GetParticipant(id);
  participant.set_name(ChildName(stored.id, kParticipants, participant.id()));
  return participant;
}

v1::Probe NamedProbe(const StoredPool& stored, ProbeId id) {
  v1::Probe probe = stored.pool->GetProbe(id);
  NameProbe(stored, id, probe);
  return probe;
}

void NameProbe(const StoredPool& stored, ProbeId id, v1::Probe& probe) {
  probe.set_id(ProbeLabel(id));
  probe.set_name(ChildName(stored.id, kProbes, probe.id()));
}

v1::SitOut NamedSitOut(const AnyPool& pool, ParticipantId id, SitOut reason) {
  v1::SitOut message;
  message.set_participant_id(pool.GetParticipant(id).id());
  message.set_reason(static_cast<v1::SitOutReason>(reason));
  return message;
}

}  // namespace matchprobe::server
