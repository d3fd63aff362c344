#include "client/cli/names.h"
#include "client/cli/options/outcome_arguments.h"
#include "client/cli/output/describe.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kProbe = Argument("PROBE", "The probe's id");
constexpr Parameter kOutcome =
    Argument("OUTCOME", "Any that report takes, or pending to take an outcome back");

absl::Status Correct(Session& session) {
  auto request = session.NewWrite<v1::CorrectOutcomeRequest>();
  ASSIGN_OR_RETURN(*request.mutable_report(), ReadReport(session, kProbe, kOutcome));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().CorrectOutcome(request));
  return session.Print(
      reply, [&] { return DescribeVerdict(WithNames(session, reply.probe()), reply.progress()); });
}

}  // namespace

Command CorrectCommand() {
  return {"correct", "Replace a mistyped outcome; history keeps both", "correct evening 3 failure",
          Parameters{&kPool, &kProbe, &kOutcome} + OutcomeOptions() + WriteOptions(), Correct};
}

}  // namespace matchprobe::cli
