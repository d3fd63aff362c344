#include "absl/strings/str_join.h"
#include "client/cli/names.h"
#include "client/cli/options/guest_arguments.h"
#include "client/cli/options/pool_options.h"
#include "client/cli/options/reading_options.h"
#include "client/cli/options/recipient_arguments.h"
#include "client/cli/output/describe.h"
#include "client/cli/output/describe_dating.h"
#include "formats/pools/attendance.h"
#include "proto/names.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kId = Argument("ID", "The participant's id or name");
constexpr Parameter kOptionalId =
    OptionalArgument("ID", "The participant, unless --people is given");
constexpr Parameter kOwnPatience = Option(
    "--patience", "N",
    "How many failures they put up with in all. The value none gives them the pool's patience");
constexpr Parameter kName = Option("--name", "TEXT", "The name to show for them");
constexpr Parameter kAvailable =
    Option("--available", "ROUNDS", "The rounds that they attend, as in 1-3, 2,4, 3+ or all");
constexpr Parameter kTheirPairs =
    Option("--pairs", "FILE",
           "A table of their pairs, with the columns a, b, probability and perhaps weight");
constexpr Parameter kState =
    Option("--state", "STATE", "List only those in this state, such as waiting or matched");

Parameters OwnOptions() { return Parameters{&kOwnPatience, &kName, &kAvailable} + GuestOptions(); }

absl::StatusOr<List<v1::ParticipantEntry>> ReadEntries(Session& session) {
  const Arguments& arguments = session.arguments();
  RETURN_IF_ERROR(arguments.CheckEither(kOptionalId, kPeople));
  if (const Parameter* option = arguments.FirstOf(OwnOptions()))
    RETURN_IF_ERROR(arguments.CheckNotBoth(*option, kPeople));
  if (const std::optional<std::string> path = arguments.Find(kPeople)) {
    ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOf(session.pool_name()));
    return settings.has_dating() ? ReadGuests(session, session.pool_name(), *path)
                                 : session.files().People(*path);
  }
  List<v1::ParticipantEntry> entries;
  v1::ParticipantEntry& entry = *entries.Add();
  ASSIGN_OR_RETURN(*entry.mutable_id(), arguments.Text(kOptionalId));
  ASSIGN_OR_RETURN(const std::optional<int> patience, arguments.Limit(kOwnPatience, 0));
  if (patience) entry.set_patience(*patience);
  entry.set_keep_patience(!arguments.Has(kOwnPatience) &&
                          arguments.FirstOf(OwnOptions()) != nullptr);
  if (const std::optional<std::string> name = arguments.Find(kName)) {
    ASSIGN_OR_RETURN(*entry.mutable_display_name(), name->empty() ? *name : arguments.Text(kName));
  }
  if (const std::optional<std::string> rounds = arguments.Find(kAvailable)) {
    const absl::StatusOr<v1::Attendance> attendance = formats::ParseAttendance(*rounds);
    if (!attendance.ok())
      return Error(kWrongUsage, kAvailable.name, ": ", attendance.status().message());
    *entry.mutable_attendance() = *attendance;
  }
  RETURN_IF_ERROR(ReadProfile(arguments, entry));
  return entries;
}

// Points a request at the participant that ID gives.
template <typename Request>
absl::StatusOr<Request> Address(const Session& session, Request request) {
  ASSIGN_OR_RETURN(const std::string text, session.arguments().Text(kId));
  ASSIGN_OR_RETURN(const std::string id, ResolveName(session, text));
  request.set_name(ChildName(session.pool_id(), kParticipants, id));
  return request;
}

std::string ParticipantTable(const List<v1::Participant>& participants) {
  TextTable::Row headings = {"ID",        "NAME", "STATE", "PATIENCE USED", "PATIENCE LEFT",
                             "AVAILABLE", "PROBE"};
  if (!participants.empty() && participants[0].has_recipient())
    headings.insert(headings.end(),
                    {"BLOOD", "CPRA", "BONUS", "REQUIRED", "DONORS", "UNACCEPTABLE"});
  if (!participants.empty() && participants[0].has_guest())
    std::ranges::copy(GuestHeadings(), std::back_inserter(headings));
  TextTable table(headings);
  for (const v1::Participant& who : participants) {
    const bool shows_patience = !who.has_guest() || who.has_patience_left();
    TextTable::Row row = {who.id(),
                          who.display_name(),
                          Word(who.state()),
                          shows_patience ? std::to_string(who.patience_used()) : "",
                          who.has_patience_left() ? std::to_string(who.patience_left())
                          : shows_patience        ? "no limit"
                                                  : "",
                          who.has_attendance() ? formats::WriteAttendance(who.attendance()) : "",
                          who.probe_id()};
    if (const v1::Recipient& recipient = who.recipient(); who.has_recipient()) {
      row.insert(row.end(),
                 {Describe(recipient.blood_group()),
                  recipient.has_cpra() ? Rounded(recipient.cpra()) : "", Rounded(recipient.bonus()),
                  recipient.required() ? "yes" : "no", absl::StrJoin(recipient.donors(), ", "),
                  absl::StrJoin(recipient.unacceptable().names(), " ")});
    }
    if (who.has_guest()) std::ranges::copy(GuestCells(who.guest()), std::back_inserter(row));
    table.Add(std::move(row));
  }
  return table.DropEmptyColumns().ToString();
}

