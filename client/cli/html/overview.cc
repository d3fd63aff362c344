#include "client/cli/html/overview.h"

#include <algorithm>
#include <numeric>

#include "client/cli/html/charts.h"
#include "client/cli/html/page.h"
#include "client/cli/html/round_drawing.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/output_file.h"
#include "client/cli/round_view.h"
#include "google/protobuf/util/field_mask_util.h"

namespace matchprobe::cli::html {
namespace {

double WeightWon(const v1::Probe& probe) {
  if (probe.has_attempt()) return probe.attempt().won_weight();
  if (!probe.has_exchange()) return probe.outcome() == v1::OUTCOME_SUCCESS ? probe.weight() : 0;
  double sum = 0;
  for (int i = 0; i < probe.exchange().transplant_count(); ++i)
    sum += probe.exchange().transplants(i).weight();
  return sum;
}

absl::StatusOr<std::vector<double>> WonAfterEachRound(const Session& session,
                                                      const v1::Pool& pool) {
  std::vector<double> won(pool.progress().round_count());
  if (won.empty()) return won;
  v1::ListProbesRequest request;
  request.set_parent(pool.name());
  ASSIGN_OR_RETURN(const auto reply, session.client().ListProbes(request));
  for (const v1::Probe& probe : reply.probes()) {
    if (probe.round() <= std::ssize(won)) won[probe.round() - 1] += WeightWon(probe);
  }
  std::partial_sum(won.begin(), won.end(), won.begin());
  return won;
}

// A large pool varies less, and takes longer.
absl::StatusOr<v1::Simulation> SimulateBriefly(const Session& session, const v1::Pool& pool,
                                               const v1::WhatIf& what_if) {
  v1::SimulateRequest request;
  request.set_name(pool.name());
  *request.mutable_what_if() = what_if;
  request.set_trials(std::clamp(200'000 / std::max(1, pool.progress().pair_count()), 5, 200));
  return SimulateWithProgress(session, request);
}

// Makes the pool again within this process, with its first contents. It gets its present settings
// or, if those contents cannot do with them, its first ones.
absl::StatusOr<v1::Simulation> SimulateFromCreation(Session& session, const v1::Pool& pool) {
  v1::WatchPoolRequest watch;
  watch.set_name(pool.name());
  v1::PoolCreated created;
  RETURN_IF_ERROR(session.client().WatchPool(watch, [&](const v1::Event& event) {
    created = event.pool_created();
    return false;
  }));
  RETURN_IF_ERROR(session.UseLocalServer());
  const auto create_with = [&](const v1::Settings& settings) {
    v1::CreatePoolRequest create;
    create.set_pool_id(pool.id());
    *create.mutable_settings() = settings;
    *create.mutable_contents() = created.contents();
    return session.client().CreatePool(std::move(create));
  };
  absl::StatusOr<v1::Pool> fresh = create_with(pool.settings());
  if (!fresh.ok()) fresh = create_with(created.settings());
  RETURN_IF_ERROR(fresh.status());
  return SimulateBriefly(session, *fresh, {});
}

absl::StatusOr<std::string> RoundSection(const Session& session, const v1::Pool& pool,
                                         Overview& overview) {
  ASSIGN_OR_RETURN(const Roster roster, Roster::Of(session, pool));
  if (const int latest = pool.progress().round_count(); overview.shows_latest_round && latest > 0) {
    ASSIGN_OR_RETURN(const RoundView view, LoadRound(session, pool, latest));
    return absl::StrCat("<h2>Round ", latest, "</h2>\n", DrawRound(view.probes, roster),
                        SitOutList(view.sit_outs, roster));
  }
  if (!overview.plan) {
    v1::PreviewPlanRequest request;
    request.set_name(pool.name());
    *request.mutable_what_if() = overview.subject.what_if;
    ShowProgress("Planning");
    ASSIGN_OR_RETURN(overview.plan, session.client().PreviewPlan(request));
  }
  const v1::Plan& plan = *overview.plan;
  return absl::StrCat(
      "<h2>", overview.subject.kind.has_rounds ? "The next round" : "The next buyer's first offer",
      ", by ", Text(plan.strategy()), "</h2>\n",
      plan.probes().empty() ? "<p>" + Describe(plan.empty_reason()) + "</p>\n"
                            : DrawRound(plan.probes(), roster),
      SitOutList(plan.sit_outs(), roster));
}

std::string Facts(const v1::Pool& pool, const v1::WhatIf& what_if) {
  v1::Settings settings = pool.settings();
  google::protobuf::util::FieldMaskUtil::MergeMessageTo(what_if.settings(), what_if.update_mask(),
                                                        {}, &settings);
  const v1::Progress& progress = pool.progress();
  std::string text =
      "<p class=\"note\">" + DescribeSize(progress) + ": " + Text(Describe(settings)) + "</p>\n";
  if (progress.probe_count() == 0) return text;
  const PoolKind& kind = KindOf(progress);
  const auto figure = [](const auto& value, const std::string& label) {
    return absl::StrCat("<div><b>", value, "</b>", label, "</div>");
  };
  return text + "<div class=\"figures\">" + figure(progress.match_count(), kind.matches) +
         figure(Rounded(progress.matched_weight()), "weight won") +
         (kind.has_rounds ? figure(progress.round_count(), "rounds") : "") +
         figure(progress.probe_count(), absl::StrCat(kind.probe, "s")) +
         figure(progress.pending_count(), "pending") + "</div>\n";
}

std::string Charts(const v1::Pool& pool, const v1::Simulation& simulation, bool is_from_creation,
                   const std::vector<double>& won) {
  std::string text = absl::StrCat(
      "<div class=\"charts\"><section><h2>The strategies against the bound</h2>\n",
      StrategyChart(simulation, is_from_creation ? std::optional(pool.progress().matched_weight())
                                                 : std::nullopt),
      "<p class=\"note\">The weight to be won ",
      is_from_creation ? "in the pool as it was created" : "from here on", ": means of ",
      Count(simulation.trials(), "simulated trial"),
      ", with two standard errors. No strategy can expect more than the bound, though luck may "
      "bring more.</p></section>\n");
  if (KindOf(pool.settings()).has_rounds) {
    text += "<section><h2>Progress by round</h2>\n" +
            ProgressChart(simulation, is_from_creation ? 0 : pool.progress().round_count(), won) +
            "</section>";
  }
  return text + "</div>\n";
}

}  // namespace

absl::Status WriteOverview(Session& session, Overview overview) {
  const std::optional<std::string> path = session.arguments().Find(kOverview);
  if (!path) return absl::OkStatus();
  const Subject& subject = overview.subject;
  ASSIGN_OR_RETURN(const v1::Pool pool, session.GetPool(subject.name));
  ASSIGN_OR_RETURN(const std::string round, RoundSection(session, pool, overview));
  ASSIGN_OR_RETURN(const std::vector<double> won, WonAfterEachRound(session, pool));
  if (!overview.simulation) {
    ASSIGN_OR_RETURN(overview.simulation, SimulateBriefly(session, pool, subject.what_if));
  }
  // With nothing left to win, there is more to learn from what could have been expected.
  const bool is_over = overview.shows_latest_round && pool.progress().probe_count() > 0 &&
                       overview.simulation->bounds().upper_bound() == 0;
  if (is_over) {
    ASSIGN_OR_RETURN(overview.simulation, SimulateFromCreation(session, pool));
  }
  return WritePage(
      *path, Page(subject.title, Facts(pool, subject.what_if) +
                                     Charts(pool, *overview.simulation, is_over, won) + round));
}

}  // namespace matchprobe::cli::html
