#include "client/cli/options/reading_options.h"

#include <algorithm>

#include "client/cli/output/status_line.h"
#include "formats/text/encodings.h"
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

}  // namespace

void AddReadingOptions(Command& root) {
  if (std::ranges::any_of(root.parameters, &Parameter::is_input_file)) {
    root.parameters = root.parameters + Parameters{&kDecimalMark, &kSimilarIds, &kDuplicates,
                                                   &kEncoding, &kMissingWords};
  }
  for (Command& command : root.subcommands) AddReadingOptions(command);
}

absl::StatusOr<formats::Reading> ReadReading(const Arguments& arguments) {
  formats::Reading reading{.notify = Notice};
  ASSIGN_OR_RETURN(const std::optional<int> mark, arguments.Choice(kDecimalMark));
  if (mark) reading.decimal_mark = *mark == 0 ? '.' : ',';
  ASSIGN_OR_RETURN(const std::optional<int> similar, arguments.Choice(kSimilarIds));
  reading.points_out_look_alikes = !similar;
  if (similar == 0) reading.spellings = std::make_shared<formats::Spellings>();
  ASSIGN_OR_RETURN(const std::optional<int> rule, arguments.Choice(kDuplicates));
  if (rule) reading.duplicates = static_cast<formats::Duplicates>(*rule + 1);
  ASSIGN_OR_RETURN(const std::optional<int> words, arguments.Choice(kMissingWords));
  if (words) reading.missing_words = static_cast<formats::MissingWords>(*words + 1);
  ASSIGN_OR_RETURN(reading.encoding, arguments.Text(kEncoding));
  if (!reading.encoding.empty() && !formats::IsEncoding(reading.encoding)) {
    return Error(kWrongUsage, kEncoding.name,
                 " takes the name of an encoding, such as windows-1251 or Shift_JIS, not ",
                 Quote(reading.encoding));
  }
  return reading;
}

}  // namespace matchprobe::cli
