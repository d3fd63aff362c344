// Between the API's messages and the values of core/packing. Values view the messages' text.
#pragma once

#include <optional>

#include "absl/status/statusor.h"
#include "core/packing/pool.h"
#include "matchprobe/v1/item.pb.h"
#include "matchprobe/v1/packing.pb.h"
#include "matchprobe/v1/probe.pb.h"

namespace matchprobe::server {

packing::Contents ToPackingContents(const v1::PackingContents& contents);
absl::StatusOr<packing::Block> ToBlock(const v1::ItemChange& change);
absl::StatusOr<packing::Report> ToPackingReport(const v1::OutcomeReport& report);

// These are without their names, and a probe without its id.
v1::Resource DescribeResource(const packing::Pool& pool, packing::ResourceId id);
v1::Item DescribeItem(const packing::Pool& pool, packing::ItemId id);
v1::Probe DescribeProbe(const packing::Pool& pool, const packing::Probe& probe);
v1::OutcomeReport DescribeVerdict(const packing::Pool& pool, const packing::Verdict& verdict);

// The `turns` of a stored message.
void SetTurns(auto& message, const std::optional<packing::Schedule>& schedule) {
  if (!schedule) return;
  auto& turns = *message.mutable_turns();
  for (const packing::ItemId item : *schedule) turns.add_items(static_cast<int>(item));
}

std::optional<packing::Schedule> TurnsIn(const auto& message) {
  if (!message.has_turns()) return std::nullopt;
  packing::Schedule schedule;
  for (const int item : message.turns().items()) schedule.push_back(packing::ItemId{item});
  return schedule;
}

}  // namespace matchprobe::server
