#include "client/cli/names.h"
#include "client/cli/options/command.h"
#include "client/cli/output/describe.h"
#include "client/cli/session.h"
#include "formats/pools/outcome_words.h"
#include "status/macros.h"

namespace matchprobe::cli {

namespace {

constexpr Parameter kFrom = Argument("FROM", "The guest who answers");
constexpr Parameter kTo = Argument("TO", "The guest whom they met, or in an app saw");
constexpr Parameter kAnswer =
    Argument("ANSWER", "Either yes or no. With --correct, pending takes an answer back");
constexpr Parameter kCorrect =
    Flag("--correct", "Replace the answer that they gave before. The history keeps both");

// `Request` is that of a report or of a correction.
template <typename Request, typename Response>
absl::Status Send(Session& session, const v1::OutcomeReport& report) {
  auto request = session.NewWrite<Request>();
  *request.mutable_report() = report;
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const Response reply, session.client().Call<Response>(request));
  return session.Print(
      reply, [&] { return DescribeVerdict(WithNames(session, reply.probe()), reply.progress()); });
}

absl::Status Answer(Session& session) {
  const Arguments& arguments = session.arguments();
  const absl::StatusOr<v1::Answer> answer = formats::ParseAnswer(arguments.Get(kAnswer));
  if (!answer.ok()) return Error(kWrongUsage, answer.status().message());
  v1::OutcomeReport report;
  ASSIGN_OR_RETURN(*report.mutable_pair()->mutable_a(), arguments.Text(kFrom));
  ASSIGN_OR_RETURN(*report.mutable_pair()->mutable_b(), arguments.Text(kTo));
  v1::GuestAnswer& given = *report.add_answers();
  given.set_participant_id(report.pair().a());
  given.set_answer(*answer);
  return arguments.Has(kCorrect)
             ? Send<v1::CorrectOutcomeRequest, v1::CorrectOutcomeResponse>(session, report)
             : Send<v1::ReportOutcomeRequest, v1::ReportOutcomeResponse>(session, report);
}

}  // namespace

Command AnswerCommand() {
  return {"answer", "Record one guest's yes or no to another", "answer spring ada ben yes",
          Parameters{&kPool, &kFrom, &kTo, &kAnswer, &kCorrect} + WriteOptions(), Answer};
}

}  // namespace matchprobe::cli
