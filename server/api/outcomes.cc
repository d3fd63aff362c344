#include "server/api/handlers.h"
#include "server/convert/from_proto.h"
#include "server/convert/to_proto.h"

namespace matchprobe::server {
namespace {

using pairing::Verdict;

absl::Status Record(Transaction& transaction, const std::vector<Verdict>& news) {
  v1::Event event;
  v1::OutcomesReported& outcomes = *event.mutable_outcomes_reported();
  for (const Verdict& verdict : news)
    *outcomes.add_reports() = ToProto(transaction.pool(), verdict);
  return transaction.Apply(std::move(event));
}

// Whether a report is about a pair or probe that the pool has, and that is not pending.
bool IsBesideThePoint(const pairing::Pool& pool, const v1::OutcomeReport& report) {
  if (report.has_pair()) {
    const absl::StatusOr<pairing::PairId> pair = pool.FindPair(FromProto(report.pair()));
    return pair.ok() && pool.StatusOf(*pair) != pairing::PairStatus::kPending;
  }
  const absl::StatusOr<ProbeId> probe = pool.FindProbe(report.probe_id());
  return probe.ok() && pool[*probe].result.outcome != Outcome::kPending;
}

absl::StatusOr<std::vector<Verdict>> FindNews(const pairing::Pool& pool,
                                              const v1::BatchReportOutcomesRequest& request) {
  pairing::News news(pool);
  for (int i = 0; i < request.reports_size(); ++i) {
    if (request.pending_only() && IsBesideThePoint(pool, request.reports(i))) continue;
    const absl::StatusOr<Verdict> verdict = Resolve(pool, request.reports(i));
    RETURN_IF_ERROR(At("reports", i, verdict.ok() ? news.Add(*verdict) : verdict.status()));
  }
  return news.verdicts();
}

// Serves a write about the one probe that the request's report names.
template <typename Response>
absl::StatusOr<Response> WriteVerdict(const Call& call, const auto& request,
                                      absl::Status (*change)(Transaction&, const Verdict&)) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  return Write<Response>(
      call, pool_id, request, [&](Transaction& transaction, Response& reply) -> absl::Status {
        const pairing::Pool& pool = transaction.pool();
        ASSIGN_OR_RETURN(const Verdict verdict, At("report", Resolve(pool, request.report())));
        RETURN_IF_ERROR(change(transaction, verdict));
        *reply.mutable_probe() = ToProto(pool_id, pool, verdict.probe);
        *reply.mutable_progress() = ProgressOf(pool);
        return absl::OkStatus();
      });
}

absl::Status Report(Transaction& transaction, const Verdict& verdict) {
  pairing::News news(transaction.pool());
  RETURN_IF_ERROR(At("report", news.Add(verdict)));
  return Record(transaction, news.verdicts());
}

absl::Status Correct(Transaction& transaction, const Verdict& verdict) {
  const pairing::Pool& pool = transaction.pool();
  v1::Event event;
  v1::OutcomeCorrected& correction = *event.mutable_outcome_corrected();
  *correction.mutable_before() = ToProto(pool, Verdict{verdict.probe, pool[verdict.probe].result});
  *correction.mutable_after() = ToProto(pool, verdict);
  return At("report", transaction.Apply(std::move(event)));
}

}  // namespace

absl::StatusOr<v1::ReportOutcomeResponse> ReportOutcome(const Call& call,
                                                        const v1::ReportOutcomeRequest& request) {
  return WriteVerdict<v1::ReportOutcomeResponse>(call, request, Report);
}

absl::StatusOr<v1::BatchReportOutcomesResponse> BatchReportOutcomes(
    const Call& call, const v1::BatchReportOutcomesRequest& request) {
  ASSIGN_OR_RETURN(const std::string pool_id, PoolIdIn(request));
  RETURN_IF_ERROR(CheckBatch(call, "reports", request.reports_size()));
  return Write<v1::BatchReportOutcomesResponse>(
      call, pool_id, request, [&](Transaction& transaction, auto& reply) -> absl::Status {
        const pairing::Pool& pool = transaction.pool();
        ASSIGN_OR_RETURN(const std::vector<Verdict> news, FindNews(pool, request));
        RETURN_IF_ERROR(Record(transaction, news));
        reply.set_recorded_count(static_cast<int>(news.size()));
        *reply.mutable_progress() = ProgressOf(pool);
        return absl::OkStatus();
      });
}

absl::StatusOr<v1::CorrectOutcomeResponse> CorrectOutcome(
    const Call& call, const v1::CorrectOutcomeRequest& request) {
  return WriteVerdict<v1::CorrectOutcomeResponse>(call, request, Correct);
}

}  // namespace matchprobe::server
