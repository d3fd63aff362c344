#include "client/cli/options/command.h"
#include "client/cli/options/reading_options.h"

namespace matchprobe::cli {

Command RootCommand() {
  Command root{
      .name = "matchprobe",
      .summary = "Matchprobe tells you whom to try next, when a try costs something and may fail.",
      .example = "plan guests.csv --rounds 8",
      .subcommands = {
          PoolCommand(),        RunCommand(),     RoundCommand(),    ReportCommand(),
          AnswerCommand(),      CorrectCommand(), CardsCommand(),    MatchCommand(),
          ViewCommand(),        PlanCommand(),    SimulateCommand(), ExplainCommand(),
          ParticipantCommand(), PairCommand(),    DonorCommand(),    ArcCommand(),
          ItemCommand(),        BuyerCommand(),   TypeCommand(),     InterestCommand(),
          ResourceCommand(),    ProbeCommand(),   ServerCommand(),   CompletionCommand()}};
  AddReadingOptions(root);
  return root;
}

}  // namespace matchprobe::cli
