#include "client/cli/session.h"

#include <array>
#include <iostream>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/cli/disk.h"
#include "client/cli/options/reading_options.h"
#include "client/cli/output/terminal.h"
#include "proto/names.h"
#include "proto/settings.h"

namespace matchprobe::cli {
namespace {

constexpr Parameter kJson = Flag("--json", "Print the result as one JSON object");
constexpr Parameter kRequestId = Option("--request-id", "ID",
                                        "An id of your choice for this change. Running the same "
                                        "command again with the same id has no second effect");
constexpr Parameter kIfRevision =
    Option("--if-revision", "N", "Refuse the change unless the pool is still at this revision");

// The option behind a field of a request, if there is one.
const char* OptionFor(const std::string& field) {
  constexpr std::array kOptions = {
      std::pair{"strategy", "--strategy"},    std::pair{"strategies", "--strategy"},
      std::pair{"trials", "--trials"},        std::pair{"count", "--ahead"},
      std::pair{"pool_id", "NAME"},           std::pair{"request_id", "--request-id"},
      std::pair{"after_revision", "--after"}, std::pair{"first_date", "--from"},
      std::pair{"last_date", "--to"},         std::pair{"alternatives", "--alternatives"}};
  for (const Setting& setting : AllSettings()) {
    if (absl::EndsWith(field, "settings." + setting.path)) return setting.rule.flag().c_str();
  }
  for (const auto& [name, option] : kOptions) {
    if (absl::EndsWith(field.substr(0, field.find('[')), name)) return option;
  }
  return nullptr;
}

std::string Advice(const absl::Status& status, const std::string& pool) {
  const std::string why = ReasonOf(status);
  const auto says = [&](const char* words) { return absl::StrContains(status.message(), words); };
  if (why == reason::kPoolNotFound.name) return "List the pools with: matchprobe pool list";
  if (why == reason::kProbesPending.name) {
    return "List them with: matchprobe probe list " + pool +
           " --outcome pending\nOr plan around them with --around-pending.";
  }
  if (why == reason::kOutcomeDiffers.name && says("has already said")) {
    return "Correct it with: matchprobe answer " + pool +
           " FROM TO ANSWER --correct\nOr from a file: matchprobe correct " + pool + " --file FILE";
  }
  if (says("take back the confirmation"))
    return "Do that with: matchprobe correct " + pool + " PROBE unconfirmed";
  if (why == reason::kOutcomeDiffers.name && !says("so there is nothing to")) {
    return "Correct it with: matchprobe correct " + pool + " PROBE OUTCOME" +
           (says("report a retest") ? "\nOr, if it was tested again, report it with --retest."
                                    : "");
  }
  if (why == reason::kProbabilityMissing.name && !absl::StrContains(FieldOf(status), "interests")) {
    return "--success P gives one to every arc, and --people FILE can give the recipients' cPRA.";
  }
  if (why == reason::kRemovesMuch.name)
    return "See the changes with --dry-run, and make them with --allow-removals.";
  if (why == reason::kArcUnnamed.name) return "Name the arc with --recipient ID or --donor ID.";
  return "";
}

}  // namespace

Parameters GeneralOptions() { return Parameters{&kJson} + ConnectionOptions(); }
Parameters WriteOptions() { return {&kRequestId, &kIfRevision}; }
Parameters CreateOptions() { return {&kRequestId}; }

absl::StatusOr<Session> Session::Open(Arguments arguments, LocalServer local_server) {
  RETURN_IF_ERROR(arguments.CheckStandardInput());
  ASSIGN_OR_RETURN(Connection connection, Connection::Read(arguments));
  ASSIGN_OR_RETURN(formats::Reading reading, ReadReading(arguments));
  Session session(std::move(arguments), std::move(local_server), std::move(connection),
                  std::move(reading));
  const Arguments& given = session.arguments_;
  ASSIGN_OR_RETURN(session.pool_id_, given.Text(kPool));
  ASSIGN_OR_RETURN(session.request_id_, given.Text(kRequestId));
  if (session.request_id_.empty()) session.request_id_ = client::NewRequestId();
  ASSIGN_OR_RETURN(session.expected_revision_, given.Unsigned(kIfRevision));
  if (!session.pool_id_.empty()) session.LearnSpellings(session.pool_name());
  return session;
}

Session::Session(Arguments arguments, LocalServer local_server, Connection connection,
                 formats::Reading reading)
    : arguments_(std::move(arguments)),
      local_server_(std::move(local_server)),
      connection_(std::move(connection)),
      client_(connection_.MakeClient()),
      files_(Disk(), std::move(reading)) {}

std::string Session::pool_name() const { return PoolName(pool_id_); }

absl::StatusOr<v1::Pool> Session::GetPool(const std::string& pool_name) const {
  v1::GetPoolRequest request;
  request.set_name(pool_name);
  ASSIGN_OR_RETURN(const v1::GetPoolResponse found, client_.GetPool(request));
  return found.pool();
}

absl::StatusOr<v1::GetRoundSheetResponse> Session::GetSheet(
    v1::GetRoundSheetRequest request) const {
  ASSIGN_OR_RETURN(const std::optional<int> number, arguments_.Integer(kRoundNumber, 1));
  request.set_parent(pool_name());
  request.set_round(number.value_or(0));
  return client_.Call<v1::GetRoundSheetResponse>(request);
}

absl::StatusOr<v1::Settings> Session::SettingsOf(const std::string& pool_name) const {
  ASSIGN_OR_RETURN(const v1::Pool pool, GetPool(pool_name));
  return pool.settings();
}

void Session::LearnSpellings(const std::string& pool_name) const {
  if (!reading().spellings) return;
  v1::ListParticipantsRequest request;
  request.set_parent(pool_name);
  // The pool may be yet to be made, and any other error is the command's to meet.
  const absl::StatusOr<v1::ListParticipantsResponse> listed = client_.ListParticipants(request);
  if (listed.ok()) reading().Know(listed->participants());
}

absl::StatusOr<v1::Settings> Session::SettingsOr(const absl::Status& usage) const {
  absl::StatusOr<v1::Settings> settings = SettingsOf(pool_name());
  if (settings.ok()) return settings;
  const std::string cause(Explain(settings.status()).message());
  return Error(kWrongUsage, usage.message(), " (another kind of pool might take it, but ",
               cause.substr(0, cause.find('\n')), ")");
}

absl::Status Session::UseLocalServer() {
  ASSIGN_OR_RETURN(const std::shared_ptr<grpc::Channel> channel, local_server_());
  client_ = client::Client(channel, connection_.options);
  return absl::OkStatus();
}

bool Session::prints_json() const { return arguments_.Has(kJson); }

absl::Status Session::Print(absl::FunctionRef<JsonObject()> json,
                            absl::FunctionRef<std::string()> text) const {
  const std::string output = prints_json() ? json().ToString() + "\n" : text();
  ShowProgress("");
  std::cout << output << std::flush;
  return std::cout ? absl::OkStatus() : absl::UnknownError("cannot write to standard output");
}

absl::Status Session::Print(const google::protobuf::Message& json,
                            absl::FunctionRef<std::string()> text) const {
  return Print([&] { return JsonObject(json); }, text);
}

absl::Status Session::Explain(const absl::Status& status) const {
  if (status.ok() || ReasonOf(status) == kWrongUsage.name) return status;
  if (const char* option = OptionFor(FieldOf(status));
      option != nullptr && ReasonOf(status) == reason::kInvalidValue.name) {
    return Error(kWrongUsage, option, ": ", CauseOf(status));
  }

  // A field that came from no file came from the command line, where it needs no pointing out.
  std::vector<std::string> lines = absl::StrSplit(CauseOf(files_.origins().Locate(status)), '\n');
  for (std::string& line : lines) line = Printable(line);
  std::string message = absl::StrJoin(lines, "\n");
  const bool is_unanswered = ReasonOf(status).empty();
  if (is_unanswered && absl::IsUnavailable(status)) {
    message = connection_.ExplainSilence(std::string(status.message()));
  } else if (is_unanswered && absl::IsDeadlineExceeded(status)) {
    message = "the server gave no answer in time";
  }
  for (const std::string& advice :
       {Advice(status, ShellWord(pool_id_)), connection_.Advice(status)}) {
    if (!advice.empty()) message += "\n" + advice;
  }
  if (has_written_ && (absl::IsUnavailable(status) || absl::IsDeadlineExceeded(status))) {
    message +=
        "\nIf the change did get through, it will not be made twice when you repeat the "
        "command with --request-id " +
        ShellWord(request_id_);
  }
  return {status.code(), message};
}

absl::StatusOr<List<v1::Probe>> Session::ListMatches(const v1::Pool& pool) const {
  v1::ListProbesRequest request;
  request.set_parent(pool.name());
  if (!pool.settings().has_exchange()) request.set_outcome(v1::OUTCOME_SUCCESS);
  ASSIGN_OR_RETURN(v1::ListProbesResponse reply, client_.ListProbes(request));
  List<v1::Probe> matches;
  for (v1::Probe& probe : *reply.mutable_probes()) {
    if (probe.outcome() == v1::OUTCOME_SUCCESS || probe.outcome() == v1::OUTCOME_PARTIAL) {
      *matches.Add() = std::move(probe);
    }
  }
  return matches;
}

}  // namespace matchprobe::cli
