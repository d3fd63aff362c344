#pragma once

#include <string>

#include "matchprobe/v1/dating.pb.h"
#include "matchprobe/v1/view.pb.h"
#include "proto/lists.h"

namespace matchprobe::formats {

// A round as a table to fill in, which FileReader reads back as outcomes.
std::string CsvSheet(const v1::RoundSheet& sheet, char delimiter);

// The same for guests' cards: a row for each of their lines, in the same order.
std::string AnswersCsv(const List<v1::GuestCard>& cards, char delimiter);

// A row for each guest with their matches, for a mail merge.
std::string ResultsCsv(const List<v1::GuestCard>& cards, char delimiter);

}  // namespace matchprobe::formats
