#include "client/cli/options/reading_options.h"

#include <algorithm>

#include "absl/strings/str_replace.h"
#include "client/cli/output/status_line.h"
#include "status/macros.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kDecimalMark =
    Option("--decimal-mark", "point|comma", "In tables. Default: as their own numbers show");
constexpr Parameter kSimilarIds =
    Option("--similar-ids", "same|distinct", "Whether Ann and ann in tables are one person");
constexpr Parameter kDuplicates = Option("--duplicates", "first|last|mean|lowest|highest",
                                         "The values of a pair that is listed twice");
constexpr Parameter kEncoding =
    Option("--encoding", "NAME", "Of files that are not in Unicode, such as windows-1251");
constexpr Parameter kMissingWords =
    Option("--missing-words", "empty|text", "Whether NA, NULL or None in a table is an empty cell");

constexpr Parameter kColumn = RepeatedOption(
    "--column", "COLUMN=HEADING", "A column's heading, as in age=\"How old are you?\". Repeatable");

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
