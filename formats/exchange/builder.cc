#include "formats/exchange/builder.h"

#include <algorithm>
#include <functional>

#include "formats/words/words.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {

namespace {

bool Fits(v1::BloodGroup donor, v1::BloodGroup recipient) {
  return donor == recipient || donor <= v1::BLOOD_GROUP_O || recipient == v1::BLOOD_GROUP_AB ||
         recipient == v1::BLOOD_GROUP_UNSPECIFIED;
}

}  // namespace

void ExchangeBuilder::Take(const Details& details, auto& person) {
  if (const v1::BloodGroup group = ParseBloodGroup(details.blood);
      group != v1::BLOOD_GROUP_UNSPECIFIED) {
    person.set_blood_group(group);
  } else if (!details.blood.empty()) {
    unknown_bloods_.insert(details.blood);
  }
  if (details.stay) *person.mutable_stay() = *details.stay;
  if (details.has_unreadable) with_unreadable_.push_back(person.id());
}

void ExchangeBuilder::Describe(RecipientIndex recipient, const Details& details) {
  Take(details, *contents_.mutable_recipients(static_cast<int>(recipient)));
}

void ExchangeBuilder::Describe(DonorIndex donor, const Details& details) {
  constexpr double kOldest = 150;
  v1::DonorEntry& entry = *contents_.mutable_donors(static_cast<int>(donor));
  Take(details, entry);
  if (details.age >= 0 && details.age <= kOldest) {
    entry.set_age(*details.age);
  } else if (details.age) {
    with_unreadable_.push_back(entry.id());
  }
}

absl::Status ExchangeBuilder::ListRecipient(const std::string& id, std::optional<double> cpra,
                                            const Details& details, const Place& place) {
  if (const std::optional<RecipientIndex> first = FindRecipient(id)) {
    return RefuseSecond("recipient " + Quote(id), recipient_places_[static_cast<int>(*first)],
                        place);
  }
  RETURN_IF_ERROR(CheckFromZeroTo(1, cpra, "cPRA", place));
  const RecipientIndex recipient = NameRecipient(id, place);
  if (cpra) contents_.mutable_recipients(static_cast<int>(recipient))->set_cpra(*cpra);
  Describe(recipient, details);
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

void ExchangeBuilder::Amend(DonorIndex donor, const v1::DonorEntry& changes) {
  contents_.mutable_donors(static_cast<int>(donor))->MergeFrom(changes);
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
  Describe(entry->second, donor.details);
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
  const v1::BloodGroup from = giver.blood_group();
  const v1::RecipientEntry& taker = contents_.recipients(static_cast<int>(recipient));
  const v1::BloodGroup to = taker.blood_group();
  if (!Fits(from, to) && !arc.blocked() &&
      std::ranges::count(taker.also_accepts().groups(), from) == 0)
    against_blood_.push_back(absl::StrCat(arc.donor(), " (", formats::Describe(from), ") to ",
                                          arc.recipient(), " (", formats::Describe(to), ")"));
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

v1::ExchangeContents ExchangeBuilder::Finish(Origins& origins) && {
  if (const std::vector<std::string> keys = keys_.passed_over(); !keys.empty()) {
    constexpr size_t kMostNamed = 200;
    notify()(path_ + ": passing over the keys " + QuoteSome(keys, kMostNamed));
  }
  PointOutMissingScores();
  PointOut("dropping the arcs from these donors to their own recipients", with_own_arc_);
  PointOut("passing over an age, arrival or departure of these people, since it cannot be one",
           with_unreadable_);
  if (std::ranges::any_of(contents_.recipients(), &v1::RecipientEntry::has_stay) ||
      std::ranges::any_of(contents_.donors(), &v1::DonorEntry::has_stay)) {
    notify()(path_ +
             ": arrivals and departures count only in a simulation; a round that is planned or "
             "issued takes everyone to be there");
  }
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
  origins.Rename("hla", "donor_hla");
  origins.Rename("registration_date", "registered");
  return std::move(contents_);
}

absl::Status ExchangeBuilder::RefuseSecondArc(const v1::ArcEntry& arc, const Place& place) const {
  const auto first = std::ranges::find_if(contents_.arcs(), [&](const v1::ArcEntry& other) {
    return other.donor() == arc.donor() && other.recipient() == arc.recipient();
  });
  return RefuseSecond(NameArc(arc), arc_places_[first - contents_.arcs().begin()], place);
}

}  // namespace matchprobe::formats
