#include "client/cli/reading_options.h"

#include <algorithm>

#include "client/cli/status_line.h"
#include "status/macros.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kDecimalMark =
    Option("--decimal-mark", "point|comma", "In tables. Default: as their own numbers show");
constexpr Parameter kSimilarIds =
    Option("--similar-ids", "same|distinct", "Whether Ann and ann in tables are one person");
constexpr Parameter kDuplicates = Option("--duplicates", "first|last|mean|lowest|highest",
                                         "The values of a pair that is listed twice");

}  // namespace

void AddReadingOptions(Command& root) {
  if (std::ranges::any_of(root.parameters, &Parameter::is_input_file)) {
    root.parameters = root.parameters + Parameters{&kDecimalMark, &kSimilarIds, &kDuplicates};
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
  return reading;
}

}  // namespace matchprobe::cli
