// matchprobe: the command line. This file alone links the server, to serve commands on files.

#include <grpc/support/log.h>
#include <spdlog/spdlog.h>

#include <iostream>

#include "absl/synchronization/mutex.h"
#include "client/cli/options/parser.h"
#include "client/cli/output/terminal.h"
#include "client/cli/session.h"
#include "core/solver/integer_packing.h"
#include "server/server.h"
#include "server/store/sqlite_database.h"

namespace matchprobe::cli {
namespace {

absl::Status Run(const Invocation& invocation) {
  std::unique_ptr<server::Server> server;
  const auto start_server = [&]() -> absl::StatusOr<std::shared_ptr<grpc::Channel>> {
    ASSIGN_OR_RETURN(auto database, server::OpenMemoryDatabase());
    ASSIGN_OR_RETURN(server, server::Server::Start(std::move(database), {}));
    return server->InProcessChannel();
  };
  const StatusLine status_line;
  ASSIGN_OR_RETURN(Session session, Session::Open(invocation.arguments, start_server));
  return session.Explain(invocation.command->run(session));
}

int Main(int argc, char** argv) {
  const Command root = RootCommand();
  const std::variant<Invocation, int> parsed = ParseCommandLine(root, GeneralOptions(), argc, argv);
  const auto* invocation = std::get_if<Invocation>(&parsed);
  if (invocation == nullptr) return *std::get_if<int>(&parsed);

  // Every failure comes back as a status, so the libraries' own logs would only repeat it.
  spdlog::set_level(spdlog::level::off);
  gpr_set_log_function([](gpr_log_func_args* /*entry*/) {});
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);

  const absl::Status status = Run(*invocation);
  if (status.ok()) return EXIT_SUCCESS;
  const std::string message(status.message());
  if (ReasonOf(status) != kWrongUsage.name) {
    std::cerr << Styled("matchprobe:", Style::kRed, STDERR_FILENO) << " " << message << "\n";
    return EXIT_FAILURE;
  }
  return RefuseUsage(*invocation, message);
}

}  // namespace
}  // namespace matchprobe::cli

int main(int argc, char** argv) try {
  if (const auto status = matchprobe::solver::ServeIfSolverProcess(argc, argv)) return *status;
  return matchprobe::cli::Main(argc, argv);
} catch (const std::exception& error) {
  std::cerr << "matchprobe: " << error.what() << "\n";
  return EXIT_FAILURE;
}
