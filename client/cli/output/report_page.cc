#include "client/cli/output/report_page.h"

#include "absl/strings/str_join.h"
#include "client/cli/output/output_file.h"

namespace matchprobe::cli {

absl::StatusOr<v1::PoolReport> WriteReport(const Session& session, const Subject& subject,
                                           v1::GetPoolReportRequest request) {
  request.set_name(subject.name);
  *request.mutable_what_if() = subject.what_if;
  request.set_title(Printable(subject.title));
  request.set_with_html(true);
  ASSIGN_OR_RETURN(const auto reply,
                   session.client().Call<v1::GetPoolReportResponse>(request, [](const auto& part) {
                     if (part.trials_total() > 0)
                       ShowTrials(part.trials_done(), part.trials_total());
                   }));
  RETURN_IF_ERROR(WritePage(session.arguments().Get(kHtmlReport), absl::StrJoin(reply.html(), "")));
  return reply.report();
}

void ShowTrials(int done, int total) {
  ShowProgress(absl::StrCat("Simulating: ", done, " of ", total, " trials"));
}

}  // namespace matchprobe::cli
