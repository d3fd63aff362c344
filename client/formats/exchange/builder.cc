#include "client/formats/exchange/builder.h"

#include <algorithm>
#include <functional>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {

absl::Status ExchangeBuilder::ListRecipient(const std::string& id, std::optional<double> cpra,
                                            const Place& place) {
  if (const std::optional<RecipientIndex> first = FindRecipient(id)) {
    return RefuseSecond("recipient " + Quote(id), recipient_places_[static_cast<int>(*first)],
                        place);
  }
  RETURN_IF_ERROR(CheckFromZeroTo(1, cpra, "cPRA", place));
  const RecipientIndex recipient = NameRecipient(id, place);
  if (cpra) contents_.mutable_recipients(static_cast<int>(recipient))->set_cpra(*cpra);
  return absl::OkStatus();
}

RecipientIndex ExchangeBuilder::NameRecipient(const std::string& id, const Place& place) {
  const auto [entry, is_new] =
      recipients_.try_emplace(id, RecipientIndex{contents_.recipients_size()});
  if (is_new) {
    contents_.add_recipients()->set_id(id);
    recipient_places_.push_back(place);
  }
  return entry->second;
}

std::optional<RecipientIndex> ExchangeBuilder::FindRecipient(const std::string& id) const {
  const auto entry = recipients_.find(id);
  return entry == recipients_.end() ? std::nullopt : std::optional(entry->second);
}

void ExchangeBuilder::Amend(RecipientIndex recipient, const v1::RecipientEntry& changes,
                            const Place& place) {
  contents_.mutable_recipients(static_cast<int>(recipient))->MergeFrom(changes);
  recipient_places_[static_cast<int>(recipient)] = place;
}

absl::StatusOr<DonorIndex> ExchangeBuilder::AddDonor(const StatedDonor& donor, const Place& place) {
  if (std::ranges::adjacent_find(donor.recipients, std::not_equal_to()) != donor.recipients.end()) {
    return place.Refuse("donor ", Quote(donor.id), " gives for several recipients, ",
                        QuoteSome(donor.recipients), "; a donor may have only one");
  }
  const auto [entry, is_new] = donors_.try_emplace(donor.id, DonorIndex{contents_.donors_size()});
  if (!is_new) {
    return RefuseSecond("donor " + Quote(donor.id), donor_places_[static_cast<int>(entry->second)],
                        place);
  }
  v1::DonorEntry& added = *contents_.add_donors();
  added.set_id(donor.id);
  donor_places_.push_back(place);
  targets_.emplace_back();
  if (donor.recipients.empty()) {
    if (donor.altruistic == false) unpaired_non_altruists_.push_back(donor.id);
  } else if (donor.altruistic == true) {
    altruists_with_recipient_.push_back(donor.id);
  } else {
    added.set_recipient(donor.recipients.front());
    NameRecipient(added.recipient(), place);
  }
  return entry->second;
}

absl::Status ExchangeBuilder::AddArc(DonorIndex donor, RecipientIndex recipient,
                                     const ArcValues& values, const Place& place) {
  const v1::DonorEntry& giver = contents_.donors(static_cast<int>(donor));
  v1::ArcEntry& arc = *contents_.add_arcs();
  arc.set_donor(giver.id());
  arc.set_recipient(contents_.recipients(static_cast<int>(recipient)).id());
  RETURN_IF_ERROR(SetArcValues(values, place, arc));
  const bool is_new = targets_[static_cast<int>(donor)].insert(recipient).second;
  if (arc.recipient() == giver.recipient()) {
    contents_.mutable_arcs()->RemoveLast();
    if (is_new) with_own_arc_.push_back(giver.id());
    return absl::OkStatus();
  }
  if (!is_new) return RefuseSecondArc(arc, place);
  arc_places_.push_back(place);
  return absl::OkStatus();
}

v1::ExchangeContents ExchangeBuilder::Finish(Origins& origins) && {
  const auto point_out = [&](const char* what, const std::vector<std::string>& donors) {
    if (!donors.empty()) notify()(absl::StrCat(path_, ": ", what, ": ", QuoteSome(donors)));
  };
  point_out("dropping the arcs from these donors to their own recipients", with_own_arc_);
  point_out("taking as non-directed the donors who are altruistic, though they have a source",
            altruists_with_recipient_);
  point_out("taking as non-directed the donors who have no source, though they are not altruistic",
            unpaired_non_altruists_);
  origins.Set("recipients", std::move(recipient_places_));
  origins.Set("donors", std::move(donor_places_));
  origins.Set("arcs", std::move(arc_places_));
  return std::move(contents_);
}

absl::Status ExchangeBuilder::RefuseSecondArc(const v1::ArcEntry& arc, const Place& place) const {
  const auto first = std::ranges::find_if(contents_.arcs(), [&](const v1::ArcEntry& other) {
    return other.donor() == arc.donor() && other.recipient() == arc.recipient();
  });
  return RefuseSecond(NameArc(arc), arc_places_[first - contents_.arcs().begin()], place);
}

}  // namespace matchprobe::formats
