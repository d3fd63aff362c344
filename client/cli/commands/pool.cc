#include "client/cli/names.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_exchange.h"
#include "client/cli/output/describe_market.h"
#include "client/cli/output/report_page.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kNoBounds =
    Flag("--no-bounds", "Skip the upper bounds, which take as long to compute as a plan");

std::string FirstStep(const v1::Pool& pool) {
  const std::string id = ShellWord(pool.id());
  return pool.settings().has_market() ? "buyer arrive " + id + " TYPE" : "round start " + id;
}

absl::Status Create(Session& session) {
  auto request = session.NewWrite<v1::CreatePoolRequest>();
  request.set_pool_id(session.pool_id());
  ASSIGN_OR_RETURN(const v1::Pool pool,
                   CreateFromFile(session, session.arguments().Get(kPoolFile), request));
  NoticeSources(pool.progress().exchange().probability_sources());
  NoticeRoughSolution(pool.progress().market());
  return session.Print(pool, [&] {
    return absl::StrCat("Created ", Printable(pool.id()), " with ", DescribeSize(pool.progress()),
                        ": ", Describe(pool.settings()), ".\nNext: matchprobe ", FirstStep(pool),
                        "\n");
  });
}

std::string DescribeIssued(const v1::Progress& progress) {
  const v1::DatingProgress& dating = progress.dating();
  if (dating.has_app()) {
    return absl::StrCat(Count(dating.app().view_count(), "view"), " (",
                        dating.app().lapsed_view_count(), " lapsed) and ",
                        Count(dating.answer_count(), "answer"));
  }
  return Count(progress.has_dating() ? dating.date_count() : progress.probe_count(),
               KindOf(progress).probe);
}

std::string DescribePool(const v1::GetPoolResponse& found, const List<v1::Probe>& matches) {
  const v1::Pool& pool = found.pool();
  const v1::Progress& progress = pool.progress();
  const PoolKind& kind = KindOf(pool.settings());
  TextTable facts;
  facts.Add({"Pool", absl::StrCat(pool.id(), ", at revision ", pool.revision())});
  facts.Add({"Holds", DescribeSize(progress)});
  facts.Add({"Settings", Describe(pool.settings())});
  facts.Add({"Played", (kind.has_rounds ? Count(progress.round_count(), "round")
                                        : DescribeArrivals(progress.market())) +
                           " with " + DescribeIssued(progress)});
  if (progress.has_exchange()) {
    const v1::ExchangeProgress& own = progress.exchange();
    facts.Add({"Crossmatches",
               absl::StrCat(own.passed_count(), " passed and ", own.failed_count(), " failed")});
    facts.Add({"Probabilities", Describe(own.probability_sources())});
  }
  facts.Add({"Won", Describe(progress)});
  if (kind.has_guests) facts.Add({"Their weight", Rounded(progress.matched_weight())});
  if (found.has_bounds()) AddBounds(found.bounds(), facts);
  if ((progress.round_count() > 0 && !kind.has_guests) || !kind.has_rounds) {
    facts.Add({"Proven ratio", DescribeRatio(pool.guarantee(), kind)});
  }
  return facts.ToString() + (matches.empty() ? "" : "\n" + ProbeTable(matches));
}

absl::Status Show(Session& session) {
  auto request = session.NewRequest<v1::GetPoolRequest>();
  request.set_with_bounds(!session.arguments().Has(kNoBounds));
  ShowProgress("Proving the bounds");
  ASSIGN_OR_RETURN(const v1::GetPoolResponse found, session.client().GetPool(request));
  ASSIGN_OR_RETURN(const List<v1::Probe> matches, session.ListMatches(found.pool()));
  NoticeRoughSolution(found.pool().progress().market());
  const Subject subject{session.pool_name(), KindOf(found.pool().settings()), session.pool_id()};
  if (session.arguments().Has(kHtmlReport))
    RETURN_IF_ERROR(WriteReport(session, subject, {}).status());
  return session.Print(
      [&] {
        JsonObject json(found.pool());
        if (const v1::Progress& progress = found.pool().progress(); progress.has_exchange())
          json.Merge(progress.exchange());
        return json.MergeIf(found.has_bounds(), found.bounds()).SetList("matches", matches);
      },
      [&] { return DescribePool(found, WithNames(session, matches)); });
}

