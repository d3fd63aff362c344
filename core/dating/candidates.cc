#include "core/dating/candidates.h"

#include <algorithm>

namespace matchprobe::dating {

bool Candidates::Criteria::Accepts(const Criteria& other) const {
  return (seeking.empty() || std::ranges::find(seeking, other.gender) != seeking.end()) &&
         (other.age == 0 || (other.age >= min_age && (max_age == 0 || other.age <= max_age)));
}

Candidates::Candidates(const State& state, const GuestIndex& index)
    : has_listed_pairs_only_(state.rules.has_listed_pairs_only) {
  ReadGuests(state);
  for (const PairId id : state.pairs.ids()) {
    const auto [a, b] = state.pairs[id].members;
    listed_.emplace(Key(a, b), id);
    criteria_[a].listed.push_back(b);
    criteria_[b].listed.push_back(a);
  }
  for (const auto& [a, b] : state.kept_apart) {
    if (index.contains(a) && index.contains(b)) kept_apart_.insert(Key(index.at(a), index.at(b)));
  }
  for (const ParticipantId guest : criteria_.ids()) {
    if (state.guests[guest].withdrawn) continue;
    ForEachPartner(guest, [&](ParticipantId other) {
      if (!state.guests[other].withdrawn) ++criteria_[guest].partner_count;
    });
    pair_count_ += criteria_[guest].partner_count;
  }
  pair_count_ /= 2;
}

void Candidates::ReadGuests(const State& state) {
  absl::flat_hash_map<std::string, int> numbers = {{"", 0}};
  const auto number = [&](const Word& word) {
    return numbers.emplace(word.key, numbers.size()).first->second;
  };
  for (const Guest& guest : state.guests) {
    const Profile& profile = guest.profile;
    Criteria criteria{.gender = number(profile.gender),
                      .age = profile.age,
                      .min_age = profile.min_age,
                      .max_age = profile.max_age,
                      .group = number(profile.group),
                      .company = number(profile.company),
                      .has_table = profile.table > 0,
                      .needs_listing = guest.came_with_pairs || has_listed_pairs_only_,
                      .attendance = guest.attendance};
    if (std::ranges::count(profile.seeking, kAnyone, &Word::key) == 0) {
      for (const Word& word : profile.seeking) criteria.seeking.push_back(number(word));
    }
    const ParticipantId id = criteria_.Add(std::move(criteria));
    if (!criteria_[id].needs_listing) open_to_all_.push_back(id);
  }
}

std::optional<PairId> Candidates::FindListed(ParticipantId a, ParticipantId b) const {
  const auto found = listed_.find(Key(a, b));
  return found == listed_.end() ? std::nullopt : std::optional(found->second);
}

const char* Candidates::Obstacle(ParticipantId a, ParticipantId b) const {
  const Criteria& one = criteria_[a];
  const Criteria& other = criteria_[b];
  if (a == b) return "they are the same guest";
  if (!has_listed_pairs_only_) {
    if (one.group != other.group && one.group != 0 && other.group != 0)
      return "they are in different groups";
    if (!one.Accepts(other) || !other.Accepts(one)) return "one is not whom the other seeks";
    if (one.company == other.company && one.company != 0) return "they are of one company";
  }
  if (one.has_table && other.has_table) return "each is fixed to a table";
  if (one.needs_listing && other.needs_listing && !FindListed(a, b))
    return "their pair is not listed";
  if ((!one.attendance.is_full() || !other.attendance.is_full()) &&
      !one.attendance.FirstWith(other.attendance, RoundSpan())) {
    return "they attend no round together";
  }
  return AreKeptApart(a, b) ? "they are blocked, or have met before" : nullptr;
}

void Candidates::ForEachPartner(ParticipantId guest,
                                absl::FunctionRef<void(ParticipantId)> visit) const {
  const auto consider = [&](ParticipantId other) {
    if (Obstacle(guest, other) == nullptr) visit(other);
  };
  if (!criteria_[guest].needs_listing) {
    for (const ParticipantId other : criteria_.ids()) consider(other);
    return;
  }
  for (const ParticipantId other : open_to_all_) consider(other);
  for (const ParticipantId other : criteria_[guest].listed) {
    if (criteria_[other].needs_listing) consider(other);
  }
}

}  // namespace matchprobe::dating
