#include "client/cli/output/describe.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/time/time.h"
#include "client/cli/names.h"
#include "client/cli/output/describe_dating.h"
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

std::string Describe(const v1::Progress& progress) {
  const PoolKind& kind = KindOf(progress);
  if (kind.has_guests) {
    return absl::StrCat(Count(progress.match_count(), "match", "matches"), " among ",
                        Count(progress.dating().matched_guest_count(),
                              progress.dating().has_app() ? "user" : "guest"),
                        ", ", Count(progress.dating().awaited_answer_count(), "answer"),
                        " to come");
  }
  const int awaited = progress.exchange().awaiting_confirmation_count();
  return absl::StrCat(Count(progress.match_count(), kind.match, kind.matches), " of weight ",
                      Rounded(progress.matched_weight()), ", ",
                      Count(progress.pending_count(), kind.probe), " pending",
                      awaited > 0 ? absl::StrCat(", ", awaited, " to be confirmed") : "");
}

std::string Describe(const google::protobuf::Timestamp& time) {
  return absl::FormatTime("%Y-%m-%d %H:%M:%SZ", absl::FromUnixSeconds(time.seconds()),
                          absl::UTCTimeZone());
}

std::string Describe(const v1::Probe& probe) {
  if (IsMatchOfAnApp(probe))
    return Printable(absl::StrCat("Match ", probe.id(), " (", DescribeSubject(probe), ")",
                                  probe.outcome() == v1::OUTCOME_SUCCESS ? "" : ": undone"));
  return Printable(absl::StrCat(probe.has_offer()  ? "Offer "
                                : probe.has_date() ? "Date "
                                                   : "Probe ",
                                probe.id(), " (", DescribeSubject(probe),
                                "): ", DescribeOutcome(probe)));
}

std::string InRound(const v1::Probe& probe) {
  return probe.has_offer()
             ? ""
             : absl::StrCat(", in round ", probe.round(),
                            probe.table() > 0 ? absl::StrCat(" at table ", probe.table()) : "");
}

std::string DescribeVerdict(const v1::Probe& probe, const v1::Progress& progress) {
  return (probe.id().empty() ? "Recorded, with no match" : Describe(probe)) + ". The pool has " +
         Describe(progress) + ".\n";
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

std::string HowToCallOff(const Session& session, const std::string& probe_id, const char* option,
                         const std::string& id) {
  v1::GetProbeRequest request;
  request.set_name(ChildName(session.pool_id(), kProbes, probe_id));
  const absl::StatusOr<v1::GetProbeResponse> found = session.client().GetProbe(request);
  if (found.ok() && !found->probe().exchange().confirmation_date().empty()) return "";
  return absl::StrCat("If the surgery has not taken place, call it off: matchprobe probe call-off ",
                      ShellWord(session.pool_id()), " ", probe_id, " ", option, " ", ShellWord(id),
                      " --reason TEXT\n");
}

void NoticeStillPending(const List<std::string>& probe_ids) {
  if (probe_ids.empty()) return;
  Notice("these probes stay pending until you report them, perhaps as cancelled: " +
         absl::StrJoin(probe_ids, ", "));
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
  if (bounds.has_standard_error()) {
    facts.Add(
        {"Upper bound", absl::StrCat(Rounded(bounds.upper_bound()), ", with a standard error of ",
                                     absl::StrFormat("%.2g", bounds.standard_error()))});
    facts.Add(
        {"", "By the model of who says yes, no strategy can expect more weight from here on,"});
    facts.Add({"", "even one that knew how choosy and how well liked each guest is."});
    return;
  }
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
  Add(probes[0].has_offer()  ? "OFFER"
      : probes[0].has_date() ? "DATE"
                             : "PROBE",
      "ROUND", std::move(headings), "OUTCOME");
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
  if (IsMatchOfAnApp(probes[0])) return MatchTable(probes);
  if (probes[0].has_date()) return DateTable(probes);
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

std::string DescribeSitOuts(const List<v1::SitOut>& sit_outs, size_t most_named,
                            const PoolKind& kind) {
  std::map<v1::SitOutReason, std::vector<std::string>> groups;
  for (const v1::SitOut& sit_out : sit_outs) {
    groups[sit_out.reason()].push_back(Printable(sit_out.participant_id()));
  }
  std::string text;
  for (auto& [reason, ids] : groups) {
    const size_t count = ids.size();
    ids.resize(std::min(count, most_named));
    absl::StrAppend(&text, "Sitting out (", kind.has_guests ? Describe(reason, kind) : Word(reason),
                    "): ", absl::StrJoin(ids, ", "),
                    count > most_named ? absl::StrCat(" and ", count - most_named, " more") : "",
                    "\n");
  }
  return text;
}

}  // namespace matchprobe::cli
