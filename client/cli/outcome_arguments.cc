#include "client/cli/outcome_arguments.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAbsent =
    RepeatedOption("--absent", "ID", "Who missed a no-show; give it twice if both did");
constexpr Parameter kRecipient =
    Option("--recipient", "ID", "In an exchange: the outcome is that of this one's crossmatch");
constexpr Parameter kDonor = Option("--donor", "ID", "Or name the crossmatch by its donor");

}  // namespace

Parameters OutcomeOptions() { return {&kAbsent, &kRecipient, &kDonor}; }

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
  if (arguments.Has(kDonor) || arguments.Has(kRecipient)) {
    ASSIGN_OR_RETURN(*report.mutable_arc()->mutable_donor(), arguments.Text(kDonor));
    ASSIGN_OR_RETURN(*report.mutable_arc()->mutable_recipient(), arguments.Text(kRecipient));
  }
  return report;
}

}  // namespace matchprobe::cli
