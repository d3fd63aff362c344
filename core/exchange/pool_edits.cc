// Changes to an exchange pool's settings, and to the people and arcs that it has.

#include "core/exchange/entries.h"
#include "core/exchange/pool.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::exchange {

absl::StatusOr<Effect> Pool::SetSettings(const Settings& settings, const Rules& rules) {
  RETURN_IF_ERROR(At("settings.exchange", CheckRules(rules)));
  if (settings == state_.settings && rules == state_.rules) return Effect::kNone;
  for (const Arc& arc : state_.arcs) {
    const Recipient& recipient = state_.recipients[arc.recipient];
    if (!rules.success_probability && !arc.probability && !recipient.cpra) {
      return NoProbability({state_.donors[arc.donor].id, recipient.id});
    }
  }
  if (BearsOnSchedule(state_.settings, settings) || rules != state_.rules) DiscardSchedule();
  state_.settings = settings;
  state_.rules = rules;
  return AfterEdit(Effect::kChanged);
}

absl::StatusOr<Effect> Pool::UpdateParticipants(std::span<const ParticipantEntry> participants) {
  for (size_t i = 0; i < participants.size(); ++i) {
    if (!participants[i].attendance) continue;
    return At(
        "participants", i,
        At("attendance",
           Error(reason::kWrongPoolKind,
                 "only pairing pools have availability by round; pause the recipient instead")));
  }
  ASSIGN_OR_RETURN(const auto changes, StageUpdates(*this, participants));
  return ChangeRecipients(changes);
}

absl::StatusOr<Effect> Pool::UpdateRecipients(std::span<const RecipientEntry> recipients) {
  absl::flat_hash_map<ParticipantId, Recipient> changes;
  const auto stage = [&](const RecipientEntry& entry) -> absl::Status {
    ASSIGN_OR_RETURN(const ParticipantId id, FindParticipant(entry.id));
    ASSIGN_OR_RETURN(const Recipient changed, Overlay(state_.recipients[id], entry));
    return changes.emplace(id, changed).second ? absl::OkStatus() : Repeated(entry.id);
  };
  for (size_t i = 0; i < recipients.size(); ++i) {
    RETURN_IF_ERROR(At("recipients", i, stage(recipients[i])));
  }
  return ChangeRecipients(changes);
}

Effect Pool::ChangeRecipients(const absl::flat_hash_map<ParticipantId, Recipient>& changes) {
  for (const auto& [id, changed] : changes) {
    Recipient renamed = state_.recipients[id];
    renamed.display_name = changed.display_name;
    if (renamed != changed) DiscardSchedule();
  }
  return AfterEdit(Overwrite(state_.recipients, changes));
}

absl::StatusOr<Effect> Pool::UpdateArcs(std::span<const ArcEntry> arcs) {
  absl::flat_hash_map<ArcId, Arc> changes;
  const auto stage = [&](const ArcEntry& entry) -> absl::Status {
    ASSIGN_OR_RETURN(const ArcId id, FindArc(entry.key));
    ASSIGN_OR_RETURN(const Arc changed, Overlay(state_.arcs[id], entry));
    return changes.emplace(id, changed).second ? absl::OkStatus() : Repeated(entry.key);
  };
  for (size_t i = 0; i < arcs.size(); ++i) RETURN_IF_ERROR(At("arcs", i, stage(arcs[i])));
  for (const auto& [id, changed] : changes) {
    Arc blocked = state_.arcs[id];
    if (blocked == changed) continue;
    blocked.blocked = true;
    blocked == changed ? DisturbSchedule() : DiscardSchedule();
  }
  return AfterEdit(Overwrite(state_.arcs, changes));
}

absl::StatusOr<Effect> Pool::SetPaused(ParticipantId id, bool paused) {
  Recipient& recipient = state_.recipients[id];
  RETURN_IF_ERROR(CheckPresent(recipient));
  if (std::exchange(recipient.paused, paused) == paused) return Effect::kNone;
  DisturbSchedule();
  return Effect::kChanged;
}

Effect Pool::Withdraw(ParticipantId id) {
  if (std::exchange(state_.recipients[id].withdrawn, true)) return Effect::kNone;
  if (StatusOf(id) == ParticipantStatus::kMatched) return Effect::kChanged;
  if (StatusOf(id) == ParticipantStatus::kPending) Cancel(*Engagement(id));
  DisturbSchedule();
  return Effect::kChanged;
}

Effect Pool::SetAvailability(DonorId id, Availability availability) {
  if (std::exchange(state_.donors[id].availability, availability) == availability) {
    return Effect::kNone;
  }
  const std::optional<ProbeId> pending = PendingProbe(id);
  if (pending && availability == Availability::kWithdrawn) Cancel(*pending);
  DisturbSchedule();
  return Effect::kChanged;
}

}  // namespace matchprobe::exchange