std::string DescribeState(const v1::Participant& who) {
  const bool hides_pause = who.paused() && who.state() == v1::PARTICIPANT_STATE_PENDING;
  return Printable(NameAndId(who)) + " is " + Word(who.state()) +
         (who.probe_id().empty() ? "" : " in probe " + who.probe_id()) +
         (hides_pause ? ", and paused after that.\n" : ".\n");
}

absl::StatusOr<List<v1::RecipientEntry>> ReadRecipients(Session& session) {
  const Arguments& arguments = session.arguments();
  if (arguments.Has(kPeople)) {
    if (const Parameter* option =
            arguments.FirstOf(RecipientOptions() + OwnOptions() + Parameters{&kOptionalId})) {
      return arguments.CheckNotBoth(*option, kPeople);
    }
    return session.files().Recipients(arguments.Get(kPeople));
  }
  ASSIGN_OR_RETURN(const List<v1::ParticipantEntry> entries, ReadEntries(session));
  List<v1::RecipientEntry> recipients;
  ASSIGN_OR_RETURN(*recipients.Add(), ReadRecipient(session, entries[0]));
  return recipients;
}

// Asks the server only if the options leave it open.
absl::StatusOr<bool> IsAboutRecipients(const Session& session) {
  if (session.arguments().FirstOf(RecipientOptions()) != nullptr) return true;
  if (session.arguments().Has(kTheirPairs)) return false;
  ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOf(session.pool_name()));
  return settings.has_exchange();
}

absl::StatusOr<v1::Contents> ReadJoiners(Session& session) {
  const Arguments& arguments = session.arguments();
  v1::Contents contents;
  if (arguments.Has(kNewcomers)) {
    if (const Parameter* option = arguments.FirstOf(
            RecipientOptions() + OwnOptions() + Parameters{&kOptionalId, &kPeople, &kTheirPairs})) {
      return arguments.CheckNotBoth(*option, kNewcomers);
    }
    ASSIGN_OR_RETURN(*contents.mutable_exchange(), ReadNewcomers(session));
    return contents;
  }
  RETURN_IF_ERROR(arguments.CheckEither(kOptionalId, kPeople));
  ASSIGN_OR_RETURN(const bool are_recipients, IsAboutRecipients(session));
  if (are_recipients && !arguments.Has(kTheirPairs)) {
    ASSIGN_OR_RETURN(*contents.mutable_exchange()->mutable_recipients(), ReadRecipients(session));
    return contents;
  }
  if (are_recipients)
    return arguments.CheckNotBoth(*arguments.FirstOf(RecipientOptions()), kTheirPairs);
  ASSIGN_OR_RETURN(List<v1::ParticipantEntry> entries, ReadEntries(session));
  ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOf(session.pool_name()));
  const auto fill = [&](auto& lists, auto read_pairs) {
    *lists.mutable_participants() = std::move(entries);
    if (!arguments.Has(kTheirPairs)) return absl::OkStatus();
    ASSIGN_OR_RETURN(*lists.mutable_pairs(),
                     (session.files().*read_pairs)(arguments.Get(kTheirPairs)));
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(settings.has_dating()
                      ? fill(*contents.mutable_dating(), &formats::FileReader::DatingPairs)
                      : fill(*contents.mutable_pairing(), &formats::FileReader::Pairs));
  return contents;
}

// What an organiser should know after a change to the guests.
void NoticeConsequences(const Session& session) {
  const v1::Progress progress =
      session.GetPool(session.pool_name()).value_or(v1::Pool()).progress();
  if (!progress.has_dating()) return;
  NoticeReview(session, session.pool_name());
  if (progress.dating().begun_round_count() == progress.round_count()) return;
  Notice(absl::StrCat(
      "the rounds from ", progress.dating().begun_round_count() + 1,
      " on were fixed ahead; to plan those that are not played yet again: matchprobe round replan ",
      ShellWord(session.pool_id()), " ROUND"));
}

