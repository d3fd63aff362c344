#include "core/pairing/position.h"

#include <algorithm>

#include "core/pairing/pool.h"

namespace matchprobe::pairing {
namespace {

constexpr size_t kMostEdgesToSolveExactly = 20'000;
constexpr size_t kMostEdgesToTakeWhole = 50'000;
// A smaller gap is beyond the first-order method's single precision.
constexpr double kLeastGap = 1e-5;

}  // namespace

const absl::StatusOr<Relaxation>& Position::relaxation() const {
  const double gap = pool_.settings().lp_gap.value_or(kDefaultLpGap);
  const bool is_exact = gap < kLeastGap || graph().edges().size() <= kMostEdgesToSolveExactly;
  if (!is_exact && gap == kDefaultLpGap) return AtDefaultGap();
  return at_own_gap_.Get([&] {
    return is_exact ? SolveRelaxation(graph(), stop_) : ApproachRelaxation(graph(), gap, stop_);
  });
}

const std::optional<Subgraph>& Position::shortlist() const {
  return shortlist_.Get([this]() -> std::optional<Subgraph> {
    if (graph().edges().size() <= kMostEdgesToTakeWhole) return std::nullopt;
    return Shortlist(graph(), *AtDefaultGap());
  });
}

const absl::StatusOr<Relaxation>& Position::AtDefaultGap() const {
  return at_default_gap_.Get([this] { return ApproachRelaxation(graph(), kDefaultLpGap, stop_); });
}

}  // namespace matchprobe::pairing
