// A pool of any kind, in the API's terms. Handlers, recovery and storage know pools only by this,
// and each folder beside it translates it for one kind of core/.
//
// Only Apply and Follow change a pool. The other methods that take a request check it, and describe
// the change that it asks for.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "core/effect.h"
#include "core/outcome.h"
#include "core/probes.h"
#include "core/rounds.h"
#include "core/simulation/comparison.h"
#include "core/stop_token.h"
#include "matchprobe/format/v1/format.pb.h"
#include "matchprobe/v1/item.pb.h"
#include "matchprobe/v1/participant.pb.h"
#include "matchprobe/v1/simulation.pb.h"
#include "proto/lists.h"

namespace matchprobe::server {

namespace format = ::matchprobe::format::v1;

class AnyPool;
struct Kind;

// A round that is ready to start.
struct NextRound {
  Round round;                    // Without its sit-outs.
  std::vector<v1::Probe> probes;  // Without ids or round. With an outcome only if it is known.
  EmptyReason empty_reason = EmptyReason::kNoCandidates;  // Why, if there are none.
  std::optional<Guarantee> guarantee;
  SitOuts sit_outs;
  // Set if the strategy follows a schedule: the rounds that are fixed to come after this one.
  std::optional<std::vector<std::vector<v1::Probe>>> later_rounds;
  format::Record memory;  // With only what the strategy must remember.
  int empty_rounds = 0;   // Those that pass before it.
};

struct Trials {
  std::vector<std::string> strategies;
  int count = 1;
  const v1::Truth* truth = nullptr;
};

// Long work on a pool, which must not change meanwhile. The methods share what they solve.
class Planner {
 public:
  virtual ~Planner() = default;

  virtual absl::StatusOr<Bounds> ProveBounds() = 0;
  // Says why, and quickly, if Simulate would refuse the truth.
  virtual absl::Status CheckTruth(const v1::Truth& truth);
  virtual absl::StatusOr<simulation::Comparison> Simulate(const Trials& trials,
                                                          const simulation::Workers& workers) = 0;

  // For the kinds that have rounds.
  virtual absl::StatusOr<NextRound> PlanRound(std::optional<int> max_probes);
  // The round that was planned, for the same pool after changes that started no round.
  virtual NextRound Revalidate(const AnyPool& changed);

  // For the kinds that are online.
  virtual absl::StatusOr<format::Guide> MakeGuide();
  // A plan without its revision and bounds.
  virtual v1::Plan PreviewVisits();
};

class AnyPool {
 public:
  virtual ~AnyPool() = default;

  virtual const Kind& kind() const = 0;
  virtual std::unique_ptr<AnyPool> Clone() const = 0;
  // Makes the record's change under the pool's rules. An error changes nothing.
  virtual absl::StatusOr<Effect> Apply(const format::Record& record) = 0;
  // Sets the snapshot's `kind`.
  virtual void Encode(format::Snapshot& snapshot) const = 0;

  virtual v1::Settings settings() const = 0;
  virtual v1::Progress progress() const = 0;
  virtual std::optional<Guarantee> guarantee() const = 0;

  // Says why, and quickly, if one of the kind's strategies cannot serve the pool.
  virtual absl::Status CheckServes(const std::string& strategy) const;
  // The pool and the token must outlive the planner.
  virtual std::unique_ptr<Planner> MakePlanner(const StopToken& stop) const = 0;

  // Probes. A message has no name or id yet.
  virtual v1::Probe GetProbe(ProbeId id) const = 0;
  virtual Outcome OutcomeOf(ProbeId id) const = 0;
  virtual absl::StatusOr<ProbeId> ProbeOf(const v1::OutcomeReport& report) const = 0;
  // Tells the probes of this participant or buyer. The pool must outlive the filter.
  using ProbeFilter = std::function<bool(ProbeId)>;
  virtual absl::StatusOr<ProbeFilter> Involving(const std::string& id) const;
  // What the pool does not know yet. An error names an entry of `reports`.
  virtual absl::StatusOr<v1::OutcomesReported> FindNews(const List<v1::OutcomeReport>& reports,
                                                        bool pending_only) const = 0;
  virtual absl::StatusOr<v1::OutcomeCorrected> DescribeCorrection(
      const v1::OutcomeReport& report) const = 0;

  // For the kinds that have participants. The others refuse the first.
  virtual absl::StatusOr<ParticipantId> FindParticipant(const std::string& id) const;
  virtual v1::Participant GetParticipant(ParticipantId id) const;

  // For the kinds that have rounds. The others have had none, and refuse the last.
  virtual const RoundLog& rounds() const;
  virtual IdRange<ProbeId> ProbesOfRound(int number) const;
  // A round of the one probe that the operator asks for, with sit-outs if it is to be a new round.
  virtual absl::StatusOr<NextRound> DraftProbe(const v1::CreateProbeRequest& request,
                                               bool is_new_round) const;

  // For the kinds that have items. The others refuse the first. A message has no name yet.
  virtual absl::StatusOr<size_t> CountItems() const;
  virtual v1::Item GetItem(size_t index) const;

  // For the kinds that are online: takes on what Planner::MakeGuide made of the pool.
  virtual absl::Status Follow(const format::Guide& guide);
  // A change that the passing of time calls for, if any.
  virtual std::optional<v1::Event> DueBy(absl::Time now) const;

  absl::Status CheckHasRounds() const;
  // The error for a call that is meant for another kind.
  absl::Status WrongKind() const;
};

// The pool as one of its kind, for the calls that only that kind has.
template <typename Wanted>
absl::StatusOr<const Wanted*> As(const AnyPool& pool) {
  if (const auto* wanted = dynamic_cast<const Wanted*>(&pool)) return wanted;
  return pool.WrongKind();
}

}  // namespace matchprobe::server
