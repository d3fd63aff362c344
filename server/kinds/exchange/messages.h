// Between the API's messages and the values of core/exchange. Values view the messages' text.
#pragma once

#include <algorithm>

#include "absl/status/statusor.h"
#include "core/exchange/pool.h"
#include "core/exchange/simulator.h"
#include "matchprobe/v1/exchange.pb.h"
#include "matchprobe/v1/probe.pb.h"
#include "proto/dates.h"
#include "server/convert/from_proto.h"

namespace matchprobe::server {

absl::StatusOr<exchange::Rules> ToRules(const v1::Settings& settings);
absl::StatusOr<exchange::RecipientEntry> ToRecipientEntry(const v1::RecipientEntry& entry);
exchange::DonorEntry ToDonorEntry(const v1::DonorEntry& entry);
exchange::ArcEntry ToArcEntry(const v1::ArcEntry& entry);
absl::StatusOr<exchange::Contents> ToExchangeContents(const v1::Contents& contents);
absl::StatusOr<exchange::Report> ToExchangeReport(const v1::OutcomeReport& report);

v1::ArcEntry ToProto(const exchange::ArcEntry& entry);
v1::CrossmatchResult ToProto(const exchange::Crossmatch& crossmatch);

// What any message about a recipient or a donor may have, both ways.
inline std::optional<exchange::Antigens> AntigensIn(bool is_set, const v1::Antigens& message) {
  return IfSet(is_set, exchange::Antigens(message.names().begin(), message.names().end()));
}
inline exchange::BloodGroup FromProto(v1::BloodGroup group) {
  return static_cast<exchange::BloodGroup>(std::min<unsigned>(group, v1::BloodGroup_ARRAYSIZE));
}
std::vector<exchange::BloodGroup> FromProto(const v1::BloodGroups& message);
std::optional<exchange::Stay> StayIn(const auto& message) {
  const v1::Stay& stay = message.stay();
  return IfSet(message.has_stay(),
               exchange::Stay{stay.arrival(),
                              stay.has_departure() ? stay.departure() : exchange::Stay::kEndless,
                              {stay.absences().begin(), stay.absences().end()}});
}
void SetBloodAndStay(auto& message, const auto& person) {
  message.set_blood_group(static_cast<v1::BloodGroup>(person.blood));
  if constexpr (requires { message.stay(); }) {
    if (!person.stay) return;
    v1::Stay& stay = *message.mutable_stay();
    stay.set_arrival(person.stay->arrival);
    if (person.stay->departure != exchange::Stay::kEndless)
      stay.set_departure(person.stay->departure);
    stay.mutable_absences()->Assign(person.stay->absences.begin(), person.stay->absences.end());
  }
}

absl::StatusOr<exchange::Truth> ReadTruth(const exchange::Pool& pool, const v1::Truth& truth);

void SetDetails(auto& message, const exchange::Recipient& recipient) {
  SetBloodAndStay(message, recipient);
  if (recipient.cpra) message.set_cpra(*recipient.cpra);
  message.set_bonus(recipient.bonus);
  message.set_required(recipient.required);
  if (recipient.unacceptable)
    message.mutable_unacceptable()->mutable_names()->Assign(recipient.unacceptable->begin(),
                                                            recipient.unacceptable->end());
  for (const exchange::BloodGroup group : recipient.also_accepts)
    message.mutable_also_accepts()->add_groups(static_cast<v1::BloodGroup>(group));
  if constexpr (requires { message.registration_date(); }) {
    if (recipient.registered != exchange::kUndated)
      message.set_registration_date(FormatDay(recipient.registered));
  }
}
void SetDetails(auto& message, const exchange::Donor& donor) {
  SetBloodAndStay(message, donor);
  message.set_id(donor.id);
  if (donor.age) message.set_age(*donor.age);
  if (donor.hla)
    message.mutable_hla()->mutable_names()->Assign(donor.hla->begin(), donor.hla->end());
}

}  // namespace matchprobe::server
