#include "client/cli/names.h"
#include "client/cli/options/command.h"
#include "client/cli/output/describe.h"
#include "client/cli/session.h"
#include "status/macros.h"

namespace matchprobe::cli {

namespace {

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
          .summary = "List matches, and tell guests of theirs",
          .example = "match list spring",
          .subcommands = {{"list", "List a pool's matches", "match list spring", {&kPool}, ListAll},
                          ResultsCommand()}};
}

}  // namespace matchprobe::cli
