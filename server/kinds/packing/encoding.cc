// A packing pool in the stored format.

#include "server/kinds/packing/messages.h"
#include "server/kinds/packing/pool.h"

namespace matchprobe::server {
namespace {

using packing::ResourceId;
using Positions = google::protobuf::RepeatedField<int32_t>;
using Stored = format::PackingState;

Positions EncodeIds(std::span<const ResourceId> ids) {
  Positions positions;
  for (const ResourceId id : ids) positions.Add(static_cast<int>(id));
  return positions;
}

std::vector<ResourceId> DecodeIds(const Positions& positions) {
  std::vector<ResourceId> ids;
  for (const int position : positions) ids.push_back(ResourceId{position});
  return ids;
}

}  // namespace

void PackingPool::Encode(format::Snapshot& snapshot) const {
  const packing::State& state = pool_.state();
  Stored& message = *snapshot.mutable_packing();
  for (const packing::Resource& resource : state.resources) {
    v1::ResourceEntry& entry = *message.add_resources();
    entry.set_id(resource.id);
    entry.set_capacity(resource.capacity);
    if (resource.patience) entry.set_patience(*resource.patience);
  }
  for (const packing::Item& item : state.items) {
    Stored::Item& entry = *message.add_items();
    entry.set_id(item.id);
    entry.set_is_group(item.is_group);
    entry.set_blocked(item.blocked);
    for (const packing::Result& result : item.results) {
      Stored::Result& stored = *entry.add_results();
      stored.set_id(result.id);
      stored.set_probability(result.probability);
      stored.set_weight(result.weight);
      *stored.mutable_uses() = EncodeIds(result.uses);
    }
  }
  for (const packing::Probe& probe : state.probes) {
    Stored::Probe& entry = *message.add_probes();
    entry.set_item(static_cast<int>(probe.item));
    entry.set_round(probe.round);
    entry.set_manual(probe.manual);
    entry.set_outcome(ToProto(probe.ending.outcome));
    if (probe.ending.result) entry.set_result(static_cast<int>(*probe.ending.result));
    *entry.mutable_absent() = EncodeIds(probe.ending.absent);
  }
  *message.mutable_rounds() = ToProto(state.rounds);
  SetTurns(message, state.schedule);
}

Kind::Made PackingPool::Decode(const format::Snapshot& snapshot) {
  const Stored& message = snapshot.packing();
  packing::State state{.settings = FromProto(snapshot.settings()),
                       .rounds = FromProto(message.rounds()),
                       .schedule = TurnsIn(message),
                       .guarantee = GuaranteeIn(snapshot)};
  for (const v1::ResourceEntry& entry : message.resources()) {
    state.resources.Add(
        {entry.id(), entry.capacity(), IfSet(entry.has_patience(), entry.patience())});
  }
  for (const Stored::Item& entry : message.items()) {
    packing::Item item{.id = entry.id(), .is_group = entry.is_group(), .blocked = entry.blocked()};
    for (const Stored::Result& result : entry.results()) {
      item.results.Add(
          {result.id(), result.probability(), result.weight(), DecodeIds(result.uses())});
    }
    state.items.Add(std::move(item));
  }
  for (const Stored::Probe& entry : message.probes()) {
    ASSIGN_OR_RETURN(const Outcome outcome, FromProto(entry.outcome()));
    state.probes.Add({packing::ItemId{entry.item()},
                      entry.round(),
                      entry.manual(),
                      {outcome, IfSet(entry.has_result(), packing::ResultId{entry.result()}),
                       DecodeIds(entry.absent())}});
  }
  return std::make_unique<PackingPool>(packing::Pool(std::move(state)), snapshot.settings());
}

}  // namespace matchprobe::server
