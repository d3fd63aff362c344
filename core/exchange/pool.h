// An exchange pool and its rules. The live server and the simulator both play through this class.
//
// Invariants: nobody appears twice in a round; nobody is in two probes that are pending or go
// ahead; at most one of a recipient's donors gives, and only if that recipient receives; no arc is
// offered after it failed; every arc has a probability.
//
// Every change is checked in full before any of it is made, so an error changes nothing. A Pool is
// a plain value: copy it to plan on a snapshot. It is not thread-safe.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "core/effect.h"
#include "core/exchange/changes.h"
#include "core/exchange/standings.h"
#include "core/exchange/state.h"
#include "core/ledger.h"

namespace matchprobe::exchange {

// Of the statuses that apply, the last listed counts. The numbers are those of the API.
enum class DonorStatus : uint8_t {
  kWaiting = 1,
  kBridge,
  kPaused,
  kWithdrawn,
  kWaitingList,
  kNotNeeded,
  kPending,
  kMatched
};

// How many arcs take their probability from each source.
struct ProbabilitySources {
  int setting = 0;
  int own = 0;
  int cpra = 0;
};

class Pool {
 public:
  static absl::StatusOr<Pool> Create(const Settings& settings, const Rules& rules,
                                     const Contents& contents);
  // Brings back a pool from its state().
  explicit Pool(State state);

  // Reading: pool.cc.

  const State& state() const { return state_; }
  const Standings& standings() const { return standings_; }
  const Settings& settings() const { return state_.settings; }
  const Rules& rules() const { return state_.rules; }
  const Recipient& operator[](ParticipantId id) const { return state_.recipients[id]; }
  const Donor& operator[](DonorId id) const { return state_.donors[id]; }
  const Arc& operator[](ArcId id) const { return state_.arcs[id]; }
  const Probe& operator[](ProbeId id) const { return state_.probes[id]; }

  absl::StatusOr<ParticipantId> FindParticipant(std::string_view id) const;
  absl::StatusOr<DonorId> FindDonor(std::string_view id) const;
  absl::StatusOr<ArcId> FindArc(ArcKey key) const;
  std::optional<ArcId> Lookup(DonorId donor, ParticipantId recipient) const;
  const std::vector<DonorId>& DonorsOf(ParticipantId id) const { return donors_of_[id]; }

  ParticipantStatus StatusOf(ParticipantId id) const;
  DonorStatus StatusOf(DonorId id) const;
  Outcome OutcomeOf(ProbeId id) const { return standings_.endings[id].outcome; }
  int PatienceUsed(ParticipantId id) const { return standings_.recipients[id].patience_used; }
  std::optional<int> PatienceLeft(ParticipantId id) const;
  // Their pending probe, or that of their transplant.
  std::optional<ProbeId> Engagement(ParticipantId id) const {
    return standings_.recipients[id].engagement;
  }
  // The probe that their withdrawal would cancel.
  std::optional<ProbeId> PendingProbe(DonorId id) const;

  // From the first source that it has, whatever its result.
  double ProbabilityOf(ArcId id) const;
  // The arc as a probe would have it now.
  Transplant TransplantFor(ArcId id) const;
  // Whether it is neither blocked nor known to fail.
  bool IsOpen(ArcId id) const;
  // Those who could give after a chain that ends with this arc, the one whom the objective counts
  // first.
  std::vector<DonorId> EndDonors(ArcId last, bool with_paused) const;
  const ProbabilitySources& probability_sources() const { return sources_; }
  int non_directed_count() const { return non_directed_count_; }

  int round_count() const { return state_.rounds.count(); }
  const Totals& totals() const { return standings_.totals; }
  std::optional<int> RoundsLeft() const { return state_.rounds.Left(state_.settings); }
  // As messages name them.
  std::string Describe(ArcId id) const;

  // Edits: pool_additions.cc and pool_edits.cc.

  absl::StatusOr<Effect> Add(const Contents& contents);
  absl::StatusOr<Effect> SetSettings(const Settings& settings, const Rules& rules);
  absl::StatusOr<Effect> UpdateParticipants(std::span<const ParticipantEntry> participants);
  absl::StatusOr<Effect> UpdateRecipients(std::span<const RecipientEntry> recipients);
  absl::StatusOr<Effect> UpdateArcs(std::span<const ArcEntry> arcs);
  absl::StatusOr<Effect> SetPaused(ParticipantId id, bool paused);
  Effect Withdraw(ParticipantId id);
  Effect SetAvailability(DonorId id, Availability availability);
  // Ends a pairing strategy's schedule and guarantee, as does any edit that adds options or alters
  // values.
  void DiscardSchedule() { state_.memory = {}; }

  // Issuing probes: pool_probes.cc.

  // The exchange that an operator means by its recipients, in order, and some of its donors.
  absl::StatusOr<Exchange> FindExchange(std::span<const std::string_view> recipients,
                                        std::span<const std::string_view> donors) const;
  // The probe that the exchange would be in this round, if it may be issued.
  absl::StatusOr<Probe> Draft(const Exchange& exchange, int round) const;
  absl::StatusOr<Probe> Draft(const Group& group, int round) const;
  // Those of the next round: the plan's exchanges, and then its groups.
  absl::StatusOr<std::vector<Probe>> Draft(const RoundPlan& plan) const;
  // Pending probes are no obstacle here; whether to plan around them is the caller's choice.
  absl::Status StartRound(RoundPlan plan);
  // Adds a probe of the operator's own choice to the latest round.
  absl::Status AddProbe(const Exchange& exchange);

  // Outcomes: pool_outcomes.cc.

  absl::StatusOr<Verdict> Resolve(const Report& report) const;
  // What the pool has now in place of this verdict.
  Verdict Recorded(const Verdict& verdict) const;
  // The reports that the pool does not know yet, each as an arc's result or as a call-off. Reports
  // that are none are passed over. An error, if a report contradicts the pool or the batch, names
  // it as an entry of `reports`. In pool_reports.cc.
  absl::StatusOr<std::vector<Verdict>> UnrecordedReports(
      std::span<const std::optional<Verdict>> reports) const;
  absl::StatusOr<Effect> Record(std::span<const Verdict> reports);
  absl::StatusOr<Effect> Correct(const Verdict& verdict);
  // Lets the best that has passed in a group go ahead, without the results that are outstanding.
  absl::StatusOr<Effect> Close(ProbeId id);

 private:
  class Additions;

  // Brings all that is derived up to date with an edit of `state_`.
  void Reindex();
  // The same, if the edit has had an effect.
  Effect AfterEdit(Effect effect);
  Effect ChangeRecipients(const absl::flat_hash_map<ParticipantId, Recipient>& changes);
  // For a change that only takes options away, which leaves a schedule standing.
  void DisturbSchedule();
  void Cancel(ProbeId id);
  // Checks `probes` as the whole of a round.
  absl::Status CheckRound(std::span<const Probe> probes) const;

  State state_;

  // All derived from `state_`.
  Standings standings_;
  absl::flat_hash_map<std::string, ParticipantId> recipient_index_;
  absl::flat_hash_map<std::string, DonorId> donor_index_;
  absl::flat_hash_map<std::pair<DonorId, ParticipantId>, ArcId> arc_index_;
  IdVector<ParticipantId, std::vector<DonorId>> donors_of_;
  int non_directed_count_ = 0;
  ProbabilitySources sources_;
};

// For a probe that is said to have failed, when more than one of its arcs could be the cause.
absl::Status WhichArcFailed(ProbeId probe);

}  // namespace matchprobe::exchange
