// The columns that more than one kind of table has.
#pragma once

#include <cstddef>

#include "formats/tables/table.h"
#include "status/macros.h"

namespace matchprobe::formats {

inline constexpr Column kA{"a", "persona participanta ida person1 participant1 id1 guesta guest1",
                           Column::Holds::kPeople};
inline constexpr Column kB{"b", "personb participantb idb person2 participant2 id2 guestb guest2",
                           Column::Holds::kPeople};
inline constexpr Column kProbability{"probability", "p prob chance"};
inline constexpr Column kAProbability{"a_probability", "probabilitya ap pa"};
inline constexpr Column kBProbability{"b_probability", "probabilityb bp pb"};
inline constexpr Column kWeight{"weight", "w score value"};
inline constexpr Column kName{"name", "displayname fullname"};
inline constexpr Column kNote{"note", "notes comment comments"};
inline constexpr Column kOutcome{"outcome", "result", Column::Holds::kWords};
inline constexpr Column kPatience{"patience", "t timeout"};

inline constexpr Column kProbe{"probe", "probeid id", Column::Holds::kIds};
inline constexpr Column kDonor{"donor", "donorid", Column::Holds::kPeople};
inline constexpr Column kRecipient{"recipient", "recipientid patient patientid",
                                   Column::Holds::kPeople};
inline constexpr Column kPairedRecipient{
    "paired_recipient", "for givesfor pairedwith paired source", Column::Holds::kPeople};
inline constexpr Column kScore{"score", "weight w value"};
inline constexpr Column kCpra{"cpra", "pra"};
inline constexpr Column kDonorAge{"donor_age", "dage agedonor"};
inline constexpr Column kDonorBlood{"donor_blood", "donorbloodgroup donorbloodtype donorabo",
                                    Column::Holds::kWords};
inline constexpr Column kRecipientBlood{
    "recipient_blood",
    "recipientbloodgroup recipientbloodtype recipientabo patientblood patientbloodgroup "
    "patientbloodtype patientabo",
    Column::Holds::kWords};

// Fills in `a` and `b` of a message that names a pair.
absl::Status ReadMembers(const Table& table, size_t row, auto& pair) {
  ASSIGN_OR_RETURN(*pair.mutable_a(), table.RequiredCell(row, kA));
  ASSIGN_OR_RETURN(*pair.mutable_b(), table.RequiredCell(row, kB));
  return absl::OkStatus();
}

}  // namespace matchprobe::formats
