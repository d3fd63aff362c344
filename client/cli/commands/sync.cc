#include "absl/strings/str_join.h"
#include "client/cli/options/guest_arguments.h"
#include "client/cli/options/pool_options.h"
#include "client/cli/options/reading_options.h"
#include "client/cli/options/recipient_arguments.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/output_file.h"
#include "client/cli/output/status_line.h"
#include "client/cli/session.h"

namespace matchprobe::cli {

namespace {

constexpr Parameter kExport = Argument(
    "FILE", "Everything that the pool should hold, in any format that 'pool create' takes");
constexpr Parameter kDryRun = Flag("--dry-run", "Show what would change, and change nothing");
constexpr Parameter kAllowRemovals =
    Flag("--allow-removals", "Go on even if it removes more than a third of the pool");
constexpr Parameter kOutput = Argument("OUT", "The JSON file to write");

std::string DescribeDifferences(const v1::SyncPoolResponse& reply, bool is_dry_run) {
  if (reply.counts().empty())
    return "Nothing changed: the pool is in line with the file already.\n";
  constexpr int kMostListed = 20;
  TextTable table({"CHANGE", "OF", "WHICH", "DETAIL"});
  std::vector<std::string> totals;
  for (const v1::DifferenceCount& count : reply.counts()) {
    totals.push_back(Count(count.count(), count.subject().c_str()) + " " + Word(count.change()));
    int listed = 0;
    for (const v1::Difference& difference : reply.differences()) {
      if (difference.subject() != count.subject() || difference.change() != count.change() ||
          (listed == kMostListed && !is_dry_run))
        continue;
      table.Add({Word(count.change()), count.subject(),
                 absl::StrJoin(difference.ids(), count.subject() == "arc" ? " to " : " and "),
                 difference.detail()});
      ++listed;
    }
    if (listed < count.count())
      table.Add({Word(count.change()), count.subject(),
                 absl::StrCat("(", count.count() - listed, " more)"), ""});
  }
  std::string text = table.DropEmptyColumns().ToString();
  for (const v1::TouchedProbe& probe : reply.touched_probes())
    text += Printable("Probe " + probe.probe_id() + ": " + probe.effect()) + ".\n";
  absl::StrAppend(
      &text, is_dry_run ? "This is a dry run, and nothing changed. A sync would have " : "Synced: ",
      absl::StrJoin(totals, ", "), ".\n");
  return is_dry_run && reply.removes_much()
             ? text + "That removes much of the pool, so it needs --allow-removals.\n"
             : text;
}

absl::Status Sync(Session& session) {
  const Arguments& arguments = session.arguments();
  auto request = session.NewWrite<v1::SyncPoolRequest>();
  request.set_dry_run(arguments.Has(kDryRun));
  request.set_allow_removals(arguments.Has(kAllowRemovals));
  ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOf(session.pool_name()));
  v1::ListParticipantsResponse guests;
  if (settings.has_dating()) {
    ASSIGN_OR_RETURN(guests, session.client().ListParticipants(
                                 session.NewRequest<v1::ListParticipantsRequest>()));
  }
  ShowProgress("Reading");
  ASSIGN_OR_RETURN(
      *request.mutable_contents(),
      session.files().Export(arguments.Get(kExport), arguments.Find(kPeople),
                             arguments.Has(kAddUnlisted), settings, guests.participants()));
  ShowProgress("Comparing");
  ASSIGN_OR_RETURN(const auto reply, session.client().SyncPool(request));
  if (!reply.already_matched().empty())
    Notice("matched already, and so left out of later rounds: " +
           absl::StrJoin(reply.already_matched(), ", "));
  if (reply.changed() && settings.has_exchange()) NoticeTyping(session, session.pool_name());
  if (reply.changed() && settings.has_dating()) NoticeReview(session, session.pool_name());
  return session.Print(reply, [&] { return DescribeDifferences(reply, request.dry_run()); });
}

absl::Status Export(Session& session) {
  ASSIGN_OR_RETURN(const auto reply,
                   session.client().ExportPool(session.NewRequest<v1::ExportPoolRequest>()));
  const std::string path = session.arguments().Get(kOutput);
  RETURN_IF_ERROR(WriteTable(path, absl::StrJoin(reply.json(), "")));
  const v1::ExchangeContents& lists = reply.contents().exchange();
  return session.Print([&] { return JsonObject().Set("written", path); },
                       [&] {
                         return absl::StrCat("Wrote ", Count(lists.recipients_size(), "recipient"),
                                             ", ", Count(lists.donors_size(), "donor"), " and ",
                                             Count(lists.arcs_size(), "arc"), " to ",
                                             Printable(path), ".\n");
                       });
}

}  // namespace

Command SyncCommand() {
  return {
      "sync",
      "Make a pool agree with a complete export, by adding, changing and withdrawing as one change",
      "pool sync spring registry.csv --dry-run",
      Parameters{&kPool, &kExport, &kDryRun, &kAllowRemovals, &kPeople, &kAddUnlisted,
                 &kNomenclature} +
          WriteOptions(),
      Sync};
}

Command ExportCommand() {
  return {"export",
          "Write the people and arcs that are still in an exchange pool, in kep_solver's JSON",
          "pool export spring spring.json",
          {&kPool, &kOutput},
          Export};
}

}  // namespace matchprobe::cli
