#include "client/cli/options/reading_options.h"

#include <algorithm>

#include "absl/strings/str_replace.h"
#include "client/cli/output/status_line.h"
#include "status/macros.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kDecimalMark =
    Under(kReadingGroup,
          Option("--decimal-mark", "point|comma",
                 "The decimal mark in tables. By default it is worked out from their numbers"));
constexpr Parameter kSimilarIds =
    Under(kReadingGroup, Option("--similar-ids", "same|distinct",
                                "Whether ids such as Ann and ann are the same person. By default "
                                "they are distinct, with a notice"));
constexpr Parameter kDuplicates =
    Under(kReadingGroup, Option("--duplicates", "first|last|mean|lowest|highest",
                                "Which values to keep for a pair that is listed twice. By default, "
                                "different values are an error"));
constexpr Parameter kEncoding =
    Under(kReadingGroup, Option("--encoding", "NAME",
                                "The encoding of files that are not in Unicode, such as "
                                "windows-1251. Default: windows-1252"));
constexpr Parameter kMissingWords = Under(
    kReadingGroup, Option("--missing-words", "empty|text",
                          "Whether NA, NULL or None in a table is an empty cell or ordinary text"));

constexpr Parameter kColumn = Under(
    kReadingGroup,
    RepeatedOption(
        "--column", "COLUMN=HEADING",
        "Say which heading a column has in your file, as in age=\"How old are you?\". Repeatable"));

}  // namespace

void AddReadingOptions(Command& root) {
  if (std::ranges::any_of(root.parameters, &Parameter::is_input_file)) {
    root.parameters = root.parameters + Parameters{&kDecimalMark, &kSimilarIds,   &kDuplicates,
                                                   &kEncoding,    &kMissingWords, &kColumn};
  }
  for (Command& command : root.subcommands) AddReadingOptions(command);
}

absl::StatusOr<formats::Reading> ReadReading(const Arguments& arguments) {
  v1::ReadingOptions options;
  ASSIGN_OR_RETURN(*options.mutable_decimal_mark(), arguments.Text(kDecimalMark));
  ASSIGN_OR_RETURN(*options.mutable_similar_ids(), arguments.Text(kSimilarIds));
  ASSIGN_OR_RETURN(*options.mutable_duplicates(), arguments.Text(kDuplicates));
  ASSIGN_OR_RETURN(*options.mutable_encoding(), arguments.Text(kEncoding));
  ASSIGN_OR_RETURN(*options.mutable_missing_words(), arguments.Text(kMissingWords));
  ASSIGN_OR_RETURN(*options.mutable_kind(), arguments.Text(kKind));
  ASSIGN_OR_RETURN(const std::vector<std::string> columns, arguments.Texts(kColumn));
  options.mutable_columns()->Assign(columns.begin(), columns.end());
  absl::StatusOr<formats::Reading> reading = formats::ToReading(options);
  if (!reading.ok()) {
    return Error(
        kWrongUsage, "--",
        absl::StrReplaceAll(FieldOf(reading.status()), {{"_", "-"}, {"columns", "column"}}), " ",
        CauseOf(reading.status()));
  }
  reading->notify = Notice;
  reading->nomenclature = arguments.All(kNomenclature);
  return reading;
}

}  // namespace matchprobe::cli
