// With no list of people to check against, a slip of the keyboard would make a new person.
#pragma once

#include <string_view>
#include <vector>

#include "formats/tables/table.h"

namespace matchprobe::formats {

// Gives a notice for the first few of `ids` that look like an earlier one, with the place in
// `columns` that brings in the second spelling. `people` is what they are.
void PointOutLookAlikes(const Table& table, const std::vector<const Column*>& columns,
                        const std::vector<std::string_view>& ids, const char* people,
                        const Reading& reading);

std::vector<std::string_view> IdsOf(const auto& entries) {
  std::vector<std::string_view> ids;
  ids.reserve(entries.size());
  for (const auto& entry : entries) ids.push_back(entry.id());
  return ids;
}

}  // namespace matchprobe::formats
