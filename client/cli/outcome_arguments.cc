#include "client/cli/outcome_arguments.h"

namespace matchprobe::cli {

absl::StatusOr<v1::OutcomeReport> ReadReport(const Arguments& arguments, const Parameter& probe,
                                             const Parameter& outcome) {
  v1::OutcomeReport report;
  ASSIGN_OR_RETURN(*report.mutable_probe_id(), arguments.Text(probe));
  if (!arguments.Has(outcome)) return Error(kWrongUsage, outcome.name, " is required");
  const absl::StatusOr<v1::Outcome> parsed = formats::ParseOutcome(arguments.Get(outcome));
  if (!parsed.ok()) return Error(kWrongUsage, parsed.status().message());
  report.set_outcome(*parsed);

  ASSIGN_OR_RETURN(const std::vector<std::string> absent, arguments.Texts(kAbsent));
  if (absent.empty() == (report.outcome() == v1::OUTCOME_NO_SHOW)) {
    return Error(kWrongUsage, absent.empty() ? "a no-show needs --absent ID, to say who was absent"
                                             : "--absent goes only with no-show");
  }
  report.mutable_absent()->Assign(absent.begin(), absent.end());
  return report;
}

}  // namespace matchprobe::cli
