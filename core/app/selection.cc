#include "core/app/selection.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/parallel.h"

namespace matchprobe::app {

Selection::Selection(const Position& position, IdVector<ParticipantId, int> pair_room)
    : position_(position),
      views_left_(position.views),
      pair_room_(std::move(pair_room)),
      is_shown_(position.prospects.size()),
      starts_(position.views.size() + 1) {
  const auto for_each_end = [&](const auto& visit) {
    for (uint32_t i = 0; i < position.prospects.size(); ++i) {
      for (const uint8_t member : {0, 1}) {
        const Prospect& prospect = position.prospects[i];
        if (prospect.needs_view[member]) visit(Index(prospect.users[member]), End{i, member});
      }
    }
  };
  for_each_end([&](size_t user, End /*end*/) { ++starts_[user]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  ends_.resize(starts_.back());
  for_each_end([&](size_t user, End end) { ends_[--starts_[user]] = end; });
}

void Selection::FollowPrices(Horizon horizon, const Prices& prices, uint64_t seed) {
  // The columns come in a random order, in which one with a larger share tends to be earlier.
  constexpr size_t kTogether = 2;
  constexpr size_t kWays = 3;
  constexpr float kLeastShare = 0.01;
  std::vector<std::pair<uint64_t, size_t>> order;
  Rng rng(seed);
  for (size_t i = 0; i < position_.prospects.size(); ++i) {
    const Shares shares = SharesAt(position_.prospects[i], horizon, prices);
    for (size_t way = 0; way < kWays; ++way) {
      const double share = way == kTogether ? shares.together : shares.alone[way];
      if (share < kLeastShare) continue;
      const double turn = -std::log(1 - rng.Uniform()) * (1 - share) / share;
      order.emplace_back(std::bit_cast<uint64_t>(std::abs(turn)), (i * kWays) + way);
    }
  }
  SortInParallel(order);
  for (const auto& [turn, column] : order) {
    const auto prospect = static_cast<uint32_t>(column / kWays);
    if (is_shown_[prospect][0] || is_shown_[prospect][1]) continue;
    if (const auto member = static_cast<uint8_t>(column % kWays); member != kTogether) {
      if (MayShow({prospect, member})) Show({prospect, member});
    } else if (MayShow({prospect, 0}) && MayShow({prospect, 1})) {
      Show({prospect, 0});
      Show({prospect, 1});
    }
  }
}

void Selection::Fill(const Gain& gain) {
  std::vector<std::pair<double, End>> options;
  for (const ParticipantId user : views_left_.ids()) {
    if (views_left_[user] == 0) continue;
    options.clear();
    for (const End end : EndsOf(user)) {
      if (!MayShow(end)) continue;
      const Prospect prospect = Present(end.prospect);
      const bool other_has_room = views_left_[prospect.users[1 - end.member]] > 0;
      options.emplace_back(gain(prospect, end.member, other_has_room), end);
    }
    std::ranges::stable_sort(options, std::greater(), [](const auto& each) { return each.first; });
    for (const auto& [worth, end] : options) {
      if (MayShow(end)) Show(end);
    }
  }
}

std::vector<Showing> Selection::views() const {
  std::vector<Showing> views;
  std::vector<std::pair<float, ParticipantId>> own;
  for (const ParticipantId user : views_left_.ids()) {
    own.clear();
    for (const auto [i, member] : EndsOf(user)) {
      const Prospect& prospect = position_.prospects[i];
      if (is_shown_[i][member]) own.emplace_back(-prospect.value, prospect.users[1 - member]);
    }
    std::ranges::sort(own);
    for (const auto& [value, shown] : own) views.push_back({user, shown});
  }
  return views;
}

double Selection::expected_weight() const {
  double sum = 0;
  for (size_t i = 0; i < is_shown_.size(); ++i) {
    if (is_shown_[i][0] || is_shown_[i][1]) sum += position_.prospects[i].value;
  }
  return sum;
}

Prospect Selection::Present(uint32_t prospect) const {
  Prospect present = position_.prospects[prospect];
  for (const size_t member : {0, 1}) present.needs_view[member] &= !is_shown_[prospect][member];
  return present;
}

bool Selection::MayShow(End end) const {
  const Prospect prospect = Present(end.prospect);
  const auto [one, other] = prospect.users;
  return prospect.needs_view[end.member] && views_left_[prospect.users[end.member]] > 0 &&
         (prospect.has_begun() || (pair_room_[one] > 0 && pair_room_[other] > 0));
}

void Selection::Show(End end) {
  const Prospect prospect = Present(end.prospect);
  --views_left_[prospect.users[end.member]];
  is_shown_[end.prospect][end.member] = true;
  if (prospect.has_begun()) return;
  for (const ParticipantId user : prospect.users) --pair_room_[user];
}

std::span<const Selection::End> Selection::EndsOf(ParticipantId user) const {
  return {ends_.data() + starts_[Index(user)], ends_.data() + starts_[Index(user) + 1]};
}

}  // namespace matchprobe::app
