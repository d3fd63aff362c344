#include "server/kinds/packing/messages.h"

#include "server/kinds/adapter.h"

namespace matchprobe::server {
namespace {

packing::ResourceEntry ToResourceEntry(const v1::ResourceEntry& entry) {
  return {entry.id(), IfSet(entry.has_capacity(), entry.capacity()),
          IfSet(entry.has_patience(), entry.patience()), entry.clear_patience()};
}

packing::OutcomeEntry ToOutcomeEntry(const v1::ItemOutcome& entry) {
  return {entry.id(), IfSet(entry.has_probability(), entry.probability()), entry.weight(),
          FromProto(entry.uses())};
}

packing::ItemEntry ToItemEntry(const v1::PackingItemEntry& entry) {
  packing::ItemEntry item{.id = entry.id(),
                          .outcomes = ConvertAll(entry.outcomes(), ToOutcomeEntry),
                          .blocked = IfSet(entry.has_blocked(), entry.blocked())};
  if (entry.has_group()) {
    const v1::Group& group = entry.group();
    item.group = {FromProto(group.members()), IfSet(group.has_probability(), group.probability()),
                  group.has_weight() ? group.weight() : 1};
  }
  return item;
}

List<std::string> IdsOf(const packing::Pool& pool, std::span<const packing::ResourceId> resources) {
  List<std::string> ids;
  for (const packing::ResourceId id : resources) *ids.Add() = pool[id].id;
  return ids;
}

}  // namespace

packing::Contents ToPackingContents(const v1::PackingContents& contents) {
  return {ConvertAll(contents.resources(), ToResourceEntry),
          ConvertAll(contents.items(), ToItemEntry)};
}

absl::StatusOr<packing::Block> ToBlock(const v1::ItemChange& change) {
  RETURN_IF_ERROR(CheckLacks(
      change, {v1::ItemChange::kRestockFieldNumber, v1::ItemChange::kWithdrawnFieldNumber}));
  if (change.has_blocked()) return packing::Block{change.id(), change.blocked()};
  return At("blocked", Error(reason::kInvalidValue, "say whether the item is to be blocked"));
}

absl::StatusOr<packing::Report> ToPackingReport(const v1::OutcomeReport& report) {
  RETURN_IF_ERROR(
      CheckLacks(report, {v1::OutcomeReport::kPairFieldNumber, v1::OutcomeReport::kArcFieldNumber,
                          v1::OutcomeReport::kAnswersFieldNumber}));
  packing::Report result{.absent = FromProto(report.absent())};
  if (report.has_probe_id()) result.probe = report.probe_id();
  if (!report.item().empty()) result.item = report.item();
  if (!report.item_outcome().empty()) result.result = report.item_outcome();
  if (!result.result || report.outcome() != v1::OUTCOME_UNSPECIFIED) {
    ASSIGN_OR_RETURN(result.outcome, FromProto(report.outcome()));
  }
  return result;
}

v1::Resource DescribeResource(const packing::Pool& pool, packing::ResourceId id) {
  const packing::Usage& usage = pool.UsageOf(id);
  v1::Resource message;
  message.set_id(pool[id].id);
  message.set_capacity(pool[id].capacity);
  message.set_used(usage.units.used);
  message.set_reserved(usage.units.reserved);
  if (pool[id].patience) message.set_patience(*pool[id].patience);
  message.set_patience_used(usage.patience.used);
  if (const std::optional<int> left = pool.PatienceLeft(id)) message.set_patience_left(*left);
  return message;
}

v1::Item DescribeItem(const packing::Pool& pool, packing::ItemId id) {
  const packing::Item& item = pool[id];
  v1::Item message;
  message.set_id(item.id);
  v1::PackingItem& own = *message.mutable_packing();
  own.set_state(InSameOrder<packing::ItemStatus::kDone, v1::ItemState_MAX>(pool.StatusOf(id)));
  for (const packing::Result& result : item.results) {
    v1::ItemOutcome& outcome = *own.add_outcomes();
    outcome.set_id(result.id);
    outcome.set_probability(result.probability);
    outcome.set_weight(result.weight);
    *outcome.mutable_uses() = IdsOf(pool, result.uses);
  }
  if (item.is_group) {
    const packing::Result& match = item.results[packing::kMatch];
    *own.mutable_group()->mutable_members() = IdsOf(pool, match.uses);
    own.mutable_group()->set_probability(match.probability);
    own.mutable_group()->set_weight(match.weight);
  }
  if (const std::optional<ProbeId> probe = pool.ProbeOf(id)) own.set_probe_id(ProbeLabel(*probe));
  return message;
}

v1::Probe DescribeProbe(const packing::Pool& pool, const packing::Probe& probe) {
  const packing::Item& item = pool[probe.item];
  const packing::Footprint& footprint = pool.FootprintOf(probe.item);
  v1::Probe message;
  message.set_round(probe.round);
  for (const packing::Footprint::Use& use : footprint.uses)
    message.add_participants(pool[use.resource].id);
  message.set_probability(footprint.success_chance);
  if (item.is_group) {
    message.set_weight(item.results[packing::kMatch].weight);
  } else if (footprint.success_chance > 0) {
    message.set_weight(footprint.expected_weight / footprint.success_chance);
  }
  message.set_outcome(ToProto(probe.ending.outcome));
  *message.mutable_absent() = IdsOf(pool, probe.ending.absent);
  message.set_manual(probe.manual);
  v1::Attempt& attempt = *message.mutable_attempt();
  attempt.set_item(item.id);
  for (const packing::Result& result : item.results) attempt.add_possible_outcomes(result.id);
  if (probe.ending.result) {
    attempt.set_item_outcome(item.results[*probe.ending.result].id);
    attempt.set_won_weight(item.results[*probe.ending.result].weight);
  }
  return message;
}

v1::OutcomeReport DescribeVerdict(const packing::Pool& pool, const packing::Verdict& verdict) {
  const packing::Item& item = pool[pool[verdict.probe].item];
  v1::OutcomeReport message;
  message.set_probe_id(ProbeLabel(verdict.probe));
  message.set_item(item.id);
  message.set_outcome(ToProto(verdict.ending.outcome));
  if (verdict.ending.result) message.set_item_outcome(item.results[*verdict.ending.result].id);
  *message.mutable_absent() = IdsOf(pool, verdict.ending.absent);
  return message;
}

}  // namespace matchprobe::server
