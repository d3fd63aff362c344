// Bringing participants, pairs and earlier meetings into a pool.

#include <algorithm>
#include <numeric>

#include "core/pairing/entries.h"
#include "core/pairing/pool.h"
#include "core/parallel.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::pairing {
namespace {

// Resolves the sound entries of columns, with each id looked up once.
class ColumnReader {
 public:
  ColumnReader(const PairColumns& columns, const auto& find)
      : columns_(columns), people_(columns.ids.size()) {
    std::vector<size_t> order(people_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](size_t i) { return columns.ids[i]; });
    for (size_t rank = 0; rank < order.size(); ++rank) {
      const std::string_view id = columns.ids[order[rank]];
      if (const absl::StatusOr<ParticipantId> found = find("", id); found.ok()) {
        people_[order[rank]] = {static_cast<int>(rank), *found};
      }
    }
  }

  // None if anything is wrong with the entry.
  std::optional<Pair> operator[](size_t i) const {
    const std::optional<Person>& a = people_[columns_.a[i]];
    const std::optional<Person>& b = people_[columns_.b[i]];
    const double probability = columns_.probabilities[i];
    const double weight = columns_.weights.empty() ? 1 : columns_.weights[i];
    if (!a || !b || a->id == b->id || !CheckProbability(probability).ok() ||
        !CheckWeight(weight).ok()) {
      return std::nullopt;
    }
    return Pair{a->rank < b->rank ? std::array{a->id, b->id} : std::array{b->id, a->id},
                probability, weight};
  }

 private:
  struct Person {
    int rank;  // In byte order of the ids.
    ParticipantId id;
  };

  const PairColumns& columns_;
  std::vector<std::optional<Person>> people_;
};

}  // namespace

// Checked contents.
struct Pool::Additions {
  Arrivals<Participant, ParticipantEntry> arrivals;
  std::vector<Pair> pairs;
};

absl::Status Pool::CheckNewPairs(const Contents& contents, Additions& additions) const {
  const auto find = [&](const char* field, std::string_view id) {
    absl::StatusOr<ParticipantId> found = additions.arrivals.Find(*this, id);
    return found.ok() ? found : At(field, found.status());
  };
  const auto resolve = [&](const PairEntry& entry) -> absl::StatusOr<Pair> {
    RETURN_IF_ERROR(Check(entry));
    if (!entry.probability) return Invalid(entry, "probability", "the probability is missing");
    ASSIGN_OR_RETURN(const ParticipantId a, find("a", entry.key.a));
    ASSIGN_OR_RETURN(const ParticipantId b, find("b", entry.key.b));
    return Pair{.members = entry.key.a < entry.key.b ? std::array{a, b} : std::array{b, a},
                .probability = *entry.probability,
                .weight = entry.weight.value_or(1)};
  };

  const size_t row_count = contents.pairs.size();
  const auto entry_at = [&](size_t i) {
    return i < row_count ? contents.pairs[i] : contents.more_pairs[i - row_count];
  };
  const ColumnReader columns(contents.more_pairs, find);
  std::vector<Pair> pairs(row_count + contents.more_pairs.a.size());
  std::vector<std::pair<uint64_t, size_t>> fresh;  // The members, and the position of the entry.
  fresh.reserve(pairs.size());
  for (size_t i = 0; i < pairs.size(); ++i) {
    Pair& pair = pairs[i];
    if (const auto sound = i < row_count ? std::nullopt : columns[i - row_count]) {
      pair = *sound;
    } else {
      const absl::StatusOr<Pair> resolved = resolve(entry_at(i));
      RETURN_IF_ERROR(At("pairs", i, resolved.status()));
      pair = *resolved;
    }
    const auto [a, b] = pair.members;
    const std::optional<PairId> known = state_.pairs.empty() ? std::nullopt : Lookup(a, b);
    if (!known) {
      fresh.emplace_back(uint64_t{Index(a)} << 32U | Index(b), i);
    } else if (const Pair& old = state_.pairs[*known];
               old.probability != pair.probability || old.weight != pair.weight) {
      return At("pairs", i,
                Error(reason::kPairExists, "the pool already has the pair ", Describe(*known),
                      ", with ", Values(old), "; update it instead"));
    }
  }
  SortInParallel(fresh);
  additions.pairs.reserve(fresh.size());
  for (const auto& [members, i] : fresh) {
    if (additions.pairs.empty() || additions.pairs.back().members != pairs[i].members) {
      additions.pairs.push_back(pairs[i]);
    } else if (additions.pairs.back() != pairs[i]) {
      return At("pairs", i, ListedTwice(entry_at(i).key, additions.pairs.back(), pairs[i]));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Effect> Pool::Add(const Contents& contents) {
  Additions additions;
  RETURN_IF_ERROR(additions.arrivals.Stage(state_.participants, contents.participants,
                                           [this](std::string_view id) { return Lookup(id); }));
  RETURN_IF_ERROR(CheckNewPairs(contents, additions));
  for (size_t i = 0; i < contents.earlier_meetings.size(); ++i) {
    RETURN_IF_ERROR(At("earlier_meetings", i, Check({contents.earlier_meetings[i]})));
  }

  additions.arrivals.AddTo(state_.participants);
  const bool knows_more = NoteMeetings(contents.earlier_meetings);
  if (state_.pairs.empty()) state_.pairs.Edit().Reserve(additions.pairs.size());
  for (Pair& pair : additions.pairs) {
    pair.blocked = !state_.earlier_meetings.empty() &&
                   state_.earlier_meetings.contains({state_.participants[pair.members[0]].id,
                                                     state_.participants[pair.members[1]].id});
    state_.pairs.Edit().Add(pair);
  }
  IndexNewcomers();

  const bool adds_options = !additions.pairs.empty() || additions.arrivals.has_returns();
  if (adds_options) DiscardSchedule();
  return adds_options || knows_more || additions.arrivals.has_newcomers() ? Effect::kChanged
                                                                          : Effect::kNone;
}

bool Pool::NoteMeetings(std::span<const PairKey> meetings) {
  bool has_changed = false;
  for (const PairKey key : meetings) {
    has_changed |=
        state_.earlier_meetings.emplace(std::min(key.a, key.b), std::max(key.a, key.b)).second;
    const absl::StatusOr<PairId> pair = FindPair(key);
    if (!pair.ok() || std::exchange(state_.pairs.Edit()[*pair].blocked, true)) continue;
    has_changed = true;
    DisturbSchedule();
  }
  return has_changed;
}

}  // namespace matchprobe::pairing
