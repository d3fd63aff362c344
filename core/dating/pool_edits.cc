// Changes to a pool's settings, guests and pairs.
#include <algorithm>
#include <cmath>

#include "core/dating/pool.h"
#include "core/pairing/entries.h"

namespace matchprobe::dating {
namespace {

using Guests = IdVector<ParticipantId, Guest>;

// What only the guests together can break.
absl::Status CheckTogether(const Guests& guests, const Rules& rules) {
  if (guests.size() > kMostGuestsToCompare && !rules.has_listed_pairs_only &&
      !std::ranges::all_of(guests, &Guest::came_with_pairs)) {
    return Error(reason::kLimitExceeded, "a dating pool has at most ", kMostGuestsToCompare,
                 " guests, unless all its pairs are listed; split it, or give a list of pairs");
  }
  absl::flat_hash_map<int, const Guest*> holders;
  for (const Guest& guest : guests) {
    if (guest.profile.table == 0 || guest.withdrawn) continue;
    const Guest* const holder = holders.emplace(guest.profile.table, &guest).first->second;
    if (holder == &guest) continue;
    return Error(reason::kConflictingEntries, "both ", Quote(holder->id), " and ", Quote(guest.id),
                 " are fixed to table ", guest.profile.table, "; give one of them another");
  }
  return absl::OkStatus();
}

// For a, and then for b.
absl::StatusOr<std::optional<std::array<double, 2>>> YesChancesIn(const PairEntry& entry) {
  if (!entry.a_probability && !entry.b_probability) {
    if (!entry.probability) return std::nullopt;
    return std::array{std::sqrt(*entry.probability), std::sqrt(*entry.probability)};
  }
  if (entry.probability) {
    return Invalid(entry, "probability",
                   "give the chance of a match or that of each side's yes, not both");
  }
  for (const auto& [field, chance] :
       {std::pair{"a_probability", entry.a_probability}, {"b_probability", entry.b_probability}}) {
    if (!chance)
      return Invalid(entry, field, "the other side has a chance of a yes, so this one needs one");
    if (const absl::Status status = CheckProbability(*chance); !status.ok())
      return Invalid(entry, field, status.message());
  }
  return std::array{*entry.a_probability, *entry.b_probability};
}

absl::Status CheckEvidence(const EvidenceEntry& entry) {
  constexpr double kMostPrecision = 1e6;
  constexpr double kFarthestTrait = 100;
  RETURN_IF_ERROR(At("participant_id", CheckId(entry.guest)));
  RETURN_IF_ERROR(At("source", CheckId(entry.source)));
  for (const learning::Trait trait : {learning::kKeen, learning::kLiked}) {
    const double precision = entry.evidence.precision[trait];
    if (precision >= 0 && precision <= kMostPrecision &&
        std::abs(entry.evidence.shift[trait]) <= kFarthestTrait * (1 + precision)) {
      continue;
    }
    return Error(reason::kInvalidValue, "no answers give this evidence; pass it on as it came");
  }
  return absl::OkStatus();
}

IdPair IdsIn(PairKey key) {
  return {std::string(std::min(key.a, key.b)), std::string(std::max(key.a, key.b))};
}

}  // namespace

absl::StatusOr<Effect> Pool::SetSettings(const Settings& settings, const Rules& rules) {
  if (settings == state_.settings && rules == state_.rules) return Effect::kNone;
  RETURN_IF_ERROR(CheckTogether(state_.guests, rules));
  state_.settings = settings;
  state_.rules = rules;
  *this = Pool(std::move(state_));
  return Effect::kChanged;
}

absl::StatusOr<Effect> Pool::Add(const Contents& contents) {
  Arrivals<Guest, GuestEntry> arrivals;
  RETURN_IF_ERROR(arrivals.Stage(state_.guests, contents.participants,
                                 [this](std::string_view id) { return Lookup(id); }));
  Guests guests = state_.guests;
  arrivals.AddTo(guests);
  for (const ParticipantId id : IdRange<ParticipantId>(state_.guests.size(), guests.size())) {
    guests[id].came_with_pairs = !contents.pairs.empty();
  }
  RETURN_IF_ERROR(CheckTogether(guests, rules()));

  PairChanges changes;
  const auto stage = [&](const PairEntry& entry) {
    ASSIGN_OR_RETURN(const ParticipantId a, At("a", arrivals.Find(*this, entry.key.a)));
    ASSIGN_OR_RETURN(const ParticipantId b, At("b", arrivals.Find(*this, entry.key.b)));
    return StagePair(entry, a, b, /*is_update=*/false, changes);
  };
  for (size_t i = 0; i < contents.pairs.size(); ++i)
    RETURN_IF_ERROR(At("pairs", i, stage(contents.pairs[i])));
  for (size_t i = 0; i < contents.earlier_meetings.size(); ++i) {
    RETURN_IF_ERROR(At("earlier_meetings", i, pairing::Check({contents.earlier_meetings[i]})));
  }
  for (size_t i = 0; i < contents.earlier_evidence.size(); ++i) {
    RETURN_IF_ERROR(At("earlier_evidence", i, CheckEvidence(contents.earlier_evidence[i])));
  }

  bool has_changed = arrivals.has_newcomers() || arrivals.has_returns();
  state_.guests = std::move(guests);
  for (const PairKey key : contents.earlier_meetings)
    has_changed |= state_.kept_apart.insert(IdsIn(key)).second;
  std::map<IdPair, learning::Evidence> evidence;
  for (const EvidenceEntry& entry : contents.earlier_evidence)
    evidence[IdPair(entry.guest, entry.source)] = entry.evidence;
  const Effect effect =
      std::max(Overwrite(state_.earlier_evidence, evidence), ChangePairs(changes));
  Reindex();
  return has_changed ? Effect::kChanged : effect;
}

absl::StatusOr<Effect> Pool::UpdateParticipants(std::span<const GuestEntry> participants) {
  ASSIGN_OR_RETURN(const auto changes, StageUpdates(*this, participants));
  Guests guests = state_.guests;
  if (Overwrite(guests, changes) == Effect::kNone) return Effect::kNone;
  RETURN_IF_ERROR(CheckTogether(guests, rules()));
  state_.guests = std::move(guests);
  for (const auto& [id, guest] : changes) DropMissedDates(id);
  Reindex();
  return Effect::kChanged;
}

absl::StatusOr<Effect> Pool::SetPaused(ParticipantId id, bool paused) {
  RETURN_IF_ERROR(CheckPresent(state_.guests[id]));
  return std::exchange(state_.guests[id].paused, paused) == paused ? Effect::kNone
                                                                   : Effect::kChanged;
}

Effect Pool::Withdraw(ParticipantId id) {
  if (std::exchange(state_.guests[id].withdrawn, true)) return Effect::kNone;
  DropMissedDates(id);
  Reindex();
  return Effect::kChanged;
}

absl::StatusOr<Effect> Pool::UpdatePairs(std::span<const PairEntry> pairs) {
  PairChanges changes;
  const auto stage = [&](const PairEntry& entry) {
    ASSIGN_OR_RETURN(const ParticipantId a, At("a", FindParticipant(entry.key.a)));
    ASSIGN_OR_RETURN(const ParticipantId b, At("b", FindParticipant(entry.key.b)));
    return StagePair(entry, a, b, /*is_update=*/true, changes);
  };
  for (size_t i = 0; i < pairs.size(); ++i) RETURN_IF_ERROR(At("pairs", i, stage(pairs[i])));
  const Effect effect = ChangePairs(changes);
  Reindex();
  return effect;
}

absl::StatusOr<Effect> Pool::SetBlocked(std::span<const PairKey> pairs, bool blocked) {
  for (size_t i = 0; i < pairs.size(); ++i)
    RETURN_IF_ERROR(At("pairs", i, FindMembers(pairs[i]).status()));
  const size_t count = state_.kept_apart.size();
  for (const PairKey key : pairs) {
    if (blocked) {
      state_.kept_apart.insert(IdsIn(key));
    } else {
      state_.kept_apart.erase(IdsIn(key));
    }
  }
  if (count == state_.kept_apart.size()) return Effect::kNone;
  Reindex();
  return Effect::kChanged;
}

absl::Status Pool::StagePair(const PairEntry& entry, ParticipantId a, ParticipantId b,
                             bool is_update, PairChanges& changes) const {
  RETURN_IF_ERROR(Check(entry));
  ASSIGN_OR_RETURN(auto chances, YesChancesIn(entry));
  if (entry.key.b < entry.key.a) {
    std::swap(a, b);
    if (chances) std::ranges::reverse(*chances);
  }
  const std::optional<PairId> known = candidates_->FindListed(a, b);
  Pair pair = known && is_update ? state_.pairs[*known] : Pair{.members = {a, b}};
  if (chances) pair.yes_chances = chances;
  pair.weight = entry.weight.value_or(pair.weight);
  const auto refuse = [&](Reason why, const char* cause) {
    return Error(why, "the pair ", Quote(entry.key.a), " and ", Quote(entry.key.b), cause);
  };
  if (known && !is_update && state_.pairs[*known] != pair) {
    return refuse(reason::kPairExists,
                  " is in the pool already with other values; update it instead");
  }
  if (changes.emplace(pair.members, pair).first->second == pair) return absl::OkStatus();
  return refuse(reason::kConflictingEntries, " is listed twice with different values; keep one");
}

Effect Pool::ChangePairs(const PairChanges& changes) {
  Effect effect = Effect::kNone;
  for (const auto& [members, pair] : changes) {
    const std::optional<PairId> known = candidates_->FindListed(members[0], members[1]);
    if (known && state_.pairs[*known] == pair) continue;
    state_.pairs[known ? *known : state_.pairs.Add({})] = pair;
    effect = Effect::kChanged;
  }
  return effect;
}

void Pool::DropMissedDates(ParticipantId id) {
  const Guest& guest = state_.guests[id];
  for (const ProbeId date : EveningOf(id)) {
    const int round = state_.probes[date].round;
    if (round > state_.rounds_begun && (guest.withdrawn || !guest.attendance.Has(round)))
      Drop(date);
  }
}

}  // namespace matchprobe::dating