std::string DescribeJoiners(const v1::Contents& contents, int matched_count) {
  if (contents.has_exchange()) {
    const v1::ExchangeContents& lists = contents.exchange();
    return absl::StrCat("The pool now has all of ", Count(lists.recipients_size(), "recipient"),
                        ", ", Count(lists.donors_size(), "donor"), " and ",
                        Count(lists.arcs_size(), "arc"));
  }
  if (contents.has_dating())
    return "The pool now has " +
           (contents.dating().participants_size() == 1
                ? Printable(contents.dating().participants(0).id())
                : "all these " + Count(contents.dating().participants_size(), "guest"));
  return "Added " + Count(contents.pairing().participants_size() - matched_count, "participant") +
         " with " + Count(contents.pairing().pairs_size(), "pair");
}

// ID is a new id, or an id that the pool has. It is a name only if one who withdrew has that name,
// since a newcomer may be called the same as someone who is there.
absl::Status ResolveJoiner(const Session& session, std::string& id) {
  const absl::StatusOr<std::string> meant = ResolveName(session, id);
  if (ReasonOf(meant.status()) == reason::kInvalidValue.name) return absl::OkStatus();
  if (!meant.ok() || *meant == id) return meant.status();
  v1::GetParticipantRequest request;
  request.set_name(ChildName(session.pool_id(), kParticipants, *meant));
  ASSIGN_OR_RETURN(const auto found, session.client().GetParticipant(request));
  if (found.participant().state() == v1::PARTICIPANT_STATE_WITHDRAWN) {
    id = *meant;
  } else {
    Notice(Quote(id) + " joins as a newcomer; the pool also has " + NameAndId(found.participant()));
  }
  return absl::OkStatus();
}

absl::Status Add(Session& session) {
  auto request = session.NewWrite<v1::AddParticipantsRequest>();
  v1::Contents& contents = *request.mutable_contents();
  ASSIGN_OR_RETURN(contents, ReadJoiners(session));
  if (session.arguments().Has(kOptionalId) && !session.arguments().Has(kTheirPairs)) {
    RETURN_IF_ERROR(ResolveJoiner(
        session, contents.has_exchange()
                     ? *contents.mutable_exchange()->mutable_recipients(0)->mutable_id()
                 : contents.has_dating()
                     ? *contents.mutable_dating()->mutable_participants(0)->mutable_id()
                     : *contents.mutable_pairing()->mutable_participants(0)->mutable_id()));
  }
  ASSIGN_OR_RETURN(const auto reply, session.client().AddParticipants(request));
  const List<std::string> matched = WithNames(session, reply).already_matched();
  if (!matched.empty()) {
    Notice("matched already, and so left out of later rounds: " + absl::StrJoin(matched, ", "));
  }
  if (contents.has_dating()) NoticeConsequences(session);
  if (contents.has_exchange()) NoticeTyping(session, session.pool_name());
  return session.PrintEdit(reply, DescribeJoiners(contents, matched.size()));
}

absl::Status UpdateRecipients(Session& session) {
  if (session.arguments().Find(kOwnPatience) == "none") {
    return Error(kWrongUsage, "give --patience none in a command of its own");
  }
  auto request = session.NewWrite<v1::UpdateRecipientsRequest>();
  ASSIGN_OR_RETURN(*request.mutable_recipients(), ReadRecipients(session));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().UpdateRecipients(request));
  NoticeTyping(session, session.pool_name());
  return session.PrintEdit(reply, "Updated " + Count(request.recipients_size(), "participant"));
}

absl::Status Update(Session& session) {
  const Arguments& arguments = session.arguments();
  if (arguments.FirstOf(RecipientOptions()) != nullptr) return UpdateRecipients(session);
  if (arguments.FirstOf(OwnOptions() + Parameters{&kPeople}) == nullptr) {
    return Error(kWrongUsage,
                 "give --patience, --name, --available, --people or a guest's details");
  }
  auto request = session.NewWrite<v1::UpdateParticipantsRequest>();
  if (arguments.Has(kPeople)) {
    ASSIGN_OR_RETURN(const bool are_recipients, IsAboutRecipients(session));
    if (are_recipients) return UpdateRecipients(session);
  }
  ASSIGN_OR_RETURN(*request.mutable_participants(), ReadEntries(session));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().UpdateParticipants(request));
  NoticeConsequences(session);
  return session.PrintEdit(reply, "Updated " + Count(request.participants_size(), "participant"));
}

