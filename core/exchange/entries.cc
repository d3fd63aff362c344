#include "core/exchange/entries.h"

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::exchange {
namespace {

std::string NameOf(ArcKey key) {
  return absl::StrCat("the arc from donor ", Quote(key.donor), " to ", Quote(key.recipient));
}

}  // namespace

absl::StatusOr<Recipient> Overlay(Recipient recipient, const RecipientEntry& entry) {
  const ParticipantEntry person{entry.id, entry.patience, entry.display_name};
  RETURN_IF_ERROR(CheckEntry(person));
  RETURN_IF_ERROR(At("cpra", CheckCpra(entry.cpra.value_or(0))));
  RETURN_IF_ERROR(At("bonus", CheckWeight(entry.bonus.value_or(0))));
  Amend(recipient, person);
  if (entry.cpra) recipient.cpra = entry.cpra;
  recipient.bonus = entry.bonus.value_or(recipient.bonus);
  recipient.required = entry.required.value_or(recipient.required);
  return recipient;
}

absl::StatusOr<Arc> Overlay(Arc arc, const ArcEntry& entry) {
  if (entry.score) RETURN_IF_ERROR(At("score", CheckWeight(*entry.score)));
  if (entry.probability) {
    RETURN_IF_ERROR(At("probability", CheckProbability(*entry.probability)));
    arc.probability = entry.probability;
  }
  arc.score = entry.score.value_or(arc.score);
  arc.blocked = entry.blocked.value_or(arc.blocked);
  return arc;
}

absl::Status Repeated(std::string_view id) {
  return Error(reason::kConflictingEntries, Quote(id), " is listed twice; keep one");
}

absl::Status Repeated(ArcKey key) {
  return Error(reason::kConflictingEntries, NameOf(key), " is listed twice; keep one");
}

absl::Status NoProbability(ArcKey key) {
  return Error(reason::kProbabilityMissing, NameOf(key),
               " has no probability of passing its crossmatch; give it one, give its recipient a "
               "cPRA, or give the pool one probability for all arcs");
}

}  // namespace matchprobe::exchange
