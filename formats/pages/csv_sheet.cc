#include "formats/pages/csv_sheet.h"

#include "absl/strings/str_join.h"
#include "formats/tables/sheet.h"
#include "formats/words/roster.h"
#include "formats/words/words.h"

namespace matchprobe::formats {
namespace {

using Row = std::vector<std::string>;

// What `report --file` takes for it. Empty while there is none.
std::string OutcomeCell(v1::Outcome outcome) {
  return outcome == v1::OUTCOME_PENDING ? "" : Word(outcome);
}

std::string SitsOut(const v1::SitOut& sit_out) {
  return absl::StrCat("sits out: ", Describe(sit_out.reason()));
}

std::vector<Row> PairRows(const v1::RoundSheet& sheet, const Roster& roster) {
  const std::string round = std::to_string(sheet.round().number());
  std::vector<Row> rows = {
      {"round", "table", "probe", "a", "name_a", "b", "name_b", "outcome", "absent", "note"}};
  for (const v1::Probe& probe : sheet.probes()) {
    const std::string& a = probe.participants(0);
    const std::string& b = probe.participants(1);
    rows.push_back({round, std::to_string(rows.size()), probe.id(), a, roster[a].display_name(), b,
                    roster[b].display_name(), OutcomeCell(probe.outcome()),
                    probe.absent_size() > 1 ? "both" : absl::StrJoin(probe.absent(), ""), ""});
  }
  for (const v1::SitOut& sit_out : sheet.sit_outs()) {
    const std::string& id = sit_out.participant_id();
    rows.push_back(
        {round, "", "", id, roster[id].display_name(), "", "", "", "", SitsOut(sit_out)});
  }
  return rows;
}

std::vector<Row> TransplantRows(const v1::RoundSheet& sheet, const Roster& roster) {
  const std::string round = std::to_string(sheet.round().number());
  std::vector<Row> rows = {
      {"round", "probe", "shape", "donor", "recipient", "name", "outcome", "note"}};
  for (const v1::Probe& probe : sheet.probes()) {
    for (const v1::Transplant& transplant : probe.exchange().transplants()) {
      const bool is_asked = transplant.needs_crossmatch();
      rows.push_back({round, probe.id(), Word(probe.exchange().shape()), transplant.donor(),
                      transplant.recipient(), roster[transplant.recipient()].display_name(),
                      is_asked ? OutcomeCell(transplant.outcome()) : "",
                      is_asked ? "" : "passed before"});
    }
  }
  for (const v1::SitOut& sit_out : sheet.sit_outs()) {
    const std::string& id = sit_out.participant_id();
    rows.push_back({round, "", "", "", id, roster[id].display_name(), "", SitsOut(sit_out)});
  }
  return rows;
}

std::vector<Row> ItemRows(const v1::RoundSheet& sheet) {
  std::vector<Row> rows = {
      {"round", "table", "probe", "item", "members", "choices", "outcome", "absent"}};
  for (const v1::Probe& probe : sheet.probes()) {
    const v1::Attempt& attempt = probe.attempt();
    // A row has room for one who was absent.
    const std::string outcome = probe.absent_size() > 1 ? "" : OutcomeCell(probe.outcome());
    rows.push_back({std::to_string(probe.round()), std::to_string(rows.size()), probe.id(),
                    attempt.item(), absl::StrJoin(probe.participants(), ", "),
                    absl::StrJoin(attempt.possible_outcomes(), " / "),
                    attempt.item_outcome().empty() ? outcome : attempt.item_outcome(),
                    probe.absent_size() == 1 ? probe.absent(0) : ""});
  }
  return rows;
}

}  // namespace

std::string CsvSheet(const v1::RoundSheet& sheet, char delimiter) {
  const v1::Settings& settings = sheet.pool().settings();
  const Roster roster(sheet.participants());
  return WriteSheet(settings.has_exchange()  ? TransplantRows(sheet, roster)
                    : settings.has_packing() ? ItemRows(sheet)
                                             : PairRows(sheet, roster),
                    delimiter);
}

}  // namespace matchprobe::formats
