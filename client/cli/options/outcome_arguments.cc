#include "client/cli/options/outcome_arguments.h"

#include "proto/names.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAbsent =
    RepeatedOption("--absent", "ID", "With no-show: who did not come. Repeatable");
constexpr Parameter kRecipient =
    Option("--recipient", "ID", "In an exchange: the recipient whose crossmatch this is");
constexpr Parameter kDonor =
    Option("--donor", "ID", "In an exchange: the donor whose crossmatch this is");

constexpr Parameter kDate = Option(
    "--date", "DATE", "In an exchange: when the test was done, as in 2026-03-31. Default: today");
constexpr Parameter kNote = Option("--note", "TEXT", "In an exchange: a note on the result");
constexpr Parameter kRetest =
    Flag("--retest",
         "In an exchange: this is a new test of an arc that has a result. Both results are kept");

absl::Status SetOutcome(const absl::StatusOr<v1::Outcome>& outcome, v1::OutcomeReport& report) {
  if (!outcome.ok()) return Error(kWrongUsage, outcome.status().message());
  report.set_outcome(*outcome);
  return absl::OkStatus();
}

absl::Status ReadItemOutcome(const Session& session, const Parameter& outcome,
                             v1::OutcomeReport& report) {
  ASSIGN_OR_RETURN(const std::string word, session.arguments().Text(outcome));
  v1::GetProbeRequest request;
  request.set_name(ChildName(session.pool_id(), kProbes, report.probe_id()));
  ASSIGN_OR_RETURN(const v1::GetProbeResponse found, session.client().GetProbe(request));
  formats::SetItemOutcome(word, found.probe().attempt(), report);
  return absl::OkStatus();
}

absl::Status ReadOutcome(const Session& session, const Parameter& outcome,
                         v1::OutcomeReport& report) {
  const std::string word = session.arguments().Get(outcome);
  const absl::StatusOr<v1::Outcome> usual = formats::ParseOutcome(word);
  if (formats::IsProperOutcome(word)) return SetOutcome(usual, report);
  const absl::StatusOr<v1::Outcome> of_offer = formats::ParseOfferOutcome(word);
  const absl::StatusOr<v1::Outcome> of_exchange = formats::ParseExchangeOutcome(word);
  ASSIGN_OR_RETURN(const v1::Settings settings, of_offer.ok() || of_exchange.ok()
                                                    ? session.SettingsOf(session.pool_name())
                                                    : session.SettingsOr(usual.status()));
  if (settings.has_packing()) return ReadItemOutcome(session, outcome, report);
  if (settings.has_exchange()) return SetOutcome(of_exchange, report);
  return SetOutcome(settings.has_market() ? of_offer : usual, report);
}

absl::Status CheckAbsent(const Session& session, const v1::OutcomeReport& report) {
  if (report.absent().empty() != (report.outcome() == v1::OUTCOME_NO_SHOW)) return absl::OkStatus();
  if (!report.absent().empty()) return Error(kWrongUsage, "--absent goes only with no-show");
  const absl::Status usage =
      Error(kWrongUsage, "a no-show needs --absent ID, to say who was absent");
  ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOr(usage));
  return settings.has_market() ? absl::OkStatus() : usage;
}

}  // namespace

Parameters OutcomeOptions() { return {&kAbsent, &kRecipient, &kDonor, &kDate, &kNote, &kRetest}; }

absl::StatusOr<v1::OutcomeReport> ReadReport(const Session& session, const Parameter& probe,
                                             const Parameter& outcome) {
  const Arguments& arguments = session.arguments();
  v1::OutcomeReport report;
  ASSIGN_OR_RETURN(*report.mutable_probe_id(), arguments.Text(probe));
  if (!arguments.Has(outcome)) return Error(kWrongUsage, outcome.name, " is required");
  RETURN_IF_ERROR(ReadOutcome(session, outcome, report));
  ASSIGN_OR_RETURN(const std::vector<std::string> absent, arguments.Texts(kAbsent));
  report.mutable_absent()->Assign(absent.begin(), absent.end());
  RETURN_IF_ERROR(CheckAbsent(session, report));
  ASSIGN_OR_RETURN(*report.mutable_date(), arguments.Text(kDate));
  ASSIGN_OR_RETURN(*report.mutable_note(), arguments.Text(kNote));
  report.set_retest(arguments.Has(kRetest));
  if (arguments.Has(kDonor) || arguments.Has(kRecipient)) {
    ASSIGN_OR_RETURN(*report.mutable_arc()->mutable_donor(), arguments.Text(kDonor));
    ASSIGN_OR_RETURN(*report.mutable_arc()->mutable_recipient(), arguments.Text(kRecipient));
  }
  return report;
}

absl::StatusOr<List<v1::OutcomeReport>> ReadReports(Session& session, const std::string& path) {
  ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOf(session.pool_name()));
  if (!settings.has_packing()) return session.files().OutcomesOf(path, settings, {});
  ASSIGN_OR_RETURN(const v1::ListProbesResponse issued,
                   session.client().ListProbes(session.NewRequest<v1::ListProbesRequest>()));
  return session.files().ItemOutcomes(path, issued.probes());
}

}  // namespace matchprobe::cli
