#include "formats/exchange/builder.h"

#include <algorithm>
#include <functional>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {

absl::Status ExchangeBuilder::ListRecipient(const std::string& id, std::optional<double> cpra,
                                            const std::string& blood, const Place& place) {
  if (const std::optional<RecipientIndex> first = FindRecipient(id)) {
    return RefuseSecond("recipient " + Quote(id), recipient_places_[static_cast<int>(*first)],
                        place);
  }
  RETURN_IF_ERROR(CheckFromZeroTo(1, cpra, "cPRA", place));
  const RecipientIndex recipient = NameRecipient(id, place);
  if (cpra) contents_.mutable_recipients(static_cast<int>(recipient))->set_cpra(*cpra);
  if (const std::optional<BloodGroup> group = ReadBlood(blood))
    recipient_bloods_[recipient] = *group;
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
  donor_bloods_.push_back(ReadBlood(donor.blood));
  if (donor.recipients.empty()) {
    if (donor.is_silent) silent_.push_back(donor.id);
    if (donor.altruistic == false) {
      return place.Refuse("donor ", Quote(donor.id),
                          " is not altruistic, but gives for no recipient; name theirs, or mark "
                          "them as altruistic");
    }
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
  if (const std::optional<BloodGroup> from = donor_bloods_[static_cast<int>(donor)]) {
    const auto to = recipient_bloods_.find(recipient);
    if (to != recipient_bloods_.end() && !from->CanGiveTo(to->second)) {
      against_blood_.push_back(absl::StrCat(arc.donor(), " (", from->name(), ") to ",
                                            arc.recipient(), " (", to->second.name(), ")"));
    }
  }
  return absl::OkStatus();
}

void ExchangeBuilder::PointOutMissingScores() const {
  const auto& arcs = contents_.arcs();
  if (std::ranges::none_of(arcs, &v1::ArcEntry::has_score)) {
    // In a table, the lack of the column is plain to see.
    if (keys_.is_in_use() && !arcs.empty())
      notify()(path_ + ": no arc has a score, so each counts 1");
    return;
  }
  std::vector<std::string> unscored;
  for (const v1::ArcEntry& arc : arcs) {
    if (!arc.has_score()) unscored.push_back(arc.donor() + " to " + arc.recipient());
  }
  PointOut("these arcs have no score, though others have, and count 1", unscored);
}

void ExchangeBuilder::PointOut(const std::string& what, const std::vector<std::string>& ids) const {
  if (!ids.empty()) notify()(absl::StrCat(path_, ": ", what, ": ", QuoteSome(ids)));
}

std::optional<BloodGroup> ExchangeBuilder::ReadBlood(const std::string& text) {
  if (text.empty()) return std::nullopt;
  const std::optional<BloodGroup> group = BloodGroup::Parse(text);
  if (!group) unknown_bloods_.insert(text);
  return group;
}

v1::ExchangeContents ExchangeBuilder::Finish(Origins& origins) && {
  if (const std::vector<std::string> keys = keys_.passed_over(); !keys.empty()) {
    constexpr size_t kMostNamed = 200;
    notify()(path_ + ": passing over the keys " + QuoteSome(keys, kMostNamed));
  }
  PointOutMissingScores();
  PointOut("dropping the arcs from these donors to their own recipients", with_own_arc_);
  PointOut("taking as non-directed the donors who are altruistic, though they have a source",
           altruists_with_recipient_);
  PointOut("taking as non-directed the donors for whom no recipient is given", silent_);
  PointOut("passing over these blood groups, which are not O, A, B or AB",
           {unknown_bloods_.begin(), unknown_bloods_.end()});
  PointOut(
      "these arcs are between incompatible blood groups, and may be planned unless you block them",
      against_blood_);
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
