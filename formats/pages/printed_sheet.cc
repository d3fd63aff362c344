#include "formats/pages/printed_sheet.h"

#include <vector>

#include "absl/strings/str_join.h"
#include "formats/pages/laboratory_sheet.h"
#include "formats/pages/page.h"
#include "formats/words/roster.h"
#include "formats/words/words.h"

namespace matchprobe::formats::html {
namespace {

std::string TableRow(int table, const v1::Probe& probe, const Roster& roster) {
  std::vector<std::string> cells = {
      absl::StrCat("<b>", probe.has_date() ? probe.table() : table, "</b>")};
  if (probe.has_attempt()) {
    cells.insert(cells.end(),
                 {Name(probe.attempt().item()), Name(absl::StrJoin(probe.participants(), ", "))});
  } else {
    for (const std::string& id : probe.participants()) cells.push_back(Name(roster.NameOf(id)));
  }
  // A dating pool's sheet is for the wall, and no guest is to see another's answer.
  if (probe.has_date()) return probe.outcome() == v1::OUTCOME_CANCELLED ? "" : Row(cells);
  cells.push_back(probe.outcome() != v1::OUTCOME_PENDING ? Text(DescribeOutcome(probe))
                  : probe.has_attempt() ? Boxes({probe.attempt().possible_outcomes().begin(),
                                                 probe.attempt().possible_outcomes().end()})
                                        : Boxes({"match", "no match", "no-show"}));
  cells.push_back("<small>" + Text(probe.id()) + "</small>");
  return Row(cells);
}

}  // namespace

std::string PrintedSheet(const v1::RoundSheet& sheet) {
  const v1::Pool& pool = sheet.pool();
  if (pool.settings().has_exchange()) return LaboratoryPage(sheet);
  const Roster roster(sheet.participants());
  std::vector<std::string> headings = {"Table", "Who", "With", "Outcome", "Probe"};
  if (pool.settings().has_dating()) headings = {"Table", "Guest", "With"};
  if (pool.settings().has_packing()) headings[1] = "Item";

  std::string rows;
  int table = 0;
  for (const v1::Probe& probe : sheet.probes()) rows += TableRow(++table, probe, roster);
  std::vector<std::string> resting;
  for (const v1::SitOut& sit_out : sheet.sit_outs())
    resting.push_back(Name(roster.NameOf(sit_out.participant_id())));
  return Page(absl::StrCat(pool.id(), ": round ", sheet.round().number()),
              TableOf(headings, rows) +
                  (resting.empty()
                       ? ""
                       : "<h2>Sitting out</h2>\n<p>" + absl::StrJoin(resting, ", ") + "</p>\n"));
}

}  // namespace matchprobe::formats::html
