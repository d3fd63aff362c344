// Between the API's messages and the values of core/exchange. Values view the messages' text.
#pragma once

#include <algorithm>

#include "absl/status/statusor.h"
#include "core/exchange/pool.h"
#include "core/exchange/simulator.h"
#include "matchprobe/v1/exchange.pb.h"
#include "matchprobe/v1/probe.pb.h"
#include "server/convert/from_proto.h"

namespace matchprobe::server {

absl::StatusOr<exchange::Rules> ToRules(const v1::Settings& settings);
exchange::RecipientEntry ToRecipientEntry(const v1::RecipientEntry& entry);
exchange::ArcEntry ToArcEntry(const v1::ArcEntry& entry);
exchange::Contents ToExchangeContents(const v1::Contents& contents);
absl::StatusOr<exchange::Report> ToExchangeReport(const v1::OutcomeReport& report);

// The blood group and the stay of any message about a person, both ways.
std::optional<exchange::Stay> StayIn(const auto& message) {
  const v1::Stay& stay = message.stay();
  return IfSet(message.has_stay(),
               exchange::Stay{stay.arrival(),
                              stay.has_departure() ? stay.departure() : exchange::Stay::kEndless,
                              {stay.absences().begin(), stay.absences().end()}});
}
exchange::BloodGroup BloodIn(const auto& message) {
  return static_cast<exchange::BloodGroup>(
      std::min<unsigned>(message.blood_group(), v1::BloodGroup_ARRAYSIZE));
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

}  // namespace matchprobe::server
