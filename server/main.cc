// matchprobed: reads the options, serves, and stops on SIGTERM or SIGINT.

#include <grpc/support/log.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <sys/stat.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>
#include <limits>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/synchronization/mutex.h"
#include "core/settings.h"
#include "core/solver/integer_packing.h"
#include "server/server.h"

namespace matchprobe::server {
namespace {

constexpr int kUsageError = 2;

struct Flags {
  std::string listen = "127.0.0.1:50051";
  std::string data = "matchprobe-data";
  std::string log_level = "info";
  bool allow_insecure_network = false;
  ServerOptions server;
};

void Declare(CLI::App& app, Flags& flags) {
  app.set_version_flag("--version", "matchprobed " MATCHPROBE_VERSION);
  app.footer("Example:\n  matchprobed --listen 127.0.0.1:50051 --data ./matchprobe-data");
  const auto add = [&](const std::string& name, auto& value, const char* help) {
    const std::string variable = absl::AsciiStrToUpper(absl::StrReplaceAll(name, {{"-", "_"}}));
    return app.add_option("--" + name, value, help)
        ->capture_default_str()
        ->envname("MATCHPROBE_" + variable);
  };
  add("listen", flags.listen, "HOST:PORT to serve on; port 0 takes a free one");
  add("data", flags.data, "The directory of the database; made if missing");
  add("log-level", flags.log_level, "debug also logs every call")
      ->check(CLI::IsMember({"debug", "info", "warning", "error"}));
  app.add_flag("--allow-insecure-network", flags.allow_insecure_network,
               "Serve beyond loopback, though calls are neither encrypted nor authenticated")
      ->envname("MATCHPROBE_ALLOW_INSECURE_NETWORK");

  const CLI::Validator positive = CLI::Range(1, std::numeric_limits<int>::max()).description("");
  Limits& limits = flags.server.limits;
  add("max-participants", limits.max_participants, "In a pool")->check(positive);
  add("max-pairs", limits.max_pairs, "In a pool")->check(positive);
  add("max-batch", limits.max_batch, "Entries in one change to a pool")->check(positive);
  add("max-trials", limits.max_trials, "In a simulation")->check(positive);
  add("max-pools", limits.max_pools, "On this server")->check(positive);
  add("max-id-bytes", limits.max_id_bytes, "In a new id")
      ->check(CLI::Range(size_t{1}, kMaxIdBytes).description(""));
  add("max-solves", limits.max_solves, "Plans, simulations and bounds at once; more wait")
      ->check(positive);
  add("idle-seconds", flags.server.idle_seconds, "How long an unused pool stays in memory")
      ->check(positive);
  add("snapshot-every", flags.server.snapshot_every, "Revisions between snapshots, at least")
      ->check(positive);
}

absl::StatusOr<Address> CheckAddress(const Flags& flags) {
  absl::StatusOr<Address> address = ParseAddress(flags.listen);
  if (!address.ok() || address->IsLoopback() || flags.allow_insecure_network) return address;
  return absl::InvalidArgumentError(
      flags.listen +
      " is not a loopback address, and anyone who can reach it could read and change every pool; "
      "on a network that you trust, add --allow-insecure-network");
}

void StartLogging(const std::string& level) {
  spdlog::set_default_logger(spdlog::stderr_logger_mt("matchprobed"));
  spdlog::set_pattern("%Y-%m-%dT%H:%M:%S.%eZ %l %v", spdlog::pattern_time_type::utc);
  spdlog::set_level(spdlog::level::from_str(level));
  gpr_set_log_function([](gpr_log_func_args* entry) { spdlog::warn("gRPC: {}", entry->message); });
}

int Serve(const Flags& flags, const Address& address) {
  // Blocked before any thread starts, so that they all leave these to sigwait.
  sigset_t stop_signals;
  sigemptyset(&stop_signals);
  sigaddset(&stop_signals, SIGTERM);
  sigaddset(&stop_signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stop_signals, nullptr);

  ServerOptions options = flags.server;
  options.listen = address;
  options.data_directory = flags.data;
  absl::StatusOr<std::unique_ptr<Server>> server = Server::Start(options);
  if (!server.ok()) {
    spdlog::error("{}", std::string(server.status().message()));
    return EXIT_FAILURE;
  }
  spdlog::info("matchprobed {} is listening on {}:{}, with its data in {}", MATCHPROBE_VERSION,
               address.host, (*server)->port(), flags.data);
  if (!address.IsLoopback()) spdlog::warn("calls are neither encrypted nor authenticated");

  int signal = 0;
  sigwait(&stop_signals, &signal);
  spdlog::info("stopping");
  server->reset();
  spdlog::info("stopped");
  return EXIT_SUCCESS;
}

int Main(int argc, char** argv) {
  CLI::App app("The Matchprobe server: holds pools, plans their rounds and takes the outcomes.",
               "matchprobed");
  Flags flags;
  Declare(app, flags);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? EXIT_SUCCESS : kUsageError;
  }
  const absl::StatusOr<Address> address = CheckAddress(flags);
  if (!address.ok()) {
    std::cerr << "--listen: " << address.status().message() << "\n";
    return kUsageError;
  }

  umask(S_IRWXG | S_IRWXO);  // Pools hold personal data.
  // A closed log or a full quota is to be an error of one write, not the end of the process.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  // Debian builds Abseil with its costly check for deadlocks on.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  StartLogging(flags.log_level);
  return Serve(flags, *address);
}

}  // namespace
}  // namespace matchprobe::server

int main(int argc, char** argv) try {
  if (const auto status = matchprobe::solver::ServeIfSolverProcess(argc, argv)) return *status;
  return matchprobe::server::Main(argc, argv);
} catch (const std::exception& error) {
  std::cerr << "matchprobed: " << error.what() << "\n";
  return EXIT_FAILURE;
}