absl::Status Pause(Session& session) {
  ASSIGN_OR_RETURN(const auto request,
                   Address(session, session.NewWrite<v1::PauseParticipantRequest>()));
  ASSIGN_OR_RETURN(const auto reply, session.client().PauseParticipant(request));
  if (reply.participant().has_guest()) NoticeConsequences(session);
  return session.Print(reply, [&] {
    return DescribeState(reply.participant()) +
           DescribeCancellation(session, reply.called_off_probe_id());
  });
}

absl::Status Resume(Session& session) {
  ASSIGN_OR_RETURN(const auto request,
                   Address(session, session.NewWrite<v1::ResumeParticipantRequest>()));
  ASSIGN_OR_RETURN(const auto reply, session.client().ResumeParticipant(request));
  if (reply.participant().has_guest()) NoticeConsequences(session);
  return session.Print(reply, [&] { return DescribeState(reply.participant()); });
}

absl::Status Withdraw(Session& session) {
  ASSIGN_OR_RETURN(const auto request,
                   Address(session, session.NewWrite<v1::WithdrawParticipantRequest>()));
  ASSIGN_OR_RETURN(const auto reply, session.client().WithdrawParticipant(request));
  if (reply.participant().has_guest()) NoticeConsequences(session);
  return session.Print(reply, [&] {
    const v1::Participant& who = reply.participant();
    std::string text = Printable(NameAndId(who)) + " has withdrawn.\n";
    if (!who.probe_id().empty()) text += "Their match in probe " + who.probe_id() + " stands.\n";
    if (!who.probe_id().empty() && who.has_recipient())
      text += HowToCallOff(session, who.probe_id(), "--recipient", who.id());
    return text + DescribeCancellation(session, reply.cancelled_probe_id());
  });
}

absl::Status Show(Session& session) {
  ASSIGN_OR_RETURN(const auto request, Address(session, v1::GetParticipantRequest()));
  ASSIGN_OR_RETURN(const auto reply, session.client().GetParticipant(request));
  auto theirs = session.NewRequest<v1::ListProbesRequest>();
  theirs.set_participant_id(reply.participant().id());
  ASSIGN_OR_RETURN(const v1::ListProbesResponse probes, session.client().ListProbes(theirs));
  return session.Print([&] { return JsonObject(reply.participant()).Merge(probes); },
                       [&] {
                         return ParticipantTable(ListOf(reply.participant())) +
                                (probes.probes().empty()
                                     ? ""
                                     : "\n" + ProbeTable(WithNames(session, probes.probes())));
                       });
}

absl::Status ListAll(Session& session) {
  auto request = session.NewRequest<v1::ListParticipantsRequest>();
  ASSIGN_OR_RETURN(const int state,
                   ReadWord(session.arguments(), kState, *v1::ParticipantState_descriptor()));
  request.set_state(static_cast<v1::ParticipantState>(state));
  ASSIGN_OR_RETURN(const auto reply, session.client().ListParticipants(request));
  return session.Print(reply, [&] { return ParticipantTable(reply.participants()); });
}

}  // namespace

Command ParticipantCommand() {
  const Parameters one = Parameters{&kPool, &kId} + WriteOptions();
  const Parameters some = Parameters{&kPool, &kOptionalId, &kPeople, &kNomenclature} +
                          OwnOptions() + RecipientOptions();
  return {.name = "participant",
          .summary = "Let people join, pause, resume and withdraw, or erase them",
          .example = "participant pause evening ada",
          .subcommands = {
              {"add", "Let participants join, or return after withdrawing",
               "participant add evening zoe --patience 2 --pairs zoe.csv",
               some + Parameters{&kTheirPairs, &kNewcomers} + WriteOptions(), Add},
              {"update", "Change someone's patience, name, availability or other details",
               "participant update evening ada --patience 4", some + WriteOptions(), Update},
              {"pause", "Keep a participant out of new probes", "participant pause evening ada",
               one, Pause},
              {"resume", "End a pause", "participant resume evening ada", one, Resume},
              {"withdraw", "Take a participant out, and cancel their pending probe",
               "participant withdraw evening ada", one, Withdraw},
              EraseCommand(/*of_donors=*/false),
              ExportPersonCommand(/*of_donors=*/false),
              {"show",
               "Show a participant and their probes",
               "participant show evening ada",
               {&kPool, &kId},
               Show},
              {"list",
               "List a pool's participants",
               "participant list evening --state waiting",
               {&kPool, &kState},
               ListAll},
          }};
}

}  // namespace matchprobe::cli
