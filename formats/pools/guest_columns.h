// The columns of a guest list, under the headings that sign-up forms give them.
#pragma once

#include <string>

#include "formats/tables/table.h"

namespace matchprobe::formats {

enum class GuestField : uint8_t {
  kId,
  kName,
  kFirstName,
  kLastName,
  kGender,
  kSeeking,
  kAge,
  kMinAge,
  kMaxAge,
  kAgeRange,
  kGroup,
  kCompany,
  kContact,
  kEmail,
  kPhone,
  kTable,
  kViews,
  kPatience,
  kAvailable,
  kCount
};

const Column& ColumnOf(GuestField field);
Layouts GuestLayouts();

absl::StatusOr<Table> ParseGuestList(const std::string& path, std::string_view text,
                                     const Reading& reading);

}  // namespace matchprobe::formats
