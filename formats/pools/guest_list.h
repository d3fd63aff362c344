// Reads the rows of a guest list. An empty cell leaves its field unset.
#pragma once

#include "formats/pools/guest_columns.h"
#include "formats/tables/numbers.h"
#include "matchprobe/v1/contents.pb.h"

namespace matchprobe::formats {

class GuestRows {
 public:
  // Both must outlive it.
  explicit GuestRows(const Table& table);

  // Without an id if the list has none.
  absl::StatusOr<v1::ParticipantEntry> Read(size_t row) const;

 private:
  using enum GuestField;

  // On one line, and empty for a dash.
  std::string TextIn(size_t row, GuestField field) const;
  std::string NameIn(size_t row) const;
  absl::StatusOr<std::string> ContactIn(size_t row) const;
  absl::Status ReadNumbers(size_t row, v1::GuestProfile& guest) const;
  absl::Status ReadAgeRange(size_t row, v1::GuestProfile& guest) const;

  const Table& table_;
  NumberReader numbers_;
};

}  // namespace matchprobe::formats
