#include <set>

#include "client/cli/describe.h"
#include "client/cli/outcome_arguments.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kProbe = OptionalArgument("PROBE", "The probe's id, unless --file is given");
constexpr Parameter kOutcome =
    OptionalArgument("OUTCOME", "success, failure, no-show or cancelled");
constexpr Parameter kFile =
    Option("--file", "FILE", "Many outcomes, all or nothing: probe,outcome or a,b,outcome");
constexpr Parameter kPendingOnly =
    Flag("--pending-only", "Pass over the rows of --file that are about no pending probe");

using Filter = std::function<bool(const v1::OutcomeReport&)>;

absl::StatusOr<Filter> OnlyPending(const Session& session) {
  v1::ListProbesRequest request;
  request.set_parent(session.pool_name());
  request.set_outcome(v1::OUTCOME_PENDING);
  ASSIGN_OR_RETURN(const v1::ListProbesResponse pending, session.client().ListProbes(request));
  std::set<std::string> ids;
  std::set<std::set<std::string>> pairs;
  for (const v1::Probe& probe : pending.probes()) {
    ids.insert(probe.id());
    pairs.emplace(probe.participants().begin(), probe.participants().end());
  }
  return [ids, pairs](const v1::OutcomeReport& report) {
    return ids.contains(report.probe_id()) ||
           pairs.contains({report.pair().a(), report.pair().b()});
  };
}

absl::Status ReportFile(Session& session) {
  const Arguments& arguments = session.arguments();
  RETURN_IF_ERROR(arguments.CheckNotBoth(kAbsent, kFile));
  Filter keep = [](const v1::OutcomeReport& report) {
    return report.outcome() != v1::OUTCOME_PENDING;
  };
  if (arguments.Has(kPendingOnly)) {
    ASSIGN_OR_RETURN(const Filter is_pending, OnlyPending(session));
    keep = [keep, is_pending](const auto& report) { return keep(report) && is_pending(report); };
  }
  auto request = session.NewWrite<v1::BatchReportOutcomesRequest>();
  ASSIGN_OR_RETURN(*request.mutable_reports(),
                   session.files().Outcomes(arguments.Get(kFile), keep));
  ASSIGN_OR_RETURN(const auto reply, session.client().BatchReportOutcomes(request));
  return session.Print(reply, [&] {
    const int known = request.reports_size() - reply.recorded_count();
    return absl::StrCat("Recorded ", Count(reply.recorded_count(), "outcome"),
                        known > 0 ? absl::StrCat(", and knew ", known, " already") : "",
                        ". The pool has ", Describe(reply.progress()), ".\n");
  });
}

absl::Status Report(Session& session) {
  const Arguments& arguments = session.arguments();
  RETURN_IF_ERROR(arguments.CheckEither(kProbe, kFile));
  RETURN_IF_ERROR(arguments.CheckNotBoth(kPendingOnly, kProbe));
  if (arguments.Has(kFile)) return ReportFile(session);
  auto request = session.NewWrite<v1::ReportOutcomeRequest>();
  ASSIGN_OR_RETURN(*request.mutable_report(), ReadReport(arguments, kProbe, kOutcome));
  ASSIGN_OR_RETURN(const auto reply, session.client().ReportOutcome(request));
  return session.Print(reply, [&] { return DescribeVerdict(reply.probe(), reply.progress()); });
}

}  // namespace

Command ReportCommand() {
  return {"report", "Record how probes ended", "report evening 3 success",
          Parameters{&kPool, &kProbe, &kOutcome, &kAbsent, &kFile, &kPendingOnly} + WriteOptions(),
          Report};
}

}  // namespace matchprobe::cli
