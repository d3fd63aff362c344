#include "client/cli/names.h"
#include "client/cli/output/describe.h"
#include "client/cli/session.h"
#include "proto/names.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kMembers =
    OptionalRepeatedArgument("ID",
                             "The two people of a pair, an exchange's recipients in the order of "
                             "their transplants, or an item");
constexpr Parameter kItem = Option("--item", "ITEM", "In a packing pool: the item to start");
constexpr Parameter kGivers = RepeatedOption(
    "--donor", "ID",
    "The donor who starts a chain, or who gives for a recipient with several donors");
constexpr Parameter kPlacement = Option("--placement", "WHERE",
                                        "Either latest-round or new-round. By default the probe "
                                        "joins the latest round if that has a pending probe");
constexpr Parameter kProbe = Argument("PROBE", "The probe's id");
constexpr Parameter kRound = Option("--round", "N", "List only this round's probes");
constexpr Parameter kOutcome = Option(
    "--outcome", "OUTCOME", "List only the probes with this outcome, such as pending or success");
constexpr Parameter kOf =
    Option("--participant", "ID", "List only the probes of this participant, buyer or resource");

constexpr Parameter kDate =
    Option("--date", "DATE", "The date of surgery, as in 2026-03-31. Default: today");
constexpr Parameter kThrough =
    Option("--through", "RECIPIENT",
           "For a chain that stopped early: the last recipient who got a kidney");
constexpr Parameter kWaitingList =
    RepeatedOption("--waiting-list", "DONOR", "A chain's last donor, who gave to the waiting list");
constexpr Parameter kReason = Option("--reason", "TEXT", "The reason, for the board's report");
constexpr Parameter kWithoutRecipient =
    Option("--recipient", "ID",
           "A recipient who cannot take part. Transplants that do not need them go ahead");
constexpr Parameter kWithoutDonor = Option(
    "--donor", "ID", "A donor who cannot take part. Transplants that do not need them go ahead");

absl::Status ReadSubject(const Session& session, v1::CreateProbeRequest& request) {
  const Arguments& arguments = session.arguments();
  if (arguments.Has(kItem)) {
    RETURN_IF_ERROR(arguments.CheckNotBoth(kMembers, kItem));
    RETURN_IF_ERROR(arguments.CheckNotBoth(kGivers, kItem));
    ASSIGN_OR_RETURN(*request.mutable_item(), arguments.Text(kItem));
    return absl::OkStatus();
  }
  if (!arguments.Has(kMembers)) return Error(kWrongUsage, "ID is required, or --item");
  ASSIGN_OR_RETURN(const std::vector<std::string> members, arguments.Texts(kMembers));
  ASSIGN_OR_RETURN(const std::vector<std::string> donors, arguments.Texts(kGivers));
  if (members.size() + donors.size() < 2) {
    absl::Status usage = Error(kWrongUsage, "a probe takes two or more");
    ASSIGN_OR_RETURN(const v1::Settings settings, session.SettingsOr(usage));
    if (KindOf(settings).has_participants) return usage;
    request.set_item(members[0]);
    return absl::OkStatus();
  }
  request.mutable_participants()->Assign(members.begin(), members.end());
  request.mutable_donors()->Assign(donors.begin(), donors.end());
  return absl::OkStatus();
}

absl::Status Create(Session& session) {
  const Arguments& arguments = session.arguments();
  auto request = session.NewWrite<v1::CreateProbeRequest>();
  RETURN_IF_ERROR(ReadSubject(session, request));
  ASSIGN_OR_RETURN(const int placement,
                   ReadWord(arguments, kPlacement, *v1::Placement_descriptor()));
  request.set_placement(static_cast<v1::Placement>(placement));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().CreateProbe(request));
  return session.Print(reply, [&] {
    return Describe(WithNames(session, reply.probe())) + InRound(reply.probe()) + ".\n";
  });
}

absl::Status Show(Session& session) {
  ASSIGN_OR_RETURN(const std::string id, session.arguments().Text(kProbe));
  v1::GetProbeRequest request;
  request.set_name(ChildName(session.pool_id(), kProbes, id));
  ASSIGN_OR_RETURN(const auto reply, session.client().GetProbe(request));
  return session.Print(reply.probe(), [&] {
    const v1::Probe probe = WithNames(session, reply.probe());
    return absl::StrCat(
        Describe(probe), InRound(probe), ", with probability ", Rounded(probe.probability()),
        " and weight ", Rounded(probe.weight()),
        probe.manual() ? ", chosen by the operator.\n" : ".\n",
        probe.kind_case() == v1::Probe::KIND_NOT_SET ? "" : ProbeTable(ListOf(probe)));
  });
}

