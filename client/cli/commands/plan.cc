#include "client/cli/names.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_dating.h"
#include "client/cli/output/describe_exchange.h"
#include "client/cli/output/describe_market.h"
#include "client/cli/output/report_page.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kAlternatives =
    Option("--alternatives", "N", "In an exchange: also show this many next-best rounds");

std::string DescribeRound(const std::string& title, const v1::Plan& plan, const PoolKind& kind) {
  return absl::StrCat(title, ": ", Count(plan.probes_size(), kind.probe), ", ",
                      DescribeProspects(plan.probes()), "expected weight ",
                      Rounded(plan.expected_weight()), "\n", ProbeTable(plan.probes()));
}

std::string DescribePlan(const v1::Plan& plan, const PoolKind& kind) {
  TextTable facts;
  facts.Add({"Strategy", plan.strategy()});
  if (!kind.has_guests) facts.Add({"Proven ratio", DescribeRatio(plan.guarantee(), kind)});
  facts.Add({"Won so far", Rounded(plan.matched_weight())});
  AddBounds(plan.bounds(), facts);
  std::string text = facts.ToString() + "\n";
  if (!kind.has_rounds) return text + DescribeVisits(plan);
  if (plan.empty_reason() != v1::EMPTY_REASON_UNSPECIFIED)
    return text + Describe(plan.empty_reason(), kind) + "\n";

  constexpr size_t kMostNamed = 12;
  constexpr int kMostViewersShown = 30;
  if (plan.probes().empty()) {
    return absl::StrCat(text, "Next round: ", Count(plan.views_size(), "view"), "\n",
                        ViewTable(plan.views(), kMostViewersShown),
                        DescribeSitOuts(plan.sit_outs(), kMostNamed, kind));
  }
  absl::StrAppend(&text, DescribeRound("Next round", plan, kind),
                  DescribeSitOuts(plan.sit_outs(), kMostNamed, kind), DescribeProof(plan));
  for (int i = 0; i < plan.alternatives_size(); ++i) {
    absl::StrAppend(&text, "\n",
                    DescribeRound(absl::StrCat("Alternative ", i + 1), plan.alternatives(i), kind),
                    DescribeProof(plan.alternatives(i)));
  }
  if (!plan.alternatives().empty())
    text += "\nTo issue one from a pool: matchprobe round start NAME --alternative N\n";
  if (plan.schedule_size() > plan.probes_size()) {
    absl::StrAppend(&text, "\nThe whole schedule; a probe is skipped if ",
                    kind.has_participants ? "either has matched or has no patience left"
                                          : "anything that it might use is used up",
                    ":\n", ProbeTable(plan.schedule()));
  }
  return text;
}

absl::StatusOr<v1::Plan> FetchPlan(const Session& session, const Subject& subject,
                                   std::optional<int> max_probes) {
  ShowProgress("Planning");
  RETURN_IF_ERROR(session.arguments().CheckNotBoth(kAlternatives, kHtmlReport));
  if (session.arguments().Has(kHtmlReport)) {
    v1::GetPoolReportRequest request;
    request.set_next_round(true);
    if (max_probes) request.set_max_probes(*max_probes);
    ASSIGN_OR_RETURN(const v1::PoolReport report, WriteReport(session, subject, request));
    return report.plan();
  }
  v1::PreviewPlanRequest request;
  request.set_name(subject.name);
  *request.mutable_what_if() = subject.what_if;
  if (max_probes) request.set_max_probes(*max_probes);
  ASSIGN_OR_RETURN(const std::optional<int> alternatives,
                   session.arguments().Integer(kAlternatives, 0));
  request.set_alternatives(alternatives.value_or(0));
  return session.client().PreviewPlan(request);
}

absl::Status Plan(Session& session) {
  ASSIGN_OR_RETURN(const std::optional<int> max_probes, session.arguments().Integer(kMaxProbes, 1));
  ASSIGN_OR_RETURN(const Subject subject, OpenSubject(session));
  if (!subject.kind.has_rounds) {
    RETURN_IF_ERROR(RefuseOptions(session.arguments(), {&kMaxProbes}, subject.kind));
  }
  ASSIGN_OR_RETURN(const v1::Plan plan, FetchPlan(session, subject, max_probes));
  if (plan.cut_short()) Notice("planning was cut short to answer within --timeout");
  NoticeSources(plan.probability_sources());
  const v1::Plan named = WithNames(session, plan, subject.name);
  NoticeUnserved(named.unserved(), plan.cut_short(), plan.probes());
  NoticeHeld(named.held_for_later());
  return session.Print(plan, [&] { return DescribePlan(named, subject.kind); });
}

}  // namespace

Command PlanCommand() {
  return {"plan",
          "Preview the next round, and the most that any strategy can expect. With a FILE, it "
          "needs no server",
          "plan pairs.csv --patience 3 --rounds 4",
          SubjectOptions() + Parameters{&kStrategy, &kMaxProbes, &kAlternatives, &kHtmlReport},
          Plan};
}

}  // namespace matchprobe::cli
