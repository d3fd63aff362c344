#include "server/kinds/packing/pool.h"

#include "core/packing/news.h"
#include "core/packing/strategy.h"
#include "server/kinds/adapter.h"
#include "server/kinds/packing/messages.h"

namespace matchprobe::server {
namespace {

absl::StatusOr<packing::Verdict> Resolve(const packing::Pool& pool,
                                         const v1::OutcomeReport& report) {
  ASSIGN_OR_RETURN(const packing::Report unchecked, ToPackingReport(report));
  ASSIGN_OR_RETURN(packing::Verdict verdict, pool.Resolve(unchecked));
  RETURN_IF_ERROR(
      CheckParticipants(report, [&] { return DescribeProbe(pool, pool[verdict.probe]); }));
  return verdict;
}

absl::Status ReplayRound(packing::Pool& pool, const format::Record& record) {
  const v1::RoundStarted& round = record.event().round_started();
  packing::RoundPlan plan{
      .round = RoundIn(record), .guarantee = GuaranteeIn(round), .schedule = TurnsIn(record)};
  for (const v1::Probe& probe : round.probes()) {
    ASSIGN_OR_RETURN(plan.items.emplace_back(), pool.FindItem(probe.attempt().item()));
  }
  return pool.StartRound(std::move(plan));
}

}  // namespace

const Kind& PackingKind() {
  static const Kind kPacking{
      .name = "packing",
      .has_participants = false,
      .strategies = ListStrategies(packing::Strategies()),
      .baselines = {"greedy", "paper"},
      .size_of =
          [](const v1::Contents& contents) {
            return Size{contents.packing().resources_size(), contents.packing().items_size()};
          },
      .create = [](const v1::Settings& settings, const v1::Contents& contents) -> Kind::Made {
        ASSIGN_OR_RETURN(
            packing::Pool pool,
            packing::Pool::Create(FromProto(settings), ToPackingContents(contents.packing())));
        return std::make_unique<PackingPool>(std::move(pool));
      },
      .decode = PackingPool::Decode};
  return kPacking;
}

const Kind& PackingPool::kind() const { return PackingKind(); }

absl::StatusOr<Effect> PackingPool::Apply(const format::Record& record) {
  const v1::Event& event = record.event();
  const auto resolve = [this](const v1::OutcomeReport& report) { return Resolve(pool_, report); };
  switch (event.change_case()) {
    case v1::Event::kSettingsChanged:
      return pool_.SetSettings(FromProto(event.settings_changed()));
    case v1::Event::kItemsAdded:
      return pool_.Add(ToPackingContents(event.items_added().packing()));
    case v1::Event::kItemsUpdated: {
      ASSIGN_OR_RETURN(const auto blocks, TryAll("items", event.items_updated().items(), ToBlock));
      return pool_.SetBlocked(blocks);
    }
    case v1::Event::kResourcesUpdated:
      return pool_.UpdateResources(ToPackingContents(event.resources_updated()).resources);
    case v1::Event::kRoundStarted:
      return Changed(ReplayRound(pool_, record));
    case v1::Event::kProbeAdded: {
      ASSIGN_OR_RETURN(const packing::ItemId item,
                       pool_.FindItem(event.probe_added().attempt().item()));
      return Changed(pool_.AddProbe(item));
    }
    case v1::Event::kOutcomesReported: {
      ASSIGN_OR_RETURN(const auto verdicts,
                       TryAll("reports", event.outcomes_reported().reports(), resolve));
      return pool_.Record(verdicts);
    }
    case v1::Event::kOutcomeCorrected: {
      ASSIGN_OR_RETURN(const packing::Verdict verdict, resolve(event.outcome_corrected().after()));
      return pool_.Correct(verdict);
    }
    default:
      return WrongKind();
  }
}

v1::Settings PackingPool::settings() const {
  v1::Settings message = ToProto(pool_.settings());
  message.mutable_packing();
  return message;
}

v1::Progress PackingPool::progress() const {
  const packing::State& state = pool_.state();
  v1::Progress message;
  message.set_pair_count(static_cast<int>(state.items.size()));
  message.set_round_count(pool_.round_count());
  message.set_probe_count(static_cast<int>(state.probes.size()));
  message.set_pending_count(pool_.pending_count());
  message.set_match_count(pool_.success_count());
  message.set_matched_weight(pool_.weight_won());
  message.mutable_packing()->set_item_count(message.pair_count());
  message.mutable_packing()->set_resource_count(static_cast<int>(state.resources.size()));
  return message;
}

v1::Probe PackingPool::GetProbe(ProbeId id) const { return DescribeProbe(pool_, pool_[id]); }

v1::Item PackingPool::GetItem(size_t index) const {
  return DescribeItem(pool_, static_cast<packing::ItemId>(index));
}

absl::StatusOr<ProbeId> PackingPool::ProbeOf(const v1::OutcomeReport& report) const {
  ASSIGN_OR_RETURN(const packing::Verdict verdict, Resolve(pool_, report));
  return verdict.probe;
}

absl::StatusOr<v1::OutcomesReported> PackingPool::FindNews(const List<v1::OutcomeReport>& reports,
                                                           bool pending_only) const {
  const auto resolve =
      [&](const v1::OutcomeReport& report) -> absl::StatusOr<std::optional<packing::Verdict>> {
    ASSIGN_OR_RETURN(const packing::Report unchecked, ToPackingReport(report));
    if (pending_only && IsBesideThePoint(pool_, unchecked)) return std::nullopt;
    return Resolve(pool_, report);
  };
  ASSIGN_OR_RETURN(const auto verdicts, TryAll("reports", reports, resolve));
  ASSIGN_OR_RETURN(const auto news, packing::FindNews(pool_, verdicts));
  v1::OutcomesReported message;
  for (const packing::Verdict& verdict : news)
    *message.add_reports() = DescribeVerdict(pool_, verdict);
  return message;
}

absl::StatusOr<v1::OutcomeCorrected> PackingPool::DescribeCorrection(
    const v1::OutcomeReport& report) const {
  ASSIGN_OR_RETURN(const packing::Verdict verdict, Resolve(pool_, report));
  v1::OutcomeCorrected message;
  *message.mutable_before() = DescribeVerdict(pool_, {verdict.probe, pool_[verdict.probe].ending});
  *message.mutable_after() = DescribeVerdict(pool_, verdict);
  return message;
}

}  // namespace matchprobe::server