// Sends a write about the probe that PROBE gives, and says what has become of that.
template <typename Response>
absl::Status Change(const Session& session, auto request) {
  ASSIGN_OR_RETURN(const std::string id, session.arguments().Text(kProbe));
  request.set_name(ChildName(session.pool_id(), kProbes, id));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().Call<Response>(request));
  return session.Print(
      reply, [&] { return DescribeVerdict(WithNames(session, reply.probe()), reply.progress()); });
}

absl::Status Close(Session& session) {
  return Change<v1::CloseProbeResponse>(session, session.NewWrite<v1::CloseProbeRequest>());
}

absl::Status Confirm(Session& session) {
  const Arguments& arguments = session.arguments();
  auto request = session.NewWrite<v1::ConfirmProbeRequest>();
  ASSIGN_OR_RETURN(*request.mutable_date(), arguments.Text(kDate));
  ASSIGN_OR_RETURN(*request.mutable_last_recipient(), arguments.Text(kThrough));
  ASSIGN_OR_RETURN(const std::vector<std::string> donors, arguments.Texts(kWaitingList));
  request.mutable_waiting_list_donors()->Assign(donors.begin(), donors.end());
  return Change<v1::ConfirmProbeResponse>(session, std::move(request));
}

absl::Status CallOff(Session& session) {
  const Arguments& arguments = session.arguments();
  RETURN_IF_ERROR(arguments.CheckNotBoth(kWithoutRecipient, kWithoutDonor));
  auto request = session.NewWrite<v1::CallOffProbeRequest>();
  ASSIGN_OR_RETURN(*request.mutable_date(), arguments.Text(kDate));
  ASSIGN_OR_RETURN(*request.mutable_reason(), arguments.Text(kReason));
  ASSIGN_OR_RETURN(*request.mutable_recipient(), arguments.Text(kWithoutRecipient));
  ASSIGN_OR_RETURN(*request.mutable_donor(), arguments.Text(kWithoutDonor));
  return Change<v1::CallOffProbeResponse>(session, std::move(request));
}

absl::Status ListAll(Session& session) {
  const Arguments& arguments = session.arguments();
  auto request = session.NewRequest<v1::ListProbesRequest>();
  ASSIGN_OR_RETURN(const std::optional<int> round, arguments.Integer(kRound, 1));
  request.set_round(round.value_or(0));
  ASSIGN_OR_RETURN(const int outcome, ReadWord(arguments, kOutcome, *v1::Outcome_descriptor()));
  request.set_outcome(static_cast<v1::Outcome>(outcome));
  ASSIGN_OR_RETURN(*request.mutable_participant_id(), arguments.Text(kOf));
  RETURN_IF_ERROR(ResolveNames(session, request));
  ASSIGN_OR_RETURN(const auto reply, session.client().ListProbes(request));
  return session.Print(reply, [&] {
    return reply.probes().empty() ? "No probes.\n" : ProbeTable(WithNames(session, reply.probes()));
  });
}

}  // namespace

Command ProbeCommand() {
  return {
      .name = "probe",
      .summary = "Issue and inspect probes, and confirm or call off exchanges",
      .example = "probe list evening --outcome pending",
      .subcommands = {
          {"create", "Issue a probe of your own choice", "probe create evening ada ben",
           Parameters{&kPool, &kMembers, &kItem, &kGivers, &kPlacement} + WriteOptions(), Create},
          {"close",
           "Stop waiting for a group's other crossmatches, and go ahead with its best exchange "
           "that has passed",
           "probe close spring 4", Parameters{&kPool, &kProbe} + WriteOptions(), Close},
          {"confirm", "Record that an exchange's transplants were done",
           "probe confirm spring 4 --date 2026-03-31",
           Parameters{&kPool, &kProbe, &kDate, &kThrough, &kWaitingList} + WriteOptions(), Confirm},
          {"call-off",
           "Call off an exchange. Its fallback is tried, and everyone else is free again",
           "probe call-off spring 4 --donor D07 --reason \"donor unwell\"",
           Parameters{&kPool, &kProbe, &kReason, &kWithoutRecipient, &kWithoutDonor, &kDate} +
               WriteOptions(),
           CallOff},
          {"show", "Show one probe", "probe show evening 1", {&kPool, &kProbe}, Show},
          {"list",
           "List a pool's probes",
           "probe list evening --outcome pending",
           {&kPool, &kRound, &kOutcome, &kOf},
           ListAll},
      }};
}

}  // namespace matchprobe::cli
