#include "core/packing/strategy.h"

#include <array>

#include "core/named.h"
#include "core/packing/greedy.h"
#include "core/packing/lookahead.h"
#include "core/packing/paper.h"

namespace matchprobe::packing {
namespace {

constexpr std::array kStrategies = {
    Strategy{"lookahead", "Solves the LP again each round, and counts what an item costs the rest.",
             Lookahead},
    Strategy{"paper", "Items in random order, each with its chance in the LP over alpha.", Paper,
             /*is_random=*/true},
    Strategy{"greedy", "The most expected reward first, with no thought for later rounds.",
             Greedy}};

}  // namespace

std::span<const Strategy> Strategies() { return kStrategies; }

absl::StatusOr<const Strategy*> FindStrategy(std::string_view name) {
  return FindNamed(kStrategies, name);
}

}  // namespace matchprobe::packing
