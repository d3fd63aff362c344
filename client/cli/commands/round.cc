#include "client/cli/names.h"
#include "client/cli/options/pool_options.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_dating.h"
#include "client/cli/output/describe_exchange.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAroundPending =
    Flag("--around-pending",
         "Start the round even if some probes have no outcome yet. Their people sit it out");

constexpr Parameter kAhead =
    Option("--ahead", "K", "In a dating pool: plan this many rounds at once, to print on cards");
constexpr Parameter kAlternative =
    Option("--alternative", "N",
           "In an exchange: issue this next-best round, by its number in 'plan --alternatives'");
constexpr Parameter kFirstRound =
    Argument("ROUND", "The first round to plan again. It must have no answers yet");

constexpr int kMostViewersShown = 100;

std::string Headline(const v1::Round& round, const List<v1::Probe>& probes) {
  if (round.has_view_count())
    return absl::StrCat("Round ", round.number(), ": ", Count(round.view_count(), "view"), "\n");
  if (!probes.empty() && probes[0].has_date())
    return absl::StrCat("Round ", round.number(), ": ", Count(round.probe_count(), "date"), "\n");
  return absl::StrCat("Round ", round.number(), ": ", Count(round.probe_count(), "probe"), ", ",
                      DescribeProspects(probes), "expected weight ",
                      Rounded(round.expected_weight()), "\n", DescribeProof(round));
}

// The pool's kind matters only to the wording.
std::string WhyEmpty(const Session& session, v1::EmptyReason reason) {
  return Describe(reason,
                  KindOf(session.SettingsOf(session.pool_name()).value_or(v1::Settings()))) +
         "\n";
}

std::string DescribeStart(const Session& session, const v1::StartRoundResponse& reply) {
  if (!reply.has_round()) return WhyEmpty(session, reply.empty_reason());
  std::string text = Headline(reply.round(), reply.probes()) + ProbeTable(reply.probes()) +
                     ViewTable(reply.views(), kMostViewersShown);
  if (!reply.probes().empty() && reply.probes(0).has_date()) {
    constexpr size_t kMostNamed = 30;
    v1::ListSitOutsRequest request;
    request.set_parent(reply.round().name());
    const auto listed = session.client().ListSitOuts(request);
    if (listed.ok())
      return text + DescribeSitOuts(WithNames(session, listed->sit_outs()), kMostNamed,
                                    formats::kDatingKind);
  }
  const char* separator = "Sitting out: ";
  for (const v1::SitOutCount& group : reply.round().sit_out_counts()) {
    absl::StrAppend(&text, separator, group.count(), " ", Word(group.reason()));
    separator = ", ";
  }
  return reply.round().sit_out_counts().empty() ? text : text + "\n";
}

absl::Status Fix(Session& session) {
  const Arguments& arguments = session.arguments();
  auto request = session.NewWrite<v1::FixRoundsRequest>();
  using Request = v1::FixRoundsRequest;
  for (const auto& [option, set] : {std::pair{&kAhead, &Request::set_count},
                                    {&kFirstRound, &Request::set_first_round},
                                    {&kMaxProbes, &Request::set_max_probes}}) {
    ASSIGN_OR_RETURN(const std::optional<int> number, arguments.Integer(*option, 1));
    if (number) (request.*set)(*number);
  }
  ShowProgress("Planning");
  ASSIGN_OR_RETURN(const auto reply, session.client().FixRounds(request));
  List<v1::Probe> dates;
  for (const v1::Round& round : reply.rounds()) {
    auto its = session.NewRequest<v1::ListProbesRequest>();
    its.set_round(round.number());
    ASSIGN_OR_RETURN(auto listed, session.client().ListProbes(its));
    std::stable_sort(
        listed.mutable_probes()->pointer_begin(), listed.mutable_probes()->pointer_end(),
        [](const v1::Probe* a, const v1::Probe* b) { return a->table() < b->table(); });
    dates.MergeFrom(listed.probes());
  }
  return session.Print(
      [&] { return JsonObject(reply).SetList("probes", dates); },
      [&] {
        return absl::StrCat(
            ProbeTable(WithNames(session, dates)), "Fixed ", Count(reply.rounds_size(), "round"),
            " with ", Count(dates.size(), "date"),
            reply.dropped_count() > 0 ? ", and dropped " + Count(reply.dropped_count(), "date") +
                                            " of the earlier plan.\n"
                                      : ".\n",
            reply.empty_reason() == v1::EMPTY_REASON_UNSPECIFIED
                ? ""
                : Describe(reply.empty_reason(), formats::kDatingKind) + "\n",
            dates.empty() ? ""
                          : "Next: matchprobe cards " + ShellWord(session.pool_id()) +
                                " --html cards.html --csv answers.csv\n");
      });
}

