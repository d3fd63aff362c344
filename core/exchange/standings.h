// What the probes so far, and their arcs' results, mean for everyone in an exchange pool.
//
// A cycle fails with its first failed arc, and succeeds once all have passed. A chain ends once
// every arc before its first failure has passed, and goes ahead that far. A recipient whom a
// failure leaves without a transplant loses one unit of patience.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "core/exchange/state.h"
#include "core/ledger.h"

namespace matchprobe::exchange {

struct Ending {
  Outcome outcome = Outcome::kPending;
  int transplant_count = 0;  // Those that go ahead. Outside a group, they are the first.

  bool operator==(const Ending&) const = default;
};

Ending EndingOf(const State& state, const Probe& probe);
bool GoesAhead(const Probe& probe, Ending ending, size_t transplant);
// Brings a group's choice in line with its arcs' results. One that it has stays while its arcs
// have passed, unless the group is not closed and a better one has or may yet.
void Reconsider(const State& state, Probe& probe);

// Each once, in order of the transplants.
using Recipients = absl::InlinedVector<ParticipantId, 4>;
Recipients RecipientsOf(const State& state, const Probe& probe);
// The donors who may start a chain in it. Of one recipient's bridge donors, just the first.
absl::InlinedVector<DonorId, 2> StartersOf(const State& state, const Probe& probe);

// From the first source that the arc has, whatever its result.
double ProbabilityOf(const State& state, ArcId id);
// The chance that a probe's arc passes, given its result if it has one.
double ChanceOfPassing(const State& state, const Transplant& transplant);

// For each of a probe's transplants, the chance that it goes ahead: as things stood at its issue,
// or given the results that have come since.
std::vector<double> ChancesAtIssue(const Probe& probe);
std::vector<double> ChancesNow(const State& state, const Probe& probe);
double ExpectedWeight(const Probe& probe, const std::vector<double>& chances);

// A probe that could not have been issued after those before it.
struct Conflict {
  ProbeId probe{};
  std::optional<ProbeId> earlier;
  std::string cause;
};

struct Standings {
  struct OfRecipient {
    int patience_used = 0;
    std::optional<ProbeId> engagement;  // A pending probe, or that of their transplant.
    std::optional<ProbeId> giving;      // The same for any of their donors.
    std::optional<ProbeId> latest_probe;
    int patience_used_before_latest = 0;
    std::optional<ProbeId> latest_start;  // Of the chains that their bridge donors started.
  };

  // O(recipients + donors + the probes' arcs).
  explicit Standings(const State& state);

  // Whether a chain that keeps its last donor ended with this recipient, and no donor of theirs has
  // been in a probe that is pending or goes ahead since.
  bool HasBridgeDonors(const State& state, ParticipantId id) const;

  IdVector<ProbeId, Ending> endings;
  IdVector<ParticipantId, OfRecipient> recipients;
  IdVector<DonorId, std::optional<ProbeId>> donors;  // Their engagements.
  absl::flat_hash_map<ArcId, ProbeId> latest_probes;
  std::optional<Conflict> conflict;  // The first. Only a correction could cause one.

  Totals totals;  // A match is a transplant.
  int passed_count = 0;
  int failed_count = 0;

 private:
  // The latest chain that this donor, or another of their recipient's, was to start.
  std::optional<ProbeId>& LatestStart(const State& state, DonorId id);
  void Audit(const State& state, ProbeId id);
  void Book(const State& state, ProbeId id);

  IdVector<DonorId, std::optional<ProbeId>> latest_starts_;  // For non-directed donors.
};

}  // namespace matchprobe::exchange
