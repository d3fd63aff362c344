// Dating pools in words and tables, as their organiser would put it.
#pragma once

#include <climits>
#include <string>

#include "client/cli/output/terminal.h"
#include "matchprobe/v1/view.pb.h"
#include "proto/lists.h"

namespace matchprobe::cli {

std::string DateTable(const List<v1::Probe>& dates);

inline bool IsMatchOfAnApp(const v1::Probe& probe) {
  return probe.has_date() && probe.table() == 0;
}
std::string MatchTable(const List<v1::Probe>& matches);
// A row for each viewer, up to `most_rows`.
std::string ViewTable(const List<v1::View>& views, int most_rows = INT_MAX);

// "woman", "men, women", "34", "30-40" and so on, under the headings of GuestHeadings.
TextTable::Row GuestHeadings();
TextTable::Row GuestCells(const v1::Guest& guest);

}  // namespace matchprobe::cli
