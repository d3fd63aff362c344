// Why a recipient was left out of a round: it is planned again from the pool's log, with them
// required.
#include <set>

#include "server/api/next_round.h"
#include "server/api/studies.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"
#include "server/views/resources.h"
#include "status/macros.h"

namespace matchprobe::server {

namespace {

using Ids = std::set<std::string>;

// Those of the best alternative, or all.
std::vector<v1::Transplant> PlannedIn(const v1::Exchange& exchange) {
  if (exchange.alternatives().empty())
    return {exchange.transplants().begin(), exchange.transplants().end()};
  std::vector<v1::Transplant> planned;
  for (const v1::Route& route : exchange.alternatives(0).routes()) {
    for (const int i : route.transplants()) planned.push_back(exchange.transplants(i));
  }
  return planned;
}

Ids ServedBy(const auto& probes) {
  Ids served;
  for (const v1::Probe& probe : probes) {
    for (const v1::Transplant& transplant : PlannedIn(probe.exchange()))
      served.insert(transplant.recipient());
  }
  return served;
}

// The pool's own levels, or else the four plain ones.
std::vector<LevelValue> LevelsOf(const AnyPool& pool, const Round& round, const auto& probes) {
  if (!pool.settings().exchange().objective().empty() && !round.levels.empty()) {
    std::vector<LevelValue> levels = round.levels;
    std::erase_if(levels, [](const LevelValue& level) { return level.name == "required"; });
    return levels;
  }
  std::vector<LevelValue> levels = {
      {"expected-score"}, {"expected-transplants"}, {"score"}, {"transplants"}};
  for (const v1::Probe& probe : probes) {
    levels[0].value += probe.exchange().expected_weight();
    levels[1].value += probe.exchange().expected_transplants();
    levels[2].value += probe.weight();
    levels[3].value += static_cast<double>(PlannedIn(probe.exchange()).size());
  }
  return levels;
}

// Whether they have a recipient or a donor in common, or two donors of one recipient.
bool Overlap(const Donors& donors, const v1::Probe& one, const v1::Probe& other) {
  const auto owner = [&](const v1::Transplant& transplant) {
    const std::string paired = donors.GetDonor(transplant.donor())->recipient();
    return std::pair(paired.empty(), paired.empty() ? transplant.donor() : paired);
  };
  for (const v1::Transplant& a : one.exchange().transplants()) {
    for (const v1::Transplant& b : other.exchange().transplants()) {
      if (a.recipient() == b.recipient() || owner(a) == owner(b)) return true;
    }
  }
  return false;
}

absl::Status AddCosts(const Call& call, AnyPool& pool, const format::Record& started,
                      const std::string& recipient, const StopToken& stop,
                      v1::Exclusion& exclusion) {
  format::Record requiring;
  v1::RecipientEntry& entry =
      *requiring.mutable_event()->mutable_recipients_updated()->add_recipients();
  entry.set_id(recipient);
  entry.set_required(true);
  RETURN_IF_ERROR(Try(pool, requiring).status());
  if (!pool.CheckServes(pool.settings().strategy()).ok()) return absl::OkStatus();
  ASSIGN_OR_RETURN(const NextRound other,
                   PlanInTime(call, *pool.Find<Rounds>()->MakeRoundPlanner(stop),
                              IfSet(started.has_max_probes(), started.max_probes())));
  const Round round = RoundIn(started);
  if (other.round.unserved.size() > round.unserved.size() ||
      !ServedBy(other.probes).contains(recipient))
    return absl::OkStatus();

  const List<v1::Probe>& probes = started.event().round_started().probes();
  const std::vector<LevelValue> planned = LevelsOf(pool, round, probes);
  const std::vector<LevelValue> with_them =
      LevelsOf(pool, round.levels.empty() ? round : other.round, other.probes);
  for (size_t i = 0; i < planned.size(); ++i) {
    v1::LevelCost& cost = *exclusion.add_costs();
    cost.set_name(planned[i].name);
    cost.set_as_planned(planned[i].value);
    cost.set_with_them(with_them[i].value);
  }
  const Ids served = ServedBy(other.probes);
  for (const std::string& id : ServedBy(probes)) {
    if (!served.contains(id)) exclusion.add_would_lose_place(id);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::optional<v1::Exclusion>> ExplainExclusion(const Call& call,
                                                              const StoredPool& stored,
                                                              const std::string& recipient,
                                                              int round) {
  format::Record started;
  ASSIGN_OR_RETURN(const StoredPool then,
                   call.pools.Replay(stored, [&](const format::Record& record) {
                     if (record.event().round_started().number() == round) started = record;
                     return started.has_event();
                   }));
  if (!started.has_event()) return std::nullopt;
  const StopToken stop = call.MakeStopToken();
  ASSIGN_OR_RETURN(const ParticipantId id, FindParticipant(*then.pool, recipient));
  v1::Exclusion exclusion;
  *exclusion.mutable_exchanges() = then.pool->Find<Programme>()->ExchangesWith(id, stop);
  if (exclusion.exchanges().empty()) return exclusion;
  for (const v1::Probe& probe : started.event().round_started().probes()) {
    if (std::any_of(exclusion.exchanges().begin(), exclusion.exchanges().end(),
                    [&](const v1::Probe& theirs) {
                      return Overlap(*then.pool->Find<Donors>(), probe, theirs);
                    }))
      *exclusion.add_displaced_by() = probe;
  }
  RETURN_IF_ERROR(AddCosts(call, *then.pool, started, recipient, stop, exclusion));
  return exclusion;
}

}  // namespace matchprobe::server
