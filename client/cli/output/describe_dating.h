// Dating pools in words and tables, as their organiser would put it.
#pragma once

#include <string>

#include "client/cli/output/terminal.h"
#include "matchprobe/v1/view.pb.h"
#include "proto/lists.h"

namespace matchprobe::cli {

std::string DateTable(const List<v1::Probe>& dates);

// "woman", "men, women", "34", "30-40" and so on, under the headings of GuestHeadings.
TextTable::Row GuestHeadings();
TextTable::Row GuestCells(const v1::Guest& guest);

}  // namespace matchprobe::cli
