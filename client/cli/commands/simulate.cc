
#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "client/cli/names.h"
#include "client/cli/options/timeline_options.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_exchange.h"
#include "client/cli/output/report_page.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kStrategies = RepeatedOption(
    "--strategy", "A,B,...", "The strategies to compare. Default: the pool's own, and baselines");
constexpr Parameter kTrials =
    Option("--trials", "N", "How many times to play the pool. Default: 200, or 20 with --periods");
constexpr Parameter kTruth =
    Option("--truth", "FILE",
           "Replay real outcomes in place of random ones. Give a table as for 'report', or a "
           "kidney pool in JSON that has failing_transplants");
constexpr Parameter kChances = Flag("--chances", "Also show each participant's chance of a match");

std::string ChanceTable(const v1::Simulation& simulation) {
  TextTable::Row headings = {"CHANCE OF A MATCH"};
  for (const v1::StrategyResult& result : simulation.results())
    headings.push_back(result.strategy());
  TextTable table(headings);
  for (const v1::MatchChance& entry : simulation.match_chances()) {
    TextTable::Row row = {entry.participant_id()};
    for (const double chance : entry.chances()) row.push_back(Percent(chance));
    table.Add(std::move(row));
  }
  return table.ToString();
}

std::string DescribeSimulation(const v1::Simulation& simulation, const PoolKind& kind,
                               const Arguments& arguments) {
  if (simulation.has_timeline()) return DescribePolicies(simulation);
  TextTable facts;
  facts.Add(
      {"Trials",
       std::to_string(simulation.trials()) +
           (arguments.Has(kTruth) ? ", against real outcomes, which the bounds do not bind" : "")});
  facts.Add({"Won so far", Rounded(simulation.matched_weight())});
  AddBounds(simulation.bounds(), facts);
  TextTable results({"STRATEGY", "MEAN WEIGHT", "STD ERROR", "OF BOUND",
                     absl::AsciiStrToUpper(kind.matches), "CROSSMATCHES", "GUESTS MATCHED",
                     absl::AsciiStrToUpper(kind.probe) + "S", "ROUNDS", "PROVEN RATIO"});
  const auto tenths = [](double value) { return absl::StrFormat("%.1f", value); };
  for (const v1::StrategyResult& result : simulation.results()) {
    results.Add({result.strategy(), Rounded(result.mean()), Rounded(result.standard_error()),
                 Percent(result.share_of_bound()), tenths(result.mean_matches()),
                 result.mean_crossmatches() > 0 ? tenths(result.mean_crossmatches()) : "",
                 kind.has_guests ? tenths(result.mean_matched_participants()) : "",
                 tenths(result.mean_probes()), kind.has_rounds ? tenths(result.mean_rounds()) : "",
                 kind.has_guests ? "" : DescribeRatio(result.guarantee(), kind)});
  }
  return facts.ToString() + "\n" + results.DropEmptyColumns().ToString() +
         (arguments.Has(kChances) ? "\n" + ChanceTable(simulation) : "");
}

absl::StatusOr<v1::SimulateRequest> ReadRequest(const Arguments& arguments) {
  v1::SimulateRequest request;
  request.set_with_fairness_cost(true);
  ASSIGN_OR_RETURN(const std::optional<int> trials, arguments.Integer(kTrials, 1));
  if (trials) request.set_trials(*trials);
  ASSIGN_OR_RETURN(const std::vector<std::string> lists, arguments.Texts(kStrategies));
  for (const std::string& list : lists) {
    for (const absl::string_view name :
         absl::StrSplit(list, absl::ByAnyChar(", "), absl::SkipEmpty())) {
      request.add_strategies(std::string(name));
    }
  }
  return request;
}

absl::Status SetSubject(Session& session, const Subject& subject, v1::SimulateRequest& request) {
  const Arguments& arguments = session.arguments();
  if (!subject.kind.has_participants) {
    RETURN_IF_ERROR(RefuseOptions(arguments, {&kTruth, &kChances}, subject.kind));
  }
  request.set_name(subject.name);
  *request.mutable_what_if() = subject.what_if;
  if (const std::optional<std::string> path = arguments.Find(kTruth)) {
    ASSIGN_OR_RETURN(*request.mutable_truth(),
                     session.files().Truth(*path, subject.kind.has_guests));
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::Simulation> Fetch(const Session& session, const Subject& subject,
                                     const v1::SimulateRequest& request) {
  if (!session.arguments().Has(kHtmlReport)) return session.client().Simulate(request, ShowTrials);
  v1::GetPoolReportRequest with_page;
  with_page.set_next_round(true);
  *with_page.mutable_simulation() = request;
  ASSIGN_OR_RETURN(const v1::PoolReport report, WriteReport(session, subject, with_page));
  return report.simulation();
}

std::string DescribeFairness(const v1::Simulation& fair) {
  if (fair.results_without_fairness().empty()) return "";
  TextTable table({"STRATEGY", "WITHOUT FAIRNESS", "FAIRNESS COSTS", "TIMES OVER THE LIMIT"});
  for (int i = 0; i < fair.results_size(); ++i) {
    const double without = fair.results_without_fairness(i).mean();
    const double cost = without - fair.results(i).mean();
    table.Add({fair.results(i).strategy(), Rounded(without),
               Rounded(cost) + " (" + Percent(without > 0 ? cost / without : 0) + ")",
               absl::StrFormat("%.2f", fair.results(i).mean_unserved())});
  }
  return "\n" + table.ToString();
}

absl::Status Simulate(Session& session) {
  ASSIGN_OR_RETURN(v1::SimulateRequest request, ReadRequest(session.arguments()));
  RETURN_IF_ERROR(ReadTimeline(session, request));
  ASSIGN_OR_RETURN(const Subject subject, OpenSubject(session));
  RETURN_IF_ERROR(SetSubject(session, subject, request));
  ASSIGN_OR_RETURN(const v1::Simulation simulation, Fetch(session, subject, request));
  NoticeSources(simulation.probability_sources());
  if (simulation.cut_short())
    Notice("--timeout left time for only " + Count(simulation.trials(), "trial"));
  return session.Print(simulation, [&] {
    return DescribeSimulation(WithNames(session, simulation, subject.name), subject.kind,
                              session.arguments()) +
           DescribeFairness(simulation);
  });
}

}  // namespace

Command SimulateCommand() {
  return {"simulate",
          "Play a pool many times to compare strategies or limits. With a FILE, it needs no server",
          "simulate pairs.csv --patience 3 --rounds 4 --strategy lookahead,max-weight",
          SubjectOptions() + Parameters{&kStrategies, &kTrials, &kTruth, &kChances, &kHtmlReport} +
              TimelineOptions(),
          Simulate};
}

}  // namespace matchprobe::cli
