// Ids for the guests of a list that has only names. A guest's id is their name, and namesakes get
// "Anna (1)", "Anna (2)" and so on. Rows with one name and one contact are one guest, who has
// signed up again.
#pragma once

#include <vector>

#include "formats/place.h"
#include "formats/reading.h"
#include "matchprobe/v1/participant.pb.h"
#include "proto/lists.h"

namespace matchprobe::formats {

struct GuestRow {
  v1::ParticipantEntry entry;
  Place place;
};

// Gives each row its id, and keeps only the last row of a guest. One who is among the pool's
// `known` guests gets their id, so that a list can be read again when it has grown.
void GiveIds(std::vector<GuestRow>& rows, const List<v1::Participant>& known, const Notify& notify);

}  // namespace matchprobe::formats
