#include "core/app/links.h"

#include <algorithm>

#include "core/shared_vector.h"

namespace matchprobe::app {
namespace {

constexpr uint32_t kSideCodes = 8;
constexpr uint32_t kBlockedCode = kSideCodes * kSideCodes;
constexpr uint32_t kCodes = 2 * kBlockedCode;

// Most of an app's memory is these lists, so they grow in smaller steps than a vector's own.
template <typename T>
void Insert(std::vector<T>& list, size_t position, const T& value) {
  if (list.size() == list.capacity()) list.reserve(list.size() + (list.size() / 8) + 8);
  list.insert(list.begin() + position, value);
}

}  // namespace

uint8_t Link::Code() const {
  return Index(own) + (kSideCodes * Index(theirs)) + (is_blocked ? kBlockedCode : 0);
}

Link Link::FromCode(ParticipantId other, uint8_t code) {
  return {other, static_cast<Side>(code % kSideCodes),
          static_cast<Side>(code / kSideCodes % kSideCodes), code >= kBlockedCode};
}

Link Links::Find(ParticipantId user, ParticipantId other) const {
  const Lists& lists = *lists_[user];
  const auto open = std::ranges::lower_bound(lists.open, other, {}, &Link::other);
  if (open != lists.open.end() && open->other == other) return *open;
  const size_t position = lists.FinishedFrom(other);
  if (position < lists.finished.size() && lists.finished[position] / kCodes == Index(other))
    return lists.Finished(position);
  return {other};
}

std::vector<Link> Links::AllOf(ParticipantId user) const {
  const Lists& lists = *lists_[user];
  std::vector<Link> all = lists.open;
  for (size_t i = 0; i < lists.finished.size(); ++i) all.push_back(lists.Finished(i));
  std::ranges::inplace_merge(all, all.begin() + std::ssize(lists.open), {}, &Link::other);
  return all;
}

void Links::Put(ParticipantId user, Link link, bool is_open) {
  link.is_listed = link.is_listed && is_open;
  Lists& own = Unshare(lists_[user]);
  open_count_ -= std::ssize(own.open);
  finished_count_ -= std::ssize(own.finished);
  own.Put(link, is_open);
  open_count_ += std::ssize(own.open);
  finished_count_ += std::ssize(own.finished);
  Unshare(lists_[link.other]).Put(link.Mirrored(user), is_open);
}

Link Links::Lists::Finished(size_t position) const {
  Link link = Link::FromCode(static_cast<ParticipantId>(finished[position] / kCodes),
                             finished[position] % kCodes);
  if (!weights.empty()) link.weight = weights[position];
  return link;
}

size_t Links::Lists::FinishedFrom(ParticipantId other) const {
  return std::ranges::lower_bound(finished, Index(other) * kCodes) - finished.begin();
}

void Links::Lists::Put(const Link& link, bool is_open) {
  const auto place = std::ranges::lower_bound(open, link.other, {}, &Link::other);
  const bool was_open = place != open.end() && place->other == link.other;
  if (was_open && is_open) {
    *place = link;
    return;
  }
  if (was_open) open.erase(place);
  if (is_open) Insert(open, place - open.begin(), link);

  const size_t position = FinishedFrom(link.other);
  if (position < finished.size() && finished[position] / kCodes == Index(link.other)) {
    finished.erase(finished.begin() + position);
    if (!weights.empty()) weights.erase(weights.begin() + position);
  }
  if (is_open || link.is_blank()) return;
  if (link.weight != 1 || !weights.empty()) {
    weights.resize(finished.size(), 1);
    Insert(weights, position, link.weight);
  }
  Insert<uint32_t>(finished, position, (Index(link.other) * kCodes) + link.Code());
}

}  // namespace matchprobe::app
