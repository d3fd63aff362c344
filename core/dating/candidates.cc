#include "core/dating/candidates.h"

namespace matchprobe::dating {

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
  for (const Guest& guest : state.guests) {
    const ParticipantId id =
        criteria_.Add({Criteria(guest), guest.profile.table > 0,
                       guest.came_with_pairs || has_listed_pairs_only_, guest.attendance});
    if (!criteria_[id].needs_listing) open_to_all_.push_back(id);
  }
}

std::optional<PairId> Candidates::FindListed(ParticipantId a, ParticipantId b) const {
  const auto found = listed_.find(Key(a, b));
  return found == listed_.end() ? std::nullopt : std::optional(found->second);
}

const char* Candidates::Obstacle(ParticipantId a, ParticipantId b) const {
  const Entry& one = criteria_[a];
  const Entry& other = criteria_[b];
  if (a == b) return "they are the same guest";
  if (!has_listed_pairs_only_) {
    if (const char* const clash = Clash(one, other)) return clash;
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
