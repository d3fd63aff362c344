#include "client/cli/run/screen.h"

#include <algorithm>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/cli/output/describe.h"

namespace matchprobe::cli {
namespace {

TextTable::Row Headings(const v1::Settings& settings) {
  if (settings.has_dating()) return {"TABLE", "GUEST", "WITH", "ANSWER", ""};
  if (settings.has_exchange()) return {"PROBE", "DONOR", "RECIPIENT", "CROSSMATCH"};
  return settings.has_packing() ? TextTable::Row{"TABLE", "ITEM", "WITH", "OUTCOME"}
                                : TextTable::Row{"TABLE", "A", "B", "OUTCOME"};
}

std::vector<std::string> Keys(const v1::Settings& settings) {
  const char* const outcomes = settings.has_dating()     ? "y yes  n no  x this guest is absent"
                               : settings.has_exchange() ? "y passed  n failed  x no-show"
                               : settings.has_packing()
                                   ? "y success  n failure  o other outcome  x no-show"
                                   : "y match  n no match  a/b/x no-show of A/B/both";
  return {absl::StrCat(outcomes, "  c cancelled  u undo"),
          absl::StrCat("arrows or number: row  r next round  ",
                       settings.has_packing() ? "" : "l late arrival  p pause  ", "q leave")};
}

TextTable::Row Cells(const Slot& slot, const Roster& roster) {
  v1::Probe probe = slot.probe;
  if (!probe.has_attempt()) roster.PutNamesIn(probe);
  const std::string outcome = probe.outcome() == v1::OUTCOME_PENDING ? "" : DescribeOutcome(probe);
  if (const v1::Transplant* arc = slot.transplant()) {
    const char* const result = arc->outcome() == v1::OUTCOME_SUCCESS   ? "passed"
                               : arc->outcome() == v1::OUTCOME_FAILURE ? "failed"
                                                                       : "";
    return {slot.index == 0 ? probe.id() + " " + Word(probe.exchange().shape()) : "", arc->donor(),
            roster.NameOf(arc->recipient()), result, slot.index == 0 ? outcome : ""};
  }
  const std::string table =
      slot.table > 0 ? std::to_string(slot.table) : absl::StrCat("round ", probe.round());
  if (probe.has_attempt())
    return {table, probe.attempt().item(), absl::StrJoin(probe.participants(), ", "), outcome};
  if (!probe.has_date()) return {table, probe.participants(0), probe.participants(1), outcome};
  const v1::Answer answer = probe.date().answers(slot.index);
  return {slot.index == 0 ? table : "", probe.participants(slot.index),
          probe.participants(1 - slot.index), answer == v1::ANSWER_PENDING ? "" : Word(answer),
          slot.index == 0 ? outcome : ""};
}

std::string Tinted(const std::string& line, const Slot& slot) {
  if (slot.is_open()) return line;
  const v1::Outcome outcome =
      slot.transplant() != nullptr ? slot.transplant()->outcome() : slot.probe.outcome();
  return Styled(line, outcome == v1::OUTCOME_SUCCESS ? Style::kGreen : Style::kFaint);
}

std::string Headline(const v1::Pool& pool) {
  const int round = pool.progress().round_count();
  const std::string limit =
      pool.settings().has_max_rounds() ? absl::StrCat(" of ", pool.settings().max_rounds()) : "";
  return Styled(Printable(pool.id()) +
                    (round > 0 ? absl::StrCat(": round ", round, limit) : ": no round yet"),
                Style::kBold) +
         "   " + Describe(pool.progress());
}

std::string SitOuts(const Desk& desk) {
  constexpr int kMostNamed = 20;  // More would not fit on the line.
  const List<v1::SitOut>& sit_outs = desk.sheet().sit_outs();
  if (sit_outs.empty()) return "";
  std::vector<std::string> names(std::min(sit_outs.size(), kMostNamed));
  for (int i = 0; i < std::ssize(names); ++i)
    names[i] = Printable(desk.roster().NameOf(sit_outs[i].participant_id()));
  return absl::StrCat(sit_outs.size(), " sitting out: ", absl::StrJoin(names, ", "));
}

}  // namespace

std::vector<std::string> DrawScreen(const Desk& desk, size_t chosen, const std::string& message,
                                    int height) {
  constexpr int kOtherLines = 9;
  const std::vector<Slot>& slots = desk.slots();
  const size_t room = std::min<size_t>(std::max(1, height - kOtherLines), slots.size());
  const size_t first = std::min(chosen - std::min(chosen, room / 2), slots.size() - room);
  TextTable table(Headings(desk.pool().settings()));
  for (size_t i = first; i < first + room; ++i) table.Add(Cells(slots[i], desk.roster()));
  const std::vector<std::string> rows = absl::StrSplit(table.ToString(), '\n');

  std::vector<std::string> lines = {Headline(desk.pool()), "", slots.empty() ? "" : "  " + rows[0]};
  for (size_t i = first; i < first + room; ++i) {
    const std::string& row = rows[i - first + 1];
    lines.push_back(i == chosen ? "> " + Styled(row, Style::kReverse)
                                : "  " + Tinted(row, slots[i]));
  }
  lines.push_back(room < slots.size() ? absl::StrCat("  (rows ", first + 1, " to ", first + room,
                                                     " of ", slots.size(), ")")
                                      : "");
  lines.insert(lines.end(), {SitOuts(desk), ""});
  for (const std::string& keys : Keys(desk.pool().settings()))
    lines.push_back(Styled(keys, Style::kFaint));
  lines.push_back(message);
  return lines;
}

}  // namespace matchprobe::cli
