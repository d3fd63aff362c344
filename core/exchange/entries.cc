#include "core/exchange/entries.h"

#include <cmath>
#include <set>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::exchange {
namespace {

std::string NameOf(ArcKey key) {
  return absl::StrCat("the arc from donor ", Quote(key.donor), " to ", Quote(key.recipient));
}

// What an entry says of a recipient or a donor alike.
absl::Status OverlayPerson(auto& person, const auto& entry) {
  constexpr size_t kMostAbsences = 1000;
  if (entry.blood > BloodGroup::kAb)
    return At("blood_group", Error(reason::kInvalidValue, "the blood group is unknown"));
  if (const std::optional<Stay>& stay = entry.stay;
      stay && (stay->arrival < 0 || stay->departure < stay->arrival ||
               stay->absences.size() > kMostAbsences)) {
    return At("stay", Error(reason::kInvalidValue, Quote(entry.id),
                            " must arrive in a period from 0, depart no sooner, and have at most ",
                            kMostAbsences, " absences"));
  }
  if (entry.blood != BloodGroup::kUnknown) person.blood = entry.blood;
  if (entry.stay) person.stay = entry.stay;
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Recipient> Overlay(Recipient recipient, const RecipientEntry& entry) {
  const ParticipantEntry person{entry.id, entry.patience, entry.display_name};
  RETURN_IF_ERROR(CheckEntry(person));
  RETURN_IF_ERROR(At("cpra", CheckCpra(entry.cpra.value_or(0))));
  RETURN_IF_ERROR(At("bonus", CheckWeight(entry.bonus.value_or(0))));
  RETURN_IF_ERROR(OverlayPerson(recipient, entry));
  if (entry.unacceptable) recipient.unacceptable = entry.unacceptable;
  if (entry.also_accepts) {
    if (std::ranges::any_of(*entry.also_accepts, [](BloodGroup group) {
          return group == BloodGroup::kUnknown || group > BloodGroup::kAb;
        })) {
      return At("also_accepts", Error(reason::kInvalidValue, "a blood group is unknown"));
    }
    const std::set<BloodGroup> groups(entry.also_accepts->begin(), entry.also_accepts->end());
    recipient.also_accepts.assign(groups.begin(), groups.end());
  }
  if (entry.registered != kUndated) recipient.registered = entry.registered;
  Amend(recipient, person);
  if (entry.cpra) recipient.cpra = entry.cpra;
  recipient.bonus = entry.bonus.value_or(recipient.bonus);
  recipient.required = entry.required.value_or(recipient.required);
  return recipient;
}

absl::StatusOr<Donor> Overlay(Donor donor, const DonorEntry& entry) {
  constexpr double kOldest = 150;
  if (const double age = entry.age.value_or(0); std::isnan(age) || age < 0 || age > kOldest) {
    return At("age", Error(reason::kInvalidValue, "an age must be from 0 to ", kOldest, ", not ",
                           Exactly(age)));
  }
  RETURN_IF_ERROR(OverlayPerson(donor, entry));
  if (entry.age) donor.age = entry.age;
  if (entry.hla) donor.hla = entry.hla;
  return donor;
}

absl::StatusOr<Arc> Overlay(Arc arc, const ArcEntry& entry) {
  if (entry.score) RETURN_IF_ERROR(At("score", CheckWeight(*entry.score)));
  if (entry.probability) {
    RETURN_IF_ERROR(At("probability", CheckProbability(*entry.probability)));
    arc.probability = entry.probability;
  }
  arc.score = entry.score.value_or(arc.score);
  arc.blocked = entry.blocked.value_or(arc.blocked);
  arc.dropped = entry.dropped.value_or(arc.dropped);
  RETURN_IF_ERROR(At("note", CheckNote(entry.note.value_or(""))));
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

absl::Status CheckNote(std::string_view note) {
  constexpr size_t kMostBytes = 1024;
  if (note.size() <= kMostBytes) return absl::OkStatus();
  return Error(reason::kInvalidValue, "it has ", note.size(), " bytes; the limit is ", kMostBytes);
}

}  // namespace matchprobe::exchange
