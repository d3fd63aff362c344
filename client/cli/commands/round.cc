#include "client/cli/names.h"
#include "client/cli/options/pool_options.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_exchange.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAroundPending =
    Flag("--around-pending", "Plan around probes that have no outcome yet");

std::string Headline(const v1::Round& round) {
  return absl::StrCat("Round ", round.number(), ": ", Count(round.probe_count(), "probe"),
                      ", expected weight ", Rounded(round.expected_weight()), "\n",
                      round.has_optimality() ? Describe(round.optimality()) : "");
}

std::string DescribeStart(const v1::StartRoundResponse& reply) {
  if (!reply.has_round()) return Describe(reply.empty_reason()) + "\n";
  std::string text = Headline(reply.round()) + ProbeTable(reply.probes());
  const char* separator = "Sitting out: ";
  for (const v1::SitOutCount& group : reply.round().sit_out_counts()) {
    absl::StrAppend(&text, separator, group.count(), " ", Word(group.reason()));
    separator = ", ";
  }
  return reply.round().sit_out_counts().empty() ? text : text + "\n";
}

absl::Status Start(Session& session) {
  auto request = session.NewWrite<v1::StartRoundRequest>();
  ASSIGN_OR_RETURN(const std::optional<int> max_probes, session.arguments().Integer(kMaxProbes, 1));
  if (max_probes) request.set_max_probes(*max_probes);
  request.set_around_pending(session.arguments().Has(kAroundPending));
  ShowProgress("Planning");
  ASSIGN_OR_RETURN(const v1::StartRoundResponse reply, session.client().StartRound(request));
  if (reply.round().cut_short()) Notice("planning was cut short to answer within --timeout");
  const v1::StartRoundResponse named = WithNames(session, reply);
  NoticeUnserved(named.unserved(), reply.round().cut_short(), reply.probes());
  return session.Print(reply, [&] { return DescribeStart(named); });
}

absl::Status Show(Session& session) {
  ASSIGN_OR_RETURN(const auto reply, session.GetSheet());
  const v1::RoundSheet& sheet = reply.sheet();
  if (!sheet.has_round()) return Error(reason::kRoundNotFound, "the pool has had no round yet");
  NoticeUnserved(WithNames(session, sheet.round()).unserved(), sheet.round().cut_short(),
                 sheet.probes());
  return session.Print(
      [&] {
        return JsonObject()
            .Set("round", sheet.round())
            .SetList("probes", sheet.probes())
            .SetList("sit_outs", sheet.sit_outs());
      },
      [&] {
        return Headline(sheet.round()) + ProbeTable(WithNames(session, sheet.probes())) +
               DescribeSitOuts(WithNames(session, sheet.sit_outs()), /*most_named=*/SIZE_MAX);
      });
}

absl::Status ListAll(Session& session) {
  ASSIGN_OR_RETURN(const auto reply,
                   session.client().ListRounds(session.NewRequest<v1::ListRoundsRequest>()));
  return session.Print(reply, [&] {
    TextTable table({"ROUND", "CHOSEN BY", "PROBES", "PENDING", "EXPECTED WEIGHT"});
    for (const v1::Round& round : reply.rounds()) {
      table.Add(
          {std::to_string(round.number()),
           round.strategy().empty() && round.probe_count() > 0 ? "the operator" : round.strategy(),
           std::to_string(round.probe_count()), std::to_string(round.pending_count()),
           Rounded(round.expected_weight())});
    }
    return table.ToString();
  });
}

}  // namespace

Command RoundCommand() {
  return {.name = "round",
          .summary = "Start and inspect rounds",
          .example = "round start evening",
          .subcommands = {
              {"start", "Plan and issue the next round", "round start evening",
               Parameters{&kPool, &kMaxProbes, &kAroundPending} + WriteOptions(), Start},
              {"show",
               "Show a round's probes, and who sat out and why",
               "round show evening 1",
               {&kPool, &kRoundNumber},
               Show},
              SheetCommand(),
              {"list", "List a pool's rounds", "round list evening", {&kPool}, ListAll},
          }};
}

}  // namespace matchprobe::cli
