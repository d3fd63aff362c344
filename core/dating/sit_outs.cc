#include "core/dating/sit_outs.h"

namespace matchprobe::dating {

SitOuts ExplainSitOuts(const Pool& pool, int round, std::span<const Date> dates,
                       std::optional<int> tables) {
  IdVector<ParticipantId, bool> is_seated(pool.state().guests.size());
  for (const Date& date : dates) is_seated[date.members[0]] = is_seated[date.members[1]] = true;
  const auto explain = [&](ParticipantId id) {
    if (const std::optional<SitOut> reason = SitOutFor(pool.StatusOf(id))) return *reason;
    if (!pool[id].attendance.Has(round)) return SitOut::kAway;
    bool has_partner = false;
    bool has_free_partner = false;
    pool.candidates().ForEachPartner(id, [&](ParticipantId other) {
      const ParticipantStatus status = pool.StatusOf(other);
      if (!pool[other].attendance.Has(round) || pool.HaveMet(pool.InOrder(id, other))) return;
      has_partner |= status == ParticipantStatus::kWaiting || status == ParticipantStatus::kPending;
      has_free_partner |= status == ParticipantStatus::kWaiting && !is_seated[other];
    });
    if (!has_free_partner) return has_partner ? SitOut::kCandidatesTaken : SitOut::kNoCandidate;
    return tables == std::ssize(dates) ? SitOut::kNoTable : SitOut::kNotChosen;
  };
  SitOuts sit_outs;
  for (const ParticipantId id : is_seated.ids())
    sit_outs.Add(is_seated[id] ? SitOut::kNone : explain(id));
  return sit_outs;
}

}  // namespace matchprobe::dating
