#include "client/cli/output/describe.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/time/time.h"
#include "client/cli/names.h"
#include "client/cli/output/describe_exchange.h"
#include "client/cli/output/describe_market.h"
#include "client/cli/output/describe_packing.h"
#include "proto/names.h"

namespace matchprobe::cli {
namespace {

std::string DescribeSubject(const v1::Probe& probe) {
  if (probe.has_exchange()) return Describe(probe.exchange());
  if (probe.has_offer()) return Describe(probe.offer());
  if (probe.has_attempt()) return probe.attempt().item();
  return absl::StrJoin(probe.participants(), " and ");
}

}  // namespace

std::string DescribeOutcome(const v1::Probe& probe) {
  if (probe.outcome() == v1::OUTCOME_PARTIAL) {
    return absl::StrCat("partial, ", probe.exchange().transplant_count(), " of ",
                        probe.exchange().transplants_size());
  }
  if (probe.has_offer()) return OfferWord(probe.outcome());
  if (!probe.attempt().item_outcome().empty()) return DescribeEnding(probe.attempt());
  if (probe.absent().empty()) return Word(probe.outcome());
  return Word(probe.outcome()) + " of " + absl::StrJoin(probe.absent(), " and ");
}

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
  std::vector<std::string> parts = {Printable(settings.strategy()),
                                    settings.has_default_patience()
                                        ? absl::StrCat("patience ", settings.default_patience())
                                        : "no default patience"};
  if (KindOf(settings).has_rounds) {
    parts.push_back(settings.has_max_rounds() ? Count(settings.max_rounds(), "round")
                                              : "no limit on rounds");
  }
  if (settings.has_max_probes_per_round()) {
    parts.push_back(Count(settings.max_probes_per_round(), "probe") + " a round");
  }
  if (settings.has_exchange()) parts.push_back(Describe(settings.exchange()));
  if (settings.has_market()) parts.push_back(Describe(settings.market()));
  if (settings.pairing().has_lp_gap())
    parts.push_back(absl::StrCat("LP gap ", settings.pairing().lp_gap()));
  if (settings.pairing().has_max_sit_outs()) {
    parts.push_back("at most " + Count(settings.pairing().max_sit_outs(), "round") +
                    " running sat out");
  }
  if (settings.has_alpha()) parts.push_back("alpha " + Rounded(settings.alpha()));
  if (settings.continue_after_schedule()) parts.emplace_back("goes on after a schedule");
  parts.push_back(absl::StrCat("seed ", settings.seed()));
  return absl::StrJoin(parts, ", ");
}

std::string Describe(const v1::Progress& progress) {
  const PoolKind& kind = KindOf(progress);
  return absl::StrCat(Count(progress.match_count(), kind.match, kind.matches), " of weight ",
                      Rounded(progress.matched_weight()), ", ",
                      Count(progress.pending_count(), kind.probe), " pending");
}

std::string Describe(const google::protobuf::Timestamp& time) {
  return absl::FormatTime("%Y-%m-%d %H:%M:%SZ", absl::FromUnixSeconds(time.seconds()),
                          absl::UTCTimeZone());
}

std::string DescribeSize(const v1::Progress& progress) {
  if (progress.has_exchange()) {
    return absl::StrCat(Count(progress.participant_count(), "recipient"), ", ",
                        Count(progress.exchange().donor_count(), "donor"), " (",
                        progress.exchange().non_directed_count(), " non-directed) and ",
                        Count(progress.pair_count(), "arc"));
  }
  if (progress.has_market()) {
    return absl::StrCat(Count(progress.market().item_count(), "item"), ", ",
                        Count(progress.market().buyer_type_count(), "buyer type"), " and ",
                        Count(progress.pair_count(), "interest"));
  }
  if (progress.has_packing()) {
    return Count(progress.packing().item_count(), "item") + " and " +
           Count(progress.packing().resource_count(), "resource");
  }
  return Count(progress.participant_count(), "participant") + " and " +
         Count(progress.pair_count(), "pair");
}