absl::Status Start(Session& session) {
  RETURN_IF_ERROR(session.arguments().CheckNotBoth(kAhead, kAlternative));
  if (session.arguments().Has(kAhead)) return Fix(session);
  auto request = session.NewWrite<v1::StartRoundRequest>();
  ASSIGN_OR_RETURN(const std::optional<int> max_probes, session.arguments().Integer(kMaxProbes, 1));
  if (max_probes) request.set_max_probes(*max_probes);
  request.set_around_pending(session.arguments().Has(kAroundPending));
  ASSIGN_OR_RETURN(const std::optional<int> alternative,
                   session.arguments().Integer(kAlternative, 1));
  request.set_alternative(alternative.value_or(0));
  ShowProgress("Planning");
  ASSIGN_OR_RETURN(const v1::StartRoundResponse reply, session.client().StartRound(request));
  if (reply.round().cut_short()) Notice("planning was cut short to answer within --timeout");
  const v1::StartRoundResponse named = WithNames(session, reply);
  NoticeUnserved(named.unserved(), reply.round().cut_short(), reply.probes());
  NoticeHeld(named.held_for_later());
  return session.Print(reply, [&] { return DescribeStart(session, named); });
}

absl::Status Show(Session& session) {
  ASSIGN_OR_RETURN(const auto reply, session.GetSheet());
  const v1::RoundSheet& sheet = reply.sheet();
  if (!sheet.has_round()) return Error(reason::kRoundNotFound, "the pool has had no round yet");
  NoticeUnserved(WithNames(session, sheet.round()).unserved(), sheet.round().cut_short(),
                 sheet.probes());
  v1::ListViewsResponse listed;
  if (sheet.round().has_view_count()) {
    auto request = session.NewRequest<v1::ListViewsRequest>();
    request.set_round(sheet.round().number());
    ASSIGN_OR_RETURN(listed, session.client().ListViews(request));
  }
  return session.Print(
      [&] {
        return JsonObject()
            .Set("round", sheet.round())
            .SetList("views", listed.views())
            .SetList("probes", sheet.probes())
            .SetList("sit_outs", sheet.sit_outs());
      },
      [&] {
        return Headline(sheet.round(), sheet.probes()) +
               ViewTable(WithNames(session, listed.views()), kMostViewersShown) +
               ProbeTable(WithNames(session, sheet.probes())) +
               DescribeSitOuts(WithNames(session, sheet.sit_outs()), /*most_named=*/SIZE_MAX,
                               KindOf(sheet.pool().settings()));
      });
}

absl::Status ListAll(Session& session) {
  ASSIGN_OR_RETURN(const auto reply,
                   session.client().ListRounds(session.NewRequest<v1::ListRoundsRequest>()));
  return session.Print(reply, [&] {
    const bool is_app = !reply.rounds().empty() && reply.rounds(0).has_view_count();
    TextTable table({"ROUND", "CHOSEN BY", is_app ? "MATCHES" : "PROBES",
                     is_app ? "VIEWS" : "PENDING", "EXPECTED WEIGHT"});
    for (const v1::Round& round : reply.rounds()) {
      table.Add(
          {std::to_string(round.number()),
           round.strategy().empty() && round.probe_count() > 0 ? "the operator" : round.strategy(),
           std::to_string(round.probe_count()),
           std::to_string(is_app ? round.view_count() : round.pending_count()),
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
               Parameters{&kPool, &kMaxProbes, &kAroundPending, &kAhead, &kAlternative} +
                   WriteOptions(),
               Start},
              {"replan", "Plan a dating pool's fixed rounds again, after guests have come or gone",
               "round replan spring 4",
               Parameters{&kPool, &kFirstRound, &kAhead, &kMaxProbes} + WriteOptions(), Fix},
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
