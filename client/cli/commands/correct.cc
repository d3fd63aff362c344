#include "client/cli/names.h"
#include "client/cli/options/outcome_arguments.h"
#include "client/cli/output/describe.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kProbe = OptionalArgument("PROBE", "The probe's id, unless --file is given");
constexpr Parameter kOutcome =
    OptionalArgument("OUTCOME",
                     "Any outcome that 'report' takes. Give pending to take an outcome back, or "
                     "unconfirmed to take back a confirmation");
constexpr Parameter kFile = Option("--file", "FILE",
                                   "A table of corrections, with the same columns as for 'report'. "
                                   "If any row is refused, none is made");

absl::Status CorrectFile(Session& session) {
  const Arguments& arguments = session.arguments();
  if (const Parameter* option = arguments.FirstOf(OutcomeOptions()))
    return arguments.CheckNotBoth(*option, kFile);
  auto request = session.NewWrite<v1::BatchCorrectOutcomesRequest>();
  ASSIGN_OR_RETURN(*request.mutable_reports(), ReadReports(session, arguments.Get(kFile)));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().BatchCorrectOutcomes(request));
  return session.Print(reply, [&] {
    return absl::StrCat("Took ", Count(reply.corrected_count(), "correction"), " from ",
                        Count(request.reports_size(), "row"), ". The pool has ",
                        Describe(reply.progress()), ".\n");
  });
}

absl::Status Correct(Session& session) {
  RETURN_IF_ERROR(session.arguments().CheckEither(kProbe, kFile));
  if (session.arguments().Has(kFile)) return CorrectFile(session);
  auto request = session.NewWrite<v1::CorrectOutcomeRequest>();
  ASSIGN_OR_RETURN(*request.mutable_report(), ReadReport(session, kProbe, kOutcome));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().CorrectOutcome(request));
  return session.Print(
      reply, [&] { return DescribeVerdict(WithNames(session, reply.probe()), reply.progress()); });
}

}  // namespace

Command CorrectCommand() {
  return {
      "correct", "Replace a mistyped outcome. The history keeps both", "correct evening 3 failure",
      Parameters{&kPool, &kProbe, &kOutcome, &kFile} + OutcomeOptions() + WriteOptions(), Correct};
}

}  // namespace matchprobe::cli
