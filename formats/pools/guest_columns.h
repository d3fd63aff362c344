// The columns of a guest list, under the headings that sign-up forms give them.
#pragma once

#include <array>
#include <map>
#include <string>

#include "absl/status/status.h"
#include "formats/tables/table.h"

namespace matchprobe::formats {

// Notes a heading that the user gives as `age=How old are you?`. The error reads on from the name
// of their option.
absl::Status AddHeading(const std::string& given, std::map<std::string, std::string>& headings);

class GuestColumns {
 public:
  enum Field : uint8_t {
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

  // `headings` are the user's, by column. They win over the usual ones.
  explicit GuestColumns(const std::map<std::string, std::string>& headings);
  GuestColumns(const GuestColumns&) = delete;
  GuestColumns& operator=(const GuestColumns&) = delete;

  const Column& operator[](Field field) const { return columns_[field]; }
  Layouts layouts() const {
    return {{&columns_[kId]}, {&columns_[kName]}, {&columns_[kFirstName]}};
  }

  // The table refers to these columns. It is an error if it lacks a heading that the user gave.
  absl::StatusOr<Table> Parse(const std::string& path, std::string_view text,
                              const Reading& reading) const;

 private:
  std::array<Column, kCount> columns_;
  std::array<std::string, kCount> synonyms_;
};

}  // namespace matchprobe::formats