std::string KindName(const v1::Settings& settings) {
  const auto* const field = v1::Settings::descriptor()->FindFieldByNumber(settings.kind_case());
  return field == nullptr ? "" : field->name();
}

absl::Status ListAll(Session& session) {
  ASSIGN_OR_RETURN(const v1::ListPoolsResponse reply, session.client().ListPools({}));
  return session.Print(reply, [&] {
    TextTable table({"POOL", "KIND", "STRATEGY", "PARTICIPANTS", "PAIRS", "ITEMS", "ROUNDS",
                     "PENDING", "MATCHES"});
    for (const v1::Pool& pool : reply.pools()) {
      if (pool.damaged()) {
        table.Add({pool.id(), "(damaged)", "", "", "", "", "", "", ""});
        continue;
      }
      const v1::Progress& progress = pool.progress();
      const PoolKind& kind = KindOf(pool.settings());
      const auto cell = [](bool applies, int64_t count) {
        return applies ? std::to_string(count) : "";
      };
      table.Add(
          {pool.id(), KindName(pool.settings()), pool.settings().strategy(),
           cell(kind.has_participants, progress.participant_count()),
           cell(kind.has_participants,
                kind.has_guests ? progress.dating().possible_pair_count() : progress.pair_count()),
           cell(!kind.has_participants,
                progress.market().item_count() + progress.packing().item_count()),
           cell(kind.has_rounds, progress.round_count()), std::to_string(progress.pending_count()),
           std::to_string(progress.match_count())});
    }
    return table.DropEmptyColumns().ToString();
  });
}

absl::Status Update(Session& session) {
  ASSIGN_OR_RETURN(const SettingChanges changes, ReadSettings(session, session.arguments()));
  if (changes.mask.paths().empty()) return Error(kWrongUsage, "give a setting to change");
  auto request = session.NewWrite<v1::UpdatePoolRequest>();
  *request.mutable_settings() = changes.settings;
  *request.mutable_update_mask() = changes.mask;
  ASSIGN_OR_RETURN(const v1::UpdatePoolResponse reply, session.client().UpdatePool(request));
  return session.Print(reply.pool(),
                       [&] { return "Now " + Describe(reply.pool().settings()) + ".\n"; });
}

absl::Status Delete(Session& session) {
  ASSIGN_OR_RETURN(const v1::DeletePoolResponse reply,
                   session.client().DeletePool(session.NewWrite<v1::DeletePoolRequest>()));
  return session.Print([&] { return JsonObject(reply).Set("deleted", session.pool_id()); },
                       [&] { return "Deleted " + Printable(session.pool_id()) + ".\n"; });
}

}  // namespace

Command PoolCommand() {
  return {
      .name = "pool",
      .summary = "Create, inspect, change and delete pools",
      .example = "pool show evening",
      .subcommands = {
          {"create", "Create a pool from a file", "pool create spring guests.csv --rounds 8",
           Parameters{&kPool, &kPoolFile, &kStrategy} + PoolOptions() + CreateOptions(), Create},
          {"show",
           "Show a pool's matches, and the most that any strategy can still expect",
           "pool show evening",
           {&kPool, &kNoBounds, &kHtmlReport},
           Show},
          {"list", "List the server's pools", "pool list", {}, ListAll},
          {"update", "Change a pool's settings", "pool update evening --rounds 5 --per-round none",
           Parameters{&kPool, &kStrategy} + SettingOptions() + WriteOptions(), Update},
          {"delete", "Erase a pool and its history for good", "pool delete evening",
           Parameters{&kPool} + WriteOptions(), Delete},
          SyncCommand(),
          ExportCommand(),
          BoardCommand(),
          LearningCommand(),
          HistoryCommand(),
          WatchCommand(),
      }};
}

}  // namespace matchprobe::cli
