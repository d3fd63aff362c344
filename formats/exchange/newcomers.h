// What an exchange's file says of its recipients, beside those whom a pool has already.
#pragma once

#include "formats/reading.h"
#include "matchprobe/v1/participant.pb.h"
#include "proto/lists.h"

namespace matchprobe::formats {

// Points out the recipients who bring no donor and are not `known`: a mistyped id looks like one.
void PointOutLoneRecipients(const v1::ExchangeContents& contents,
                            const List<v1::Participant>& known, const Notify& notify);

// Does that too, and refuses someone who withdrew, since a fresh export must not bring them back.
absl::Status CheckNewcomers(const v1::ExchangeContents& contents,
                            const List<v1::Participant>& known, const Notify& notify);

}  // namespace matchprobe::formats
