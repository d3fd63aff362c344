#include "client/cli/session.h"
#include "client/cli/terminal.h"

namespace matchprobe::cli {
namespace {

absl::Status Info(Session& session) {
  ASSIGN_OR_RETURN(const v1::GetServerInfoResponse info, session.client().GetServerInfo({}));
  return session.Print(info, [&] {
    const v1::ServerLimits& limits = info.limits();
    TextTable strategies({"KIND", "STRATEGY", "WHAT IT DOES"});
    for (const v1::Strategy& strategy : info.strategies()) {
      strategies.Add({strategy.kind(),
                      strategy.name() + (strategy.is_default() ? " (default)" : ""),
                      strategy.summary()});
    }
    return absl::StrCat("matchprobed ", Printable(info.version()),
                        "\nLimits: ", limits.max_participants(), " participants and ",
                        limits.max_pairs(), " pairs in a pool, ", limits.max_batch(),
                        " entries in a change, ", limits.max_trials(), " trials, ",
                        limits.max_pools(), " pools, ", limits.max_id_bytes(), " bytes in an id, ",
                        limits.max_solves(), " solves at once\n\n", strategies.ToString());
  });
}

}  // namespace

Command ServerCommand() {
  return {.name = "server",
          .summary = "Ask about the server",
          .example = "server info",
          .subcommands = {
              {"info", "Show the server's version, limits and strategies", "server info", {}, Info},
          }};
}

}  // namespace matchprobe::cli
