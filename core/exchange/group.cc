#include "core/exchange/group.h"

#include <bit>

namespace matchprobe::exchange {

namespace {

// Goes through the results of just those arcs that matter: those of the best alternative left.
struct Expansion {
  void From(size_t first, ArcSet passed, ArcSet failed, double chance) {
    while (first < sets.size() && (sets[first] & failed) != 0) ++first;
    if (first == sets.size() || chance == 0) return;
    for (ArcSet open = sets[first] & ~passed; open != 0; open &= open - 1) {
      const ArcSet arc = open & -open;
      const double p = arc_chances[std::countr_zero(open)];
      From(first + 1, passed, failed | arc, chance * (1 - p));
      passed |= arc;
      chance *= p;
    }
    chances[first] += chance;
  }

  std::span<const double> arc_chances;
  std::vector<ArcSet> sets;
  std::vector<double> chances;
};

}  // namespace

ArcSet Alternative::arcs() const {
  ArcSet set = 0;
  for (const Positions& exchange : exchanges) {
    for (const int position : exchange) set |= 1U << static_cast<unsigned>(position);
  }
  return set;
}

std::vector<double> ChancesOfAlternatives(std::span<const Alternative> alternatives,
                                          std::span<const double> arc_chances) {
  Expansion expansion{.arc_chances = arc_chances,
                      .chances = std::vector<double>(alternatives.size())};
  expansion.sets.reserve(alternatives.size());
  for (const Alternative& alternative : alternatives) expansion.sets.push_back(alternative.arcs());
  expansion.From(0, 0, 0, 1);
  return std::move(expansion.chances);
}

std::optional<size_t> Decide(std::span<const Alternative> alternatives, ArcSet passed,
                             ArcSet failed, bool is_closed) {
  std::optional<int> best_open;
  for (size_t i = 0; i < alternatives.size(); ++i) {
    if (alternatives[i].is_called_off) continue;
    const ArcSet arcs = alternatives[i].arcs();
    if (best_open && alternatives[i].rank > *best_open) return std::nullopt;
    if ((arcs & ~passed) == 0) return i;
    if ((arcs & failed) == 0 && !is_closed) best_open = alternatives[i].rank;
  }
  return best_open ? std::nullopt : std::optional(alternatives.size());
}

}  // namespace matchprobe::exchange
