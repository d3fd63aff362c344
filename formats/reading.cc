#include "formats/reading.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_join.h"
#include "formats/text/encodings.h"
#include "formats/text/text.h"
#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::formats {
namespace {

// The position of `given` among `words`, from 1. 0 if it is empty.
absl::StatusOr<int> Choice(const char* field, const std::string& given,
                           const std::vector<std::string>& words) {
  if (given.empty()) return 0;
  const auto found = std::ranges::find(words, given);
  if (found != words.end()) return static_cast<int>(found - words.begin()) + 1;
  return At(field, Error(reason::kInvalidValue, "takes one of ", absl::StrJoin(words, ", "),
                         ", not ", Quote(given)));
}

// The columns of guest lists, of registry sheets, and of tables of pairs and of arcs.
constexpr std::array kNameable = {"id",
                                  "name",
                                  "first_name",
                                  "last_name",
                                  "gender",
                                  "seeking",
                                  "age",
                                  "min_age",
                                  "max_age",
                                  "age_range",
                                  "group",
                                  "company",
                                  "contact",
                                  "email",
                                  "phone",
                                  "table",
                                  "views",
                                  "patience",
                                  "available",
                                  "donor",
                                  "donor_blood",
                                  "donor_hla",
                                  "donor_age",
                                  "recipient",
                                  "recipient_blood",
                                  "unacceptable",
                                  "cpra",
                                  "registered",
                                  "also_accepts",
                                  "a",
                                  "b",
                                  "probability",
                                  "a_probability",
                                  "b_probability",
                                  "weight",
                                  "paired_recipient",
                                  "score"};

// Takes one that is given as `age=How old are you?`.
absl::Status AddHeading(const std::string& given, GivenHeadings& headings) {
  const size_t sign = given.find('=');
  const auto* const column = std::ranges::find(kNameable, Simplify(given.substr(0, sign)),
                                               [](const char* name) { return Simplify(name); });
  if (sign == std::string::npos || column == kNameable.end()) {
    return Error(reason::kInvalidValue, "takes COLUMN=HEADING, where the column is one of ",
                 absl::StrJoin(kNameable, ", "), ", not ", Quote(given));
  }
  if (headings.emplace(*column, Trim(given.substr(sign + 1))).second) return absl::OkStatus();
  return Error(reason::kInvalidValue, "names the column ", *column, " twice");
}

}  // namespace

std::string Spellings::Of(std::string_view id) {
  return id.empty() ? "" : by_look_.try_emplace(LookOf(id), id).first->second;
}

absl::StatusOr<Reading> ToReading(const v1::ReadingOptions& options) {
  ASSIGN_OR_RETURN(const int mark,
                   Choice("decimal_mark", options.decimal_mark(), {"point", "comma"}));
  ASSIGN_OR_RETURN(const int similar,
                   Choice("similar_ids", options.similar_ids(), {"same", "distinct"}));
  ASSIGN_OR_RETURN(const int duplicates, Choice("duplicates", options.duplicates(),
                                                {"first", "last", "mean", "lowest", "highest"}));
  ASSIGN_OR_RETURN(const int missing,
                   Choice("missing_words", options.missing_words(), {"empty", "text"}));
  if (!options.encoding().empty() && !IsEncoding(options.encoding())) {
    return At("encoding",
              Error(reason::kInvalidValue,
                    "takes the name of an encoding, such as windows-1251 or Shift_JIS, not ",
                    Quote(options.encoding())));
  }
  Reading reading{.duplicates = static_cast<Duplicates>(duplicates),
                  .points_out_look_alikes = similar == 0,
                  .spellings = similar == 1 ? std::make_shared<Spellings>() : nullptr,
                  .encoding = options.encoding(),
                  .missing_words = static_cast<MissingWords>(missing)};
  if (mark != 0) reading.decimal_mark = mark == 1 ? '.' : ',';
  RETURN_IF_ERROR(
      Choice("kind", options.kind(), {"dating", "pairing", "exchange", "market", "packing"})
          .status());
  reading.kind = options.kind();
  for (const std::string& given : options.columns())
    RETURN_IF_ERROR(At("columns", AddHeading(given, reading.headings)));
  return reading;
}

}  // namespace matchprobe::formats
