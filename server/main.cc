// matchprobed: serves, or runs a command on a store or on credentials.

#include <spdlog/spdlog.h>
#include <sys/stat.h>

#include <csignal>
#include <iostream>

#include "absl/synchronization/mutex.h"
#include "core/solver/integer_packing.h"
#include "server/daemon/commands.h"
#include "server/daemon/logging.h"
#include "status/reason.h"

namespace matchprobe::server {
namespace {

int Run(const Flags& flags) {
  umask(S_IRWXG | S_IRWXO);  // Pools hold personal data.
  // A closed log or a full quota is to be an error of one write, not the end of the process.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  // Debian builds Abseil with its costly check for deadlocks on.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  StartLogging(flags.log_level, flags.log_format == "json");

  absl::Status status = flags.command(flags);
  if (!std::cout.flush()) status.Update(absl::UnknownError("cannot write to standard output"));
  if (status.ok()) return EXIT_SUCCESS;
  if (flags.command == Serve) {
    spdlog::error("{}", std::string(status.message()));
  } else {
    std::cerr << "matchprobed: " << status.message() << "\n";
  }
  return absl::IsInvalidArgument(status) && ReasonOf(status).empty() ? kUsageError : EXIT_FAILURE;
}

}  // namespace
}  // namespace matchprobe::server

int main(int argc, char** argv) try {
  if (const auto status = matchprobe::solver::ServeIfSolverProcess(argc, argv)) return *status;
  const auto parsed = matchprobe::server::ParseFlags(argc, argv);
  const int* const status = std::get_if<int>(&parsed);
  return status != nullptr ? *status : matchprobe::server::Run(std::get<0>(parsed));
} catch (const std::exception& error) {
  std::cerr << "matchprobed: " << error.what() << "\n";
  return EXIT_FAILURE;
}
