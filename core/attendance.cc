#include "core/attendance.h"

#include <algorithm>
#include <span>

#include "status/reason.h"

namespace matchprobe {
namespace {

constexpr size_t kMostSpans = 100;
// The rounds before it may have to pass one by one.
constexpr int kLatestStart = 10'000;

std::span<const RoundSpan> Spelled(const std::vector<RoundSpan>& spans) {
  static constexpr RoundSpan kAll;
  return spans.empty() ? std::span(&kAll, 1) : std::span(spans);
}

// Ends before it begins if they have no round in common.
RoundSpan Overlap(RoundSpan a, RoundSpan b) {
  return {std::max(a.first, b.first), std::min(a.last, b.last)};
}

}  // namespace

absl::StatusOr<Attendance> Attendance::Of(std::vector<RoundSpan> spans) {
  if (spans.size() > kMostSpans) {
    return Error(reason::kInvalidValue, "there may be at most ", kMostSpans, " spans of rounds");
  }
  std::ranges::sort(spans);
  Attendance attendance;
  std::vector<RoundSpan>& joined = attendance.spans_;
  for (const RoundSpan span : spans) {
    if (span.first < 1 || span.first > kLatestStart) {
      return Error(reason::kInvalidValue, "a first round must be from 1 to ", kLatestStart,
                   ", not ", span.first);
    }
    if (span.last < span.first) {
      return Error(reason::kInvalidValue, "the rounds from ", span.first, " to ", span.last,
                   " end before they begin");
    }
    if (joined.empty() || joined.back().last < span.first - 1) joined.push_back(span);
    joined.back().last = std::max(joined.back().last, span.last);
  }
  if (!joined.empty() && joined.front() == RoundSpan()) joined.clear();
  return attendance;
}

bool Attendance::Has(int round) const { return is_full() || CountIn({round, round}) > 0; }

int Attendance::CountIn(RoundSpan rounds) const {
  int count = 0;
  for (const RoundSpan span : Spelled(spans_)) {
    const RoundSpan both = Overlap(span, rounds);
    count += std::max(0, both.last - both.first + 1);
  }
  return count;
}

std::optional<int> Attendance::FirstWith(const Attendance& other, RoundSpan rounds) const {
  for (const RoundSpan own : Spelled(spans_)) {
    for (const RoundSpan theirs : Spelled(other.spans_)) {
      const RoundSpan all = Overlap(Overlap(own, theirs), rounds);
      if (all.first <= all.last) return all.first;
    }
  }
  return std::nullopt;
}

}  // namespace matchprobe
