#include "client/cli/output/describe_packing.h"

#include <utility>

#include "absl/strings/str_join.h"

namespace matchprobe::cli {

std::string AttemptTable(const List<v1::Probe>& probes) {
  ProbeRows rows(probes, {"ITEM", "MIGHT USE", "PROBABILITY", "WEIGHT", "TO REPORT"});
  for (const v1::Probe& probe : probes) {
    const v1::Attempt& attempt = probe.attempt();
    const bool is_awaited = probe.outcome() == v1::OUTCOME_PENDING;
    rows.Add(probe, {attempt.item(), absl::StrJoin(probe.participants(), ", "),
                     Rounded(probe.probability()), Rounded(probe.weight()),
                     is_awaited ? absl::StrJoin(attempt.possible_outcomes(), " | ") : ""});
  }
  return rows.ToString();
}

std::string PackingItemTable(const List<v1::Item>& items) {
  TextTable table({"ITEM", "STATE", "PROBE", "OUTCOME", "PROBABILITY", "WEIGHT", "USES"});
  for (const v1::Item& item : items) {
    const v1::PackingItem& own = item.packing();
    TextTable::Row lead = {item.id(), Word(own.state()), own.probe_id()};
    for (const v1::ItemOutcome& outcome : own.outcomes()) {
      if (own.has_group() && outcome.uses().empty()) continue;
      TextTable::Row row = std::exchange(lead, TextTable::Row(lead.size()));
      row.insert(row.end(),
                 {own.has_group() ? "(group)" : outcome.id(), Rounded(outcome.probability()),
                  Rounded(outcome.weight()), absl::StrJoin(outcome.uses(), ", ")});
      table.Add(std::move(row));
    }
  }
  return table.DropEmptyColumns().ToString();
}

}  // namespace matchprobe::cli
