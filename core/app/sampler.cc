#include "core/app/sampler.h"

#include <algorithm>
#include <numeric>

namespace matchprobe::app {
namespace {

using dating::Criteria;

auto ShelfKey(const Criteria& criteria) {
  return std::tie(criteria.group, criteria.came_with_pairs, criteria.gender, criteria.seeking,
                  criteria.age);
}

// Takes the users at the positions below `count`, each once, in an order that `rng` decides.
std::vector<ParticipantId> Walk(const Pool& pool, ParticipantId user, size_t most, Rng& rng,
                                size_t count, const auto& user_at) {
  std::vector<ParticipantId> found;
  if (count == 0) return found;
  size_t position = rng.Below(count);
  size_t stride = rng.Below(count);
  while (std::gcd(stride, count) != 1) ++stride;
  for (size_t i = 0; i < count && found.size() < most; ++i) {
    position = (position + stride) % count;
    const std::optional<ParticipantId> other = user_at(position);
    if (other && other != user && pool.MayMeet(user, {*other}) &&
        pool.links().Find(user, *other).is_blank()) {
      found.push_back(*other);
    }
  }
  return found;
}

}  // namespace

Sampler::Sampler(const Pool& pool, std::vector<ParticipantId> users)
    : pool_(pool), users_(std::move(users)) {
  if (std::ranges::all_of(users_, [&](ParticipantId id) { return pool.NeedsListing(id); })) return;
  const auto key = [&](ParticipantId id) { return ShelfKey(pool.criteria()[id]); };
  std::ranges::stable_sort(users_, {}, key);
  for (auto first = users_.begin(); first != users_.end();) {
    Criteria widest = pool.criteria()[*first];
    widest.company = 0;
    auto last = first;
    for (; last != users_.end() && key(*last) == key(*first); ++last) {
      const Criteria& each = pool.criteria()[*last];
      widest.min_age = std::min(widest.min_age, each.min_age);
      if (widest.max_age > 0 && (each.max_age == 0 || each.max_age > widest.max_age))
        widest.max_age = each.max_age;
    }
    shelves_.push_back({widest, {first, last}});
    first = last;
  }
}

std::vector<ParticipantId> Sampler::Draw(ParticipantId user, size_t most, Rng rng) const {
  const Criteria& own = pool_.criteria()[user];
  std::vector<const Shelf*> shelves;
  std::vector<size_t> starts = {0};
  const auto consider = [&](std::span<const Shelf> some) {
    for (const Shelf& shelf : some) {
      if ((own.came_with_pairs && shelf.widest.came_with_pairs) ||
          Clash(own, shelf.widest) != nullptr) {
        continue;
      }
      shelves.push_back(&shelf);
      starts.push_back(starts.back() + shelf.users.size());
    }
  };
  const auto of_group = [this](uint64_t group) {
    return std::ranges::equal_range(shelves_, group, {},
                                    [](const Shelf& shelf) { return shelf.widest.group; });
  };
  if (own.group == 0) {
    consider(shelves_);
  } else {
    consider(of_group(0));
    consider(of_group(own.group));
  }
  return Walk(pool_, user, most, rng, starts.back(), [&](size_t position) {
    const size_t shelf = std::ranges::upper_bound(starts, position) - starts.begin() - 1;
    return shelves[shelf]->users[position - starts[shelf]];
  });
}

std::vector<ParticipantId> Sampler::DrawOnce(const Pool& pool, int round, ParticipantId user,
                                             size_t most, Rng rng) {
  if (pool.rules().has_listed_pairs_only) return {};
  return Walk(pool, user, most, rng, pool.criteria().size(), [&](size_t position) {
    const auto other = static_cast<ParticipantId>(position);
    return pool.MayMeet(user, {other}) && pool.TakesPart(other, round) ? std::optional(other)
                                                                       : std::nullopt;
  });
}

}  // namespace matchprobe::app
