#include "client/cli/html/overview.h"
#include "client/cli/names.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_exchange.h"
#include "client/cli/output/describe_market.h"

namespace matchprobe::cli {
namespace {

std::string DescribePlan(const v1::Plan& plan, const PoolKind& kind) {
  TextTable facts;
  facts.Add({"Strategy", plan.strategy()});
  facts.Add({"Proven ratio", DescribeRatio(plan.guarantee(), kind)});
  facts.Add({"Won so far", Rounded(plan.matched_weight())});
  AddBounds(plan.bounds(), facts);
  std::string text = facts.ToString() + "\n";
  if (!kind.has_rounds) return text + DescribeVisits(plan);
  if (plan.probes().empty()) return text + Describe(plan.empty_reason()) + "\n";

  constexpr size_t kMostNamed = 12;
  absl::StrAppend(&text, "Next round: ", Count(plan.probes_size(), "probe"), ", expected weight ",
                  Rounded(plan.expected_weight()), "\n", ProbeTable(plan.probes()),
                  DescribeSitOuts(plan.sit_outs(), kMostNamed));
  if (plan.has_optimality()) text += Describe(plan.optimality());
  if (plan.schedule_size() > plan.probes_size()) {
    absl::StrAppend(&text, "\nThe whole schedule; a probe is skipped if ",
                    kind.has_participants ? "either has matched or has no patience left"
                                          : "anything that it might use is used up",
                    ":\n", ProbeTable(plan.schedule()));
  }
  return text;
}

absl::Status Plan(Session& session) {
  v1::PreviewPlanRequest request;
  ASSIGN_OR_RETURN(const std::optional<int> max_probes, session.arguments().Integer(kMaxProbes, 1));
  if (max_probes) request.set_max_probes(*max_probes);
  ASSIGN_OR_RETURN(const Subject subject, OpenSubject(session));
  if (!subject.kind.has_rounds) {
    RETURN_IF_ERROR(RefuseOptions(session.arguments(), {&kMaxProbes}, subject.kind));
  }
  request.set_name(subject.name);
  *request.mutable_what_if() = subject.what_if;
  ShowProgress("Planning");
  ASSIGN_OR_RETURN(const v1::Plan plan, session.client().PreviewPlan(request));
  if (plan.cut_short()) Notice("planning was cut short to answer within --timeout");
  NoticeSources(plan.probability_sources());
  const v1::Plan named = WithNames(session, plan, subject.name);
  NoticeUnserved(named.unserved(), plan.cut_short(), plan.probes());
  RETURN_IF_ERROR(html::WriteOverview(session, {subject, plan}));
  return session.Print(plan, [&] { return DescribePlan(named, subject.kind); });
}

}  // namespace

Command PlanCommand() {
  return {"plan", "Show what comes next and the bounds, and change nothing; a FILE needs no server",
          "plan pairs.csv --patience 3 --rounds 4",
          SubjectOptions() + Parameters{&kStrategy, &kMaxProbes, &html::kOverview}, Plan};
}

}  // namespace matchprobe::cli
