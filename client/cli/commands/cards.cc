#include "absl/strings/str_join.h"
#include "client/cli/names.h"
#include "client/cli/options/command.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/output_file.h"
#include "client/cli/output/sheet_file.h"
#include "client/cli/output/status_line.h"
#include "client/cli/session.h"
#include "status/macros.h"

namespace matchprobe::cli {

namespace {

constexpr Parameter kCardsPage = Option("--html", "OUT", "Write the cards as a page to print");
constexpr Parameter kAnswersCsv = Option("--csv", "OUT", "Write a sheet for typing the cards in");
constexpr Parameter kResultsPage =
    Option("--html", "OUT", "Write a page that prints a sheet for each guest");
constexpr Parameter kResultsCsv =
    Option("--csv", "OUT", "Write a row for each guest, for a mail merge");
constexpr Parameter kGuest = Option("--guest", "ID", "Show only this guest");

absl::StatusOr<v1::GetGuestCardsResponse> Fetch(const Session& session, v1::CardDocument document) {
  auto request = session.NewRequest<v1::GetGuestCardsRequest>();
  request.set_document(document);
  ASSIGN_OR_RETURN(*request.mutable_delimiter(), ReadDelimiter(session.arguments()));
  ASSIGN_OR_RETURN(*request.mutable_participant_id(), session.arguments().Text(kGuest));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(v1::GetGuestCardsResponse reply, session.client().GetGuestCards(request));
  if (reply.pool().progress().round_count() > 0) return reply;
  return Error(reason::kRoundNotFound,
               "the pool has had no round yet; to fix a whole evening, give 'round start' the "
               "option --ahead");
}

// Returns a line on what to do next, or nothing if the option was not given.
absl::StatusOr<std::string> WritePageFor(const Session& session, const Parameter& option,
                                         v1::CardDocument document) {
  const std::optional<std::string> path = session.arguments().Find(option);
  if (!path) return "";
  ASSIGN_OR_RETURN(const auto reply, Fetch(session, document));
  RETURN_IF_ERROR(WritePage(*path, absl::StrJoin(reply.document(), "")));
  return "To print, open " + Printable(*path) + " in a browser.\n";
}

absl::Status Cards(Session& session) {
  ASSIGN_OR_RETURN(const auto reply, Fetch(session, v1::CARD_DOCUMENT_ANSWERS_CSV));
  ASSIGN_OR_RETURN(std::string done,
                   WritePageFor(session, kCardsPage, v1::CARD_DOCUMENT_CARDS_PAGE));
  if (const std::optional<std::string> path = session.arguments().Find(kAnswersCsv)) {
    ASSIGN_OR_RETURN(const std::string next, WriteSheetFile(session, reply.pool(), *path,
                                                            absl::StrJoin(reply.document(), "")));
    done += next;
  }
  return session.Print(
      [&] { return JsonObject().SetList("cards", reply.cards()); },
      [&] {
        TextTable table({"GUEST", "ROUND", "TABLE", "WITH", "ANSWER"});
        for (const v1::GuestCard& card : reply.cards()) {
          std::string label = card.label();
          for (const v1::CardEntry& entry : card.entries()) {
            table.Add({std::exchange(label, ""), std::to_string(entry.round()),
                       std::to_string(entry.table()), entry.partner_label(),
                       entry.answer() == v1::ANSWER_PENDING ? "" : Word(entry.answer())});
          }
        }
        return done.empty() ? table.DropEmptyColumns().ToString() : done;
      });
}

absl::Status Results(Session& session) {
  ASSIGN_OR_RETURN(const auto reply, Fetch(session, v1::CARD_DOCUMENT_RESULTS_CSV));
  if (const int awaited = reply.pool().progress().dating().awaited_answer_count(); awaited > 0) {
    Notice(Count(awaited, "answer is", "answers are") +
           " still to come, so there may be more matches");
  }
  ASSIGN_OR_RETURN(std::string done,
                   WritePageFor(session, kResultsPage, v1::CARD_DOCUMENT_RESULTS_PAGE));
  if (const std::optional<std::string> path = session.arguments().Find(kResultsCsv)) {
    RETURN_IF_ERROR(WriteTable(*path, absl::StrJoin(reply.document(), "")));
    done += Printable(*path) + " has a row for each guest, for a mail merge.\n";
  }
  return session.Print(
      [&] { return JsonObject().SetList("cards", reply.cards()); },
      [&] {
        TextTable table({"GUEST", "MATCH", "CONTACT"});
        for (const v1::GuestCard& card : reply.cards()) {
          std::string label = card.label();
          for (const v1::CardEntry& entry : card.entries()) {
            if (entry.is_match())
              table.Add({std::exchange(label, ""), entry.partner_label(), entry.partner_contact()});
          }
          if (!label.empty()) table.Add({label, "none", ""});
        }
        return done.empty() ? table.DropEmptyColumns().ToString() : done;
      });
}

}  // namespace

Command CardsCommand() {
  return {"cards",
          "Show or print each guest's rounds, tables and partners",
          "cards spring --html cards.html --csv answers.csv",
          {&kPool, &kCardsPage, &kAnswersCsv, &kDelimiter, &kGuest},
          Cards};
}

Command ResultsCommand() {
  return {"results",
          "Give each guest of a dating pool their matches, with contact details",
          "match results spring --html results.html --csv results.csv",
          {&kPool, &kResultsPage, &kResultsCsv, &kDelimiter, &kGuest},
          Results};
}

}  // namespace matchprobe::cli
