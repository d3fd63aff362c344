#include "client/cli/names.h"
#include "client/cli/options/command.h"
#include "client/cli/output/describe.h"
#include "client/cli/session.h"
#include "status/macros.h"

namespace matchprobe::cli {

namespace {

constexpr Parameter kA = Argument("A", "One user");
constexpr Parameter kB = Argument("B", "The other user");

absl::Status Undo(Session& session) {
  auto request = session.NewWrite<v1::UnmatchRequest>();
  ASSIGN_OR_RETURN(*request.mutable_pair()->mutable_a(), session.arguments().Text(kA));
  ASSIGN_OR_RETURN(*request.mutable_pair()->mutable_b(), session.arguments().Text(kB));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().Unmatch(request));
  return session.PrintEdit(reply, "The match is undone");
}

absl::Status ListAll(Session& session) {
  ASSIGN_OR_RETURN(const v1::Pool pool, session.GetPool(session.pool_name()));
  ASSIGN_OR_RETURN(const List<v1::Probe> matches, session.ListMatches(pool));
  return session.Print([&] { return JsonObject().SetList("matches", matches); },
                       [&] {
                         return ProbeTable(WithNames(session, matches)) + "The pool has " +
                                Describe(pool.progress()) + ".\n";
                       });
}

}  // namespace

Command MatchCommand() {
  return {.name = "match",
          .summary = "List matches, and write each guest's results",
          .example = "match list spring",
          .subcommands = {{"list", "List a pool's matches", "match list spring", {&kPool}, ListAll},
                          {"undo", "Undo a match of an app", "match undo town ada ben",
                           Parameters{&kPool, &kA, &kB} + WriteOptions(), Undo},
                          ResultsCommand()}};
}

}  // namespace matchprobe::cli
