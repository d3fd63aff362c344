// From JSON to the fields of the API's entries, for the files whose keys are those fields' names.
#pragma once

#include <string>

#include "formats/file_reader.h"
#include "formats/trees/json_tree.h"
#include "status/macros.h"

namespace matchprobe::formats {

inline absl::StatusOr<double> RequiredNumber(const JsonValue& value) {
  ASSIGN_OR_RETURN(const std::optional<double> number, value.Number());
  if (!number) return value.place().Refuse("this number is missing");
  return *number;
}

inline absl::Status ReadIds(const JsonValue& list, List<std::string>& ids) {
  ASSIGN_OR_RETURN(const std::vector<std::string> read, list.Ids());
  ids.Assign(read.begin(), read.end());
  return absl::OkStatus();
}

// Reads each object of an array into a new entry.
template <typename Entry>
absl::Status ReadEach(const JsonValue& list, absl::Status (*read)(const JsonValue&, Entry&),
                      List<Entry>& entries) {
  ASSIGN_OR_RETURN(const std::vector<JsonValue> objects, list.ObjectsInArray());
  for (const JsonValue& object : objects) RETURN_IF_ERROR(read(object, *entries.Add()));
  return absl::OkStatus();
}

}  // namespace matchprobe::formats
