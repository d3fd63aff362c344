#include "client/cli/describe.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"

namespace matchprobe::cli {
namespace {

std::string DescribeOutcome(const v1::Probe& probe) {
  if (probe.absent().empty()) return Word(probe.outcome());
  return Word(probe.outcome()) + " of " + absl::StrJoin(probe.absent(), " and ");
}

}  // namespace

std::string Word(const google::protobuf::EnumDescriptor& type, int value) {
  return absl::StrReplaceAll(EnumWord(type, value), {{"_", "-"}});
}

absl::StatusOr<int> ReadWord(const Arguments& arguments, const Parameter& option,
                             const google::protobuf::EnumDescriptor& type) {
  if (!arguments.Has(option)) return 0;
  const std::string given = absl::StrReplaceAll(arguments.Get(option), {{"_", "-"}});
  std::vector<std::string> words;
  for (int i = 1; i < type.value_count(); ++i) {
    const int value = type.value(i)->number();
    if (words.emplace_back(Word(type, value)) == given) return value;
  }
  return Error(kWrongUsage, option.name, " takes one of ", absl::StrJoin(words, ", "), ", not ",
               Quote(given));
}

std::string Describe(const v1::Settings& settings) {
  std::vector<std::string> parts = {
      Printable(settings.strategy()),
      settings.has_default_patience() ? absl::StrCat("patience ", settings.default_patience())
                                      : "no default patience",
      settings.has_max_rounds() ? Count(settings.max_rounds(), "round") : "no limit on rounds"};
  if (settings.has_max_probes_per_round()) {
    parts.push_back(Count(settings.max_probes_per_round(), "probe") + " a round");
  }
  if (settings.has_alpha()) parts.push_back("alpha " + Rounded(settings.alpha()));
  if (settings.continue_after_schedule()) parts.emplace_back("goes on after a schedule");
  parts.push_back(absl::StrCat("seed ", settings.seed()));
  return absl::StrJoin(parts, ", ");
}

std::string Describe(const v1::Progress& progress) {
  return absl::StrCat(Count(progress.match_count(), "match", "matches"), " of weight ",
                      Rounded(progress.matched_weight()), ", ",
                      Count(progress.pending_count(), "probe"), " pending");
}

std::string Describe(v1::EmptyReason reason) {
  switch (reason) {
    case v1::EMPTY_REASON_NO_CANDIDATES:
      return "Nothing to probe: no pair is left that is open and worth a probe.";
    case v1::EMPTY_REASON_ROUND_LIMIT:
      return "Nothing to probe: all the rounds are used.";
    case v1::EMPTY_REASON_SCHEDULE_SPENT:
      return "Nothing to probe: the schedule is spent. A pool with --continue would go on.";
    case v1::EMPTY_REASON_AWAITING_OUTCOMES:
      return "Nothing to probe until pending probes have their outcomes.";
    case v1::EMPTY_REASON_PAUSED:
      return "Nothing to probe until someone who is paused resumes.";
    default:
      return "Nothing to probe.";
  }
}

std::string Describe(const v1::Probe& probe) {
  return Printable(absl::StrCat("Probe ", probe.id(), " (",
                                absl::StrJoin(probe.participants(), " and "),
                                "): ", DescribeOutcome(probe)));
}

std::string DescribeVerdict(const v1::Probe& probe, const v1::Progress& progress) {
  return Describe(probe) + ". The pool has " + Describe(progress) + ".\n";
}

std::string DescribeEdit(bool changed, const std::string& done) {
  return changed ? done + ".\n" : "Nothing changed: the pool was like that already.\n";
}

std::string DescribeRatio(const v1::Guarantee& guarantee) {
  if (guarantee.ratio() == 0) return "none";
  // Rounded up, since a smaller ratio is a stronger claim.
  const std::string ratio = Rounded(std::ceil(guarantee.ratio() * 100 - 1e-9) / 100);
  return guarantee.since_round() > 1 ? absl::StrCat(ratio, " from round ", guarantee.since_round())
                                     : ratio;
}

void AddBounds(const v1::Bounds& bounds, TextTable& facts) {
  facts.Add({"Upper bound",
             Rounded(bounds.upper_bound()) + " (no strategy can expect to win more from here on)"});
  facts.Add({"LP bound", Rounded(bounds.lp_bound())});
  if (bounds.cut_short()) facts.Add({"", "More time than --timeout gave would lower the bounds."});
}

std::string ProbeTable(const List<v1::Probe>& probes) {
  if (probes.empty()) return "";
  const bool are_issued = !probes[0].id().empty();
  const bool spans_rounds = probes[0].round() != probes.rbegin()->round();
  const bool any_ended =
      are_issued && std::any_of(probes.begin(), probes.end(), [](const auto& probe) {
        return probe.outcome() != v1::OUTCOME_PENDING;
      });
  TextTable table;
  const auto add = [&](TextTable::Row row) {
    if (!any_ended) row.pop_back();
    if (!spans_rounds) row.erase(row.begin() + 1);
    if (!are_issued) row.erase(row.begin());
    table.Add(std::move(row));
  };
  add({"PROBE", "ROUND", "A", "B", "PROBABILITY", "WEIGHT", "OUTCOME"});
  for (const v1::Probe& probe : probes) {
    const auto& members = probe.participants();
    add({probe.id(), std::to_string(probe.round()), members.empty() ? "" : members[0],
         members.empty() ? "" : absl::StrJoin(members.begin() + 1, members.end(), ", "),
         Rounded(probe.probability()), Rounded(probe.weight()), DescribeOutcome(probe)});
  }
  return table.ToString();
}

std::string DescribeSitOuts(const List<v1::SitOut>& sit_outs, size_t most_named) {
  std::map<v1::SitOutReason, std::vector<std::string>> groups;
  for (const v1::SitOut& sit_out : sit_outs) {
    groups[sit_out.reason()].push_back(Printable(sit_out.participant_id()));
  }
  std::string text;
  for (auto& [reason, ids] : groups) {
    const size_t count = ids.size();
    ids.resize(std::min(count, most_named));
    absl::StrAppend(&text, "Sitting out (", Word(reason), "): ", absl::StrJoin(ids, ", "),
                    count > most_named ? absl::StrCat(" and ", count - most_named, " more") : "",
                    "\n");
  }
  return text;
}

}  // namespace matchprobe::cli
