// Which fields of the API's messages hold people's ids.
#pragma once

#include <cstdint>

#include "google/protobuf/descriptor.h"

namespace matchprobe {

enum class Person : uint8_t { kNobody, kParticipant, kDonor, kBuyer, kResource };

// A probe's `participants` and `absent` count as participants, though in a market they are a buyer
// and an item, and in a packing pool resources.
Person WhoseIds(const google::protobuf::FieldDescriptor& field);

}  // namespace matchprobe
