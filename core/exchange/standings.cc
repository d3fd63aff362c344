#include "core/exchange/standings.h"

#include <algorithm>
#include <bit>

#include "status/reason.h"

namespace matchprobe::exchange {
namespace {

std::vector<double> ChancesInGroup(const Probe& probe, const auto& probability_of) {
  std::vector<double> of_arcs;
  of_arcs.reserve(probe.transplants.size());
  for (const Transplant& transplant : probe.transplants)
    of_arcs.push_back(probability_of(transplant));
  const std::vector<double> of_alternatives = ChancesOfAlternatives(probe.alternatives, of_arcs);
  std::vector<double> chances(of_arcs.size());
  for (size_t k = 0; k < of_alternatives.size(); ++k) {
    for (size_t i = 0; i < chances.size(); ++i)
      chances[i] += probe.alternatives[k].Has(i) ? of_alternatives[k] : 0;
  }
  return chances;
}

std::vector<double> Chances(const Probe& probe, const auto& probability_of) {
  if (probe.is_group()) return ChancesInGroup(probe, probability_of);
  std::vector<double> chances;
  chances.reserve(probe.transplants.size());
  double chance = 1;
  for (const Transplant& transplant : probe.transplants) {
    chances.push_back(chance *= probability_of(transplant));
  }
  if (!probe.is_chain()) std::ranges::fill(chances, chance);
  return chances;
}

}  // namespace

Ending EndingOf(const State& state, const Probe& probe) {
  if (probe.call_off) return {probe.call_off->outcome};
  if (probe.is_group()) {
    if (!probe.choice) return {Outcome::kPending};
    if (*probe.choice == probe.alternatives.size()) return {Outcome::kFailure};
    const Alternative& chosen = probe.alternatives[*probe.choice];
    return {chosen.rank == 0 ? Outcome::kSuccess : Outcome::kPartial, std::popcount(chosen.arcs())};
  }
  const auto result = [&](const Transplant& transplant) {
    return state.arcs[transplant.arc].result;
  };
  const std::vector<Transplant>& transplants = probe.transplants;
  const auto doubt = std::ranges::find_if(
      transplants, [&](const Transplant& t) { return result(t) != Outcome::kSuccess; });
  const auto passed = static_cast<int>(doubt - transplants.begin());
  if (doubt == transplants.end()) return {Outcome::kSuccess, passed};
  if (!probe.is_chain()) {
    const bool has_failed = std::ranges::count(transplants, Outcome::kFailure, result) > 0;
    return {has_failed ? Outcome::kFailure : Outcome::kPending};
  }
  if (result(*doubt) == Outcome::kPending) return {Outcome::kPending};
  return {passed > 0 ? Outcome::kPartial : Outcome::kFailure, passed};
}

bool GoesAhead(const Probe& probe, Ending ending, size_t transplant) {
  if (!probe.is_group() || ending.transplant_count == 0)
    return std::cmp_less(transplant, ending.transplant_count);
  return probe.alternatives[*probe.choice].Has(transplant);
}

void Reconsider(const State& state, Probe& probe) {
  if (!probe.is_group()) return;
  ArcSet passed = 0;
  ArcSet failed = 0;
  for (size_t i = 0; i < probe.transplants.size(); ++i) {
    const Outcome result = state.arcs[probe.transplants[i].arc].result;
    if (result != Outcome::kPending) (result == Outcome::kSuccess ? passed : failed) |= 1U << i;
  }
  const std::vector<Alternative>& all = probe.alternatives;
  const std::optional<size_t> best = Decide(all, passed, failed, probe.is_closed);
  const bool holds =
      probe.choice < all.size() && probe.choice && (all[*probe.choice].arcs() & ~passed) == 0;
  if (!holds || (!probe.is_closed && (!best || all[*best].rank < all[*probe.choice].rank)))
    probe.choice = best;
}

Recipients RecipientsOf(const State& state, const Probe& probe) {
  Recipients recipients;
  for (const Transplant& transplant : probe.transplants) {
    const ParticipantId id = state.arcs[transplant.arc].recipient;
    if (!probe.is_group() || std::ranges::count(recipients, id) == 0) recipients.push_back(id);
  }
  return recipients;
}

absl::InlinedVector<DonorId, 2> StartersOf(const State& state, const Probe& probe) {
  if (probe.is_chain()) return {state.arcs[probe.transplants.front().arc].donor};
  absl::InlinedVector<DonorId, 2> starters;
  if (!probe.is_group()) return starters;
  Recipients seen = RecipientsOf(state, probe);
  for (const Transplant& transplant : probe.transplants) {
    const DonorId id = state.arcs[transplant.arc].donor;
    const std::optional<ParticipantId> paired = state.donors[id].recipient;
    if (std::ranges::count(seen, paired) > 0 || std::ranges::count(starters, id) > 0) continue;
    if (paired) seen.push_back(*paired);
    starters.push_back(id);
  }
  return starters;
}

double ProbabilityOf(const State& state, ArcId id) {
  const Arc& arc = state.arcs[id];
  if (state.rules.success_probability) return *state.rules.success_probability;
  if (arc.probability) return *arc.probability;
  return state.rules.ProbabilityAt(*state.recipients[arc.recipient].cpra);
}

double ChanceOfPassing(const State& state, const Transplant& transplant) {
  const Outcome result = state.arcs[transplant.arc].result;
  if (result != Outcome::kPending) return static_cast<double>(result == Outcome::kSuccess);
  // An arc that had passed at issue has no result only if a correction took it back.
  if (!transplant.needs_crossmatch) return ProbabilityOf(state, transplant.arc);
  return transplant.probability;
}

std::vector<double> ChancesAtIssue(const Probe& probe) {
  return Chances(probe, [](const Transplant& transplant) { return transplant.probability; });
}

std::vector<double> ChancesNow(const State& state, const Probe& probe) {
  if (probe.choice) {
    std::vector<double> chances(probe.transplants.size());
    for (size_t i = 0; i < chances.size(); ++i)
      chances[i] = static_cast<double>(GoesAhead(probe, EndingOf(state, probe), i));
    return chances;
  }
  return Chances(probe, [&](const Transplant& t) { return ChanceOfPassing(state, t); });
}

double ExpectedWeight(const Probe& probe, const std::vector<double>& chances) {
  double sum = 0;
  for (size_t i = 0; i < chances.size(); ++i) sum += chances[i] * probe.transplants[i].weight;
  return sum;
}

Standings::Standings(const State& state)
    : recipients(state.recipients.size()),
      donors(state.donors.size()),
      latest_starts_(state.donors.size()) {
  for (const ProbeId id : state.probes.ids()) {
    endings.Add(EndingOf(state, state.probes[id]));
    for (const Transplant& transplant : state.probes[id].transplants) {
      latest_probes[transplant.arc] = id;
    }
    // A cancelled probe never took place.
    if (endings[id].outcome == Outcome::kCancelled) continue;
    if (!conflict) Audit(state, id);
    Book(state, id);
  }
  for (const auto& [arc, probe] : latest_probes) {
    passed_count += static_cast<int>(state.arcs[arc].result == Outcome::kSuccess);
    failed_count += static_cast<int>(state.arcs[arc].result == Outcome::kFailure);
  }
}

bool Standings::HasBridgeDonors(const State& state, ParticipantId id) const {
  const OfRecipient& standing = recipients[id];
  return standing.engagement && !standing.giving &&
         endings[*standing.engagement].outcome != Outcome::kPending &&
         state.probes[*standing.engagement].keeps_bridge_donors();
}

std::optional<ProbeId>& Standings::LatestStart(const State& state, DonorId id) {
  const std::optional<ParticipantId> paired = state.donors[id].recipient;
  return paired ? recipients[*paired].latest_start : latest_starts_[id];
}

void Standings::Audit(const State& state, ProbeId id) {
  const Probe& probe = state.probes[id];
  const auto check_seat = [&](std::optional<ProbeId> earlier, const std::string& person) {
    if (!earlier || state.probes[*earlier].round != probe.round) return;
    conflict = {id, earlier, Quote(person) + " would have had two probes in one round"};
  };
  for (const ParticipantId recipient : RecipientsOf(state, probe)) {
    check_seat(recipients[recipient].latest_probe, state.recipients[recipient].id);
    if (const std::optional<ProbeId> earlier = recipients[recipient].engagement) {
      conflict = {id, earlier,
                  Quote(state.recipients[recipient].id) + " would not have been free for both"};
    }
  }
  for (const DonorId first : StartersOf(state, probe)) {
    const Donor& donor = state.donors[first];
    check_seat(LatestStart(state, first), donor.id);
    if (donor.recipient) check_seat(recipients[*donor.recipient].latest_probe, donor.id);
    const std::optional<ProbeId> earlier =
        donor.recipient ? recipients[*donor.recipient].giving : donors[first];
    if (earlier || (donor.recipient && !HasBridgeDonors(state, *donor.recipient))) {
      conflict = {id, earlier,
                  "donor " + Quote(donor.id) + " would not have been free to start a chain"};
    }
  }
}

void Standings::Book(const State& state, ProbeId id) {
  const Probe& probe = state.probes[id];
  const bool is_pending = endings[id].outcome == Outcome::kPending;
  if (is_pending) totals.BookPending(1);
  for (const DonorId first : StartersOf(state, probe)) LatestStart(state, first) = id;
  for (size_t i = 0; i < probe.transplants.size(); ++i) {
    const Arc& arc = state.arcs[probe.transplants[i].arc];
    const bool goes_ahead = GoesAhead(probe, endings[id], i);
    if (goes_ahead) totals.BookMatch(probe.transplants[i].weight, 1);
    if (!goes_ahead && !is_pending) continue;
    recipients[arc.recipient].engagement = donors[arc.donor] = id;
    if (const auto paired = state.donors[arc.donor].recipient) recipients[*paired].giving = id;
  }
  for (const ParticipantId recipient : RecipientsOf(state, probe)) {
    OfRecipient& standing = recipients[recipient];
    standing.latest_probe = id;
    standing.patience_used_before_latest = standing.patience_used;
    if (standing.engagement != id &&
        (!probe.call_off || std::ranges::count(probe.call_off->absent, recipient) > 0))
      ++standing.patience_used;
  }
}

}  // namespace matchprobe::exchange
