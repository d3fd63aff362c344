#include "client/cli/output/describe_exchange.h"

#include "absl/strings/str_join.h"
#include "client/cli/session.h"

namespace matchprobe::cli {
namespace {

std::string DescribeCrossmatch(const v1::Transplant& transplant, bool is_awaited) {
  if (transplant.outcome() == v1::OUTCOME_FAILURE) return "failed";
  if (transplant.outcome() != v1::OUTCOME_SUCCESS) return is_awaited ? "needed" : "no result";
  return transplant.needs_crossmatch() ? "passed" : "passed before";
}

}  // namespace

std::string Describe(const v1::ProbabilitySources& sources) {
  const int total = sources.setting() + sources.own() + sources.cpra();
  std::vector<std::string> parts;
  for (const auto& [count, source] : {std::pair{sources.setting(), "--success"},
                                      {sources.own(), "the arcs' own values"},
                                      {sources.cpra(), "the cPRA table"}}) {
    if (count == 0) continue;
    parts.push_back(
        absl::StrCat("from ", source, count < total ? " for " + Count(count, "arc") : ""));
  }
  return absl::StrJoin(parts, ", and ");
}

std::string Describe(const v1::Optimality& optimality) {
  if (optimality.proven()) return "Proven optimal for this round, by the strategy's measure.\n";
  return absl::StrCat("Not proven optimal: by the strategy's measure it is worth ",
                      Rounded(optimality.objective()), ", and the bound for this one round is ",
                      Rounded(optimality.round_bound()), " (a gap of ",
                      Rounded(100 * optimality.gap()), "%).\n");
}

std::string Describe(const v1::Exchange& exchange) {
  const auto name = [](std::string* text, const v1::Transplant& transplant) {
    absl::StrAppend(text, transplant.donor(), " to ", transplant.recipient());
  };
  return Printable(Word(exchange.shape()) + ": " +
                   absl::StrJoin(exchange.transplants(), ", ", name));
}

std::string ExchangeTable(const List<v1::Probe>& probes) {
  ProbeRows rows(probes, {"SHAPE", "DONOR", "RECIPIENT", "PROBABILITY", "WEIGHT", "CROSSMATCH"});
  for (const v1::Probe& probe : probes) {
    const v1::Exchange& exchange = probe.exchange();
    const bool is_awaited = probe.id().empty() || probe.outcome() == v1::OUTCOME_PENDING;
    const auto add_end = [&] {
      rows.Continue({"", absl::StrJoin(exchange.end_donors(), " or "),
                     exchange.chain_end() == v1::CHAIN_END_BRIDGE ? "(bridge)" : "(waiting list)"});
    };
    const int reach = is_awaited ? exchange.transplants_size() : exchange.transplant_count();
    for (int i = 0; i < exchange.transplants_size(); ++i) {
      const v1::Transplant& transplant = exchange.transplants(i);
      const bool is_lost = i >= reach && probe.outcome() == v1::OUTCOME_PARTIAL;
      TextTable::Row row = {i == 0    ? Word(exchange.shape())
                            : is_lost ? "(lost)"
                                      : "",
                            transplant.donor(),
                            transplant.recipient(),
                            Rounded(transplant.probability()),
                            Rounded(transplant.weight()),
                            DescribeCrossmatch(transplant, is_awaited)};
      if (i == 0) {
        rows.Add(probe, std::move(row));
      } else {
        rows.Continue(std::move(row));
      }
      if (i + 1 == reach && !exchange.end_donors().empty()) add_end();
    }
  }
  return rows.ToString();
}

void NoticeSources(const v1::ProbabilitySources& sources) {
  if (const std::string text = Describe(sources); !text.empty())
    Notice("probabilities are " + text);
}

void NoticeUnserved(const List<std::string>& ids, bool cut_short, const List<v1::Probe>& round) {
  if (ids.empty()) return;
  if (!round.empty() && !round[0].has_exchange()) {
    return Notice("there are too few tables or partners to keep to --max-sit-outs; left out: " +
                  absl::StrJoin(ids, ", "));
  }
  Notice(absl::StrCat(cut_short ? "time ran out before every required recipient had an exchange"
                                : "not every required recipient can be offered an exchange",
                      "; left out: ", absl::StrJoin(ids, ", ")));
}

}  // namespace matchprobe::cli
