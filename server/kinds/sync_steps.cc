#include "server/kinds/sync_steps.h"

namespace matchprobe::server {

std::vector<v1::Event> StepsOf(const v1::PoolSynced& sync) {
  std::vector<v1::Event> steps;
  const auto set_donors = [&](const auto& ids, v1::Availability availability) {
    for (const std::string& id : ids) {
      v1::DonorUpdated& update = *steps.emplace_back().mutable_donor_updated();
      update.set_donor_id(id);
      update.set_availability(availability);
    }
  };
  const auto update_lists = [&](const auto& lists) {
    *steps.emplace_back().mutable_participants_updated()->mutable_participants() =
        lists.participants();
    *steps.emplace_back().mutable_pairs_updated()->mutable_pairs() = lists.pairs();
  };
  for (const std::string& id : sync.withdrawn())
    steps.emplace_back().mutable_participant_withdrew()->set_participant_id(id);
  set_donors(sync.withdrawn_donors(), v1::AVAILABILITY_WITHDRAWN);
  const v1::Contents& updated = sync.updated();
  if (updated.has_pairing()) update_lists(updated.pairing());
  if (updated.has_dating()) update_lists(updated.dating());
  if (updated.has_exchange()) {
    // A dropped arc must not be the fallback of an exchange whose results are about to be voided.
    *steps.emplace_back().mutable_arcs_updated()->mutable_arcs() = updated.exchange().arcs();
    *steps.emplace_back().mutable_recipients_updated()->mutable_recipients() =
        updated.exchange().recipients();
  }
  *steps.emplace_back().mutable_participants_added() = sync.added();
  set_donors(sync.returned_donors(), v1::AVAILABILITY_AVAILABLE);
  if (!sync.dropped_pairs().empty())
    *steps.emplace_back().mutable_pairs_blocked()->mutable_pairs() = sync.dropped_pairs();
  if (!sync.restored_pairs().empty())
    *steps.emplace_back().mutable_pairs_unblocked()->mutable_pairs() = sync.restored_pairs();
  return steps;
}

}  // namespace matchprobe::server
