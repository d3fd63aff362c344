#include "client/cli/output/sheet_file.h"

#include <filesystem>

#include "absl/container/flat_hash_set.h"
#include "client/cli/disk.h"
#include "client/cli/output/output_file.h"
#include "client/cli/output/terminal.h"
#include "status/macros.h"

namespace matchprobe::cli {

namespace {

// A sheet that has been filled in may be the only record of its outcomes.
absl::Status CheckAllReported(const Session& session, const v1::Pool& pool,
                              const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored) ||
                               std::filesystem::is_empty(path, ignored)) {
    return absl::OkStatus();
  }
  v1::ListProbesRequest request;
  request.set_parent(pool.name());
  ASSIGN_OR_RETURN(const auto issued, session.client().ListProbes(request));
  formats::FileReader files(Disk(), {});
  const auto reports = files.OutcomesOf(path, pool.settings(), issued.probes());
  if (!reports.ok()) {
    return Error(reason::kInvalidValue, path,
                 " exists and is not a readable sheet, so it is not overwritten; remove it, or "
                 "choose another name");
  }
  absl::flat_hash_set<std::pair<std::string, std::string>>
      known;  // A probe, and perhaps a recipient or a guest.
  for (const v1::Probe& probe : issued.probes()) {
    if (probe.outcome() != v1::OUTCOME_PENDING) known.emplace(probe.id(), "");
    for (int member = 0; member < probe.date().answers_size(); ++member) {
      if (probe.date().answers(member) != v1::ANSWER_PENDING)
        known.emplace(probe.id(), probe.participants(member));
    }
    for (const v1::Transplant& transplant : probe.exchange().transplants()) {
      if (transplant.outcome() != v1::OUTCOME_PENDING)
        known.emplace(probe.id(), transplant.recipient());
    }
  }
  for (const v1::OutcomeReport& report : *reports) {
    const auto is_known = [&](const v1::GuestAnswer& given) {
      return known.contains({report.probe_id(), given.participant_id()});
    };
    if (report.answers().empty()
            ? known.contains({report.probe_id(), report.arc().recipient()})
            : std::all_of(report.answers().begin(), report.answers().end(), is_known))
      continue;
    return Error(reason::kInvalidValue, path,
                 " may have outcomes that are not reported yet; report the file, or remove it");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::string> ReadDelimiter(const Arguments& arguments) {
  ASSIGN_OR_RETURN(const std::optional<int> choice, arguments.Choice(kDelimiter));
  return std::string(1, ",;\t"[choice.value_or(0)]);
}

absl::StatusOr<std::string> WriteSheetFile(const Session& session, const v1::Pool& pool,
                                           const std::string& path, const std::string& csv) {
  RETURN_IF_ERROR(CheckAllReported(session, pool, path));
  RETURN_IF_ERROR(WriteFile(path, csv));
  return absl::StrCat("Fill in the ", pool.settings().has_dating() ? "answers" : "outcomes",
                      ", and then: matchprobe report ", ShellWord(pool.id()), " --file ",
                      ShellWord(path), "\n");
}

}  // namespace matchprobe::cli
