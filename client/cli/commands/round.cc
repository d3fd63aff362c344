#include "client/cli/describe.h"
#include "client/cli/describe_exchange.h"
#include "client/cli/pool_options.h"
#include "proto/names.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAroundPending =
    Flag("--around-pending", "Plan around probes that have no outcome yet");
constexpr Parameter kNumber = OptionalArgument("ROUND", "The round's number. Default: the latest");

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
  ASSIGN_OR_RETURN(const v1::StartRoundResponse reply, session.client().StartRound(request));
  if (reply.round().cut_short()) Notice("planning was cut short to answer within --timeout");
  NoticeUnserved(reply.unserved(), reply.round().cut_short());
  return session.Print(reply, [&] { return DescribeStart(reply); });
}

absl::StatusOr<int> FindNumber(const Session& session) {
  ASSIGN_OR_RETURN(const std::optional<int> number, session.arguments().Integer(kNumber, 1));
  if (number) return *number;
  v1::GetPoolRequest request;
  request.set_name(session.pool_name());
  ASSIGN_OR_RETURN(const v1::GetPoolResponse found, session.client().GetPool(request));
  if (const PoolKind& kind = KindOf(found.pool().settings()); !kind.has_rounds) {
    return Error(reason::kWrongPoolKind, kind.plural, " have no rounds");
  }
  if (const int latest = found.pool().progress().round_count(); latest > 0) return latest;
  return Error(reason::kRoundNotFound, "the pool has had no round yet");
}

absl::Status Show(Session& session) {
  ASSIGN_OR_RETURN(const int number, FindNumber(session));
  v1::GetRoundRequest get;
  get.set_name(ChildName(session.pool_id(), kRounds, std::to_string(number)));
  v1::ListProbesRequest list_probes;
  list_probes.set_parent(session.pool_name());
  list_probes.set_round(number);
  v1::ListSitOutsRequest list_sit_outs;
  list_sit_outs.set_parent(get.name());

  ASSIGN_OR_RETURN(const auto found, session.client().GetRound(get));
  ASSIGN_OR_RETURN(const auto probes, session.client().ListProbes(list_probes));
  ASSIGN_OR_RETURN(const auto sit_outs, session.client().ListSitOuts(list_sit_outs));
  NoticeUnserved(found.round().unserved(), found.round().cut_short());
  return session.Print([&] { return JsonObject(found).Merge(probes).Merge(sit_outs); },
                       [&] {
                         return Headline(found.round()) + ProbeTable(probes.probes()) +
                                DescribeSitOuts(sit_outs.sit_outs(), /*most_named=*/SIZE_MAX);
                       });
}

absl::Status ListAll(Session& session) {
  v1::ListRoundsRequest request;
  request.set_parent(session.pool_name());
  ASSIGN_OR_RETURN(const auto reply, session.client().ListRounds(request));
  return session.Print(reply, [&] {
    TextTable table({"ROUND", "CHOSEN BY", "PROBES", "PENDING", "EXPECTED WEIGHT"});
    for (const v1::Round& round : reply.rounds()) {
      table.Add({std::to_string(round.number()),
                 round.strategy().empty() ? "the operator" : round.strategy(),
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
               {&kPool, &kNumber},
               Show},
              {"list", "List a pool's rounds", "round list evening", {&kPool}, ListAll},
          }};
}

}  // namespace matchprobe::cli
