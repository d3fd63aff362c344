#include "core/exchange/swaps.h"

#include <algorithm>
#include <map>

namespace matchprobe::exchange {
namespace {

using Swappers = std::array<ParticipantId, 2>;

// The two-way swaps of each two recipients, who are in byte order of their ids.
std::map<Swappers, std::vector<Exchange>> FindSwaps(const Pool& pool) {
  std::map<Swappers, std::vector<Exchange>> swaps;
  for (const ArcId there : pool.state().arcs.ids()) {
    const std::optional<ParticipantId> a = pool[pool[there].donor].recipient;
    const ParticipantId b = pool[there].recipient;
    if (!a || pool[*a].id > pool[b].id) continue;
    for (const DonorId donor : pool.DonorsOf(b)) {
      if (const auto back = pool.Lookup(donor, *a)) swaps[{*a, b}].push_back({there, *back});
    }
  }
  return swaps;
}

pairing::Pair AsPair(const Pool& pool, Swappers members, const Exchange& swap) {
  const Transplant there = pool.TransplantFor(swap[0]);
  const Transplant back = pool.TransplantFor(swap[1]);
  return {members, there.probability * back.probability, there.weight + back.weight};
}

Settings WithCrossmatchLimit(Settings settings, const Rules& rules) {
  if (!rules.max_crossmatches_per_round) return settings;
  settings.max_probes_per_round = ProbeLimit(settings, *rules.max_crossmatches_per_round / 2);
  return settings;
}

}  // namespace

Swaps AsSwaps(const Pool& pool) {
  const SwapMemory& memory = pool.state().memory;
  pairing::State state{.settings = WithCrossmatchLimit(pool.settings(), pool.rules()),
                       .schedule = memory.schedule,
                       .cursor = memory.cursor,
                       .guarantee = memory.guarantee};
  for (int i = 0; i < pool.round_count(); ++i) state.rounds.Add({});
  for (const ParticipantId id : pool.state().recipients.ids()) {
    const ParticipantStatus status = pool.StatusOf(id);
    state.participants.Add(
        {.id = pool[id].id,
         .patience = pool.PatienceLeft(id),
         .paused = pool[id].paused || status == ParticipantStatus::kPending,
         .withdrawn = pool[id].withdrawn || status == ParticipantStatus::kMatched});
  }

  IdVector<pairing::PairId, Exchange> exchanges;
  bool is_exact = !pool.rules().max_crossmatches_per_round && pool.totals().pending_count() == 0 &&
                  pool.standings().held_count == 0;
  for (auto& [members, swaps] : FindSwaps(pool)) {
    std::erase_if(swaps, [&](const Exchange& swap) {
      return std::ranges::any_of(swap, [&](ArcId arc) {
        return !pool.IsOpen(arc) || pool[pool[arc].donor].availability != Availability::kAvailable;
      });
    });
    is_exact &= swaps.size() <= 1;
    const auto best = std::ranges::min_element(swaps, {}, [&](const Exchange& swap) {
      return std::tuple(-AsPair(pool, members, swap).expected_weight(),
                        std::string_view(pool[pool[swap[0]].donor].id),
                        std::string_view(pool[pool[swap[1]].donor].id));
    });
    state.pairs.Edit().Add(swaps.empty() ? pairing::Pair{.members = members, .blocked = true}
                                         : AsPair(pool, members, *best));
    exchanges.Add(swaps.empty() ? Exchange() : *best);
  }
  return {pairing::Pool(std::move(state)), std::move(exchanges), is_exact};
}

}  // namespace matchprobe::exchange