std::string Describe(v1::EmptyReason reason) {
  switch (reason) {
    case v1::EMPTY_REASON_NO_CANDIDATES:
      return "Nothing to probe: nothing is left that is open and worth a probe.";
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

const char* Describe(v1::SitOutReason reason) {
  switch (reason) {
    case v1::SIT_OUT_REASON_NO_CANDIDATE:
      return "no candidate is left for this round";
    case v1::SIT_OUT_REASON_HELD_FOR_LATER:
      return "kept for a better chance in a later round";
    case v1::SIT_OUT_REASON_NO_TABLE:
      return "the round is full";
    case v1::SIT_OUT_REASON_PAUSED:
      return "paused";
    case v1::SIT_OUT_REASON_OUT_OF_PATIENCE:
      return "no patience is left";
    case v1::SIT_OUT_REASON_PENDING:
      return "an earlier probe has no outcome yet";
    case v1::SIT_OUT_REASON_CANDIDATES_TAKEN:
      return "all their candidates are in other probes";
    case v1::SIT_OUT_REASON_AWAY:
      return "not available in this round";
    default:
      return "not chosen";
  }
}

std::string Describe(const v1::Probe& probe) {
  return Printable(absl::StrCat(probe.has_offer() ? "Offer " : "Probe ", probe.id(), " (",
                                DescribeSubject(probe), "): ", DescribeOutcome(probe)));
}

std::string InRound(const v1::Probe& probe) {
  return probe.has_offer() ? "" : absl::StrCat(", in round ", probe.round());
}

std::string DescribeVerdict(const v1::Probe& probe, const v1::Progress& progress) {
  return Describe(probe) + ". The pool has " + Describe(progress) + ".\n";
}

std::string DescribeCancellation(const Session& session, const std::string& probe_id) {
  if (probe_id.empty()) return "";
  v1::GetProbeRequest request;
  request.set_name(ChildName(session.pool_id(), kProbes, probe_id));
  const absl::StatusOr<v1::GetProbeResponse> found = session.client().GetProbe(request);
  if (!found.ok()) return "Probe " + probe_id + ": cancelled.\n";
  return Describe(WithNames(session, found->probe())) +
         (found->probe().has_exchange() ? ". Tell the others.\n" : ". Tell the partner.\n");
}

void NoticeStillPending(const List<std::string>& probe_ids) {
  if (probe_ids.empty()) return;
  Notice("these probes stay pending until you report them, perhaps as cancelled: " +
         absl::StrJoin(probe_ids, ", "));
}

std::string DescribeEdit(bool changed, const std::string& done) {
  return changed ? done + ".\n" : "Nothing changed: the pool was like that already.\n";
}

std::string DescribeRatio(const v1::Guarantee& guarantee, const PoolKind& kind) {
  if (guarantee.ratio() == 0) return "none";
  // Rounded up, since a smaller ratio is a stronger claim.
  const std::string ratio = Rounded(std::ceil(guarantee.ratio() * 100 - 1e-9) / 100);
  return guarantee.since_round() > 1
             ? absl::StrCat(ratio, " from ", kind.step, " ", guarantee.since_round())
             : ratio;
}

void AddBounds(const v1::Bounds& bounds, TextTable& facts) {
  facts.Add({"Upper bound",
             Rounded(bounds.upper_bound()) + " (no strategy can expect to win more from here on)"});
  facts.Add({"LP bound",
             Rounded(bounds.lp_bound()) +
                 (bounds.lp_gap() > 0 ? absl::StrFormat(" (within %.2g%% of the LP's optimum)",
                                                        100 * bounds.lp_gap())
                                      : "")});
  if (bounds.cut_short()) facts.Add({"", "More time than --timeout gave would lower the bounds."});
}

ProbeRows::ProbeRows(const List<v1::Probe>& probes, TextTable::Row headings)
    : are_issued_(!probes[0].id().empty()),
      spans_rounds_(probes[0].round() != probes.rbegin()->round()),
      any_ended_(are_issued_ && std::any_of(probes.begin(), probes.end(), [](const auto& probe) {
                   return probe.outcome() != v1::OUTCOME_PENDING;
                 })) {
  Add(probes[0].has_offer() ? "OFFER" : "PROBE", "ROUND", std::move(headings), "OUTCOME");
}

void ProbeRows::Add(const v1::Probe& probe, TextTable::Row cells) {
  Add(probe.id(), std::to_string(probe.round()), std::move(cells), DescribeOutcome(probe));
}

void ProbeRows::Add(std::string id, std::string round, TextTable::Row cells, std::string outcome) {
  if (spans_rounds_) cells.insert(cells.begin(), std::move(round));
  if (are_issued_) cells.insert(cells.begin(), std::move(id));
  if (any_ended_) cells.push_back(std::move(outcome));
  table_.Add(std::move(cells));
}

std::string ProbeTable(const List<v1::Probe>& probes) {
  if (probes.empty()) return "";
  if (probes[0].has_exchange()) return ExchangeTable(probes);
  if (probes[0].has_offer()) return OfferTable(probes);
  if (probes[0].has_attempt()) return AttemptTable(probes);
  ProbeRows rows(probes, {"A", "B", "PROBABILITY", "WEIGHT"});
  for (const v1::Probe& probe : probes) {
    const auto& members = probe.participants();
    rows.Add(probe, {members.empty() ? "" : members[0],
                     members.empty() ? "" : absl::StrJoin(members.begin() + 1, members.end(), ", "),
                     Rounded(probe.probability()), Rounded(probe.weight())});
  }
  return rows.ToString();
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
