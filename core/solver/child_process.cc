#include "core/solver/child_process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <string>
#include <string_view>
#include <system_error>

#include "status/macros.h"
#include "status/reason.h"

namespace matchprobe::solver {
namespace {

constexpr std::string_view kChildFlag = "--solver-process";
// Cbc prints to standard output whatever it is told, so the answer goes elsewhere.
constexpr int kChildOutput = 3;
constexpr int kPollMilliseconds = 20;

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  int get() const { return number_; }

 private:
  int number_;
};

absl::Status CannotStart(int error) {
  return Error(reason::kSolverFailed,
               "the solver's process cannot be started: ", std::generic_category().message(error));
}

bool WriteAll(int file, std::span<const double> numbers) {
  for (std::span bytes = std::as_bytes(numbers); !bytes.empty();) {
    const ssize_t count = write(file, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes = bytes.subspan(count);
  }
  return true;
}

// Until the end of the file. `when_idle` is called between reads, and at least every so often.
std::vector<double> ReadAll(int file, const auto& when_idle) {
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  for (pollfd ready{file, POLLIN, 0};; when_idle()) {
    if (poll(&ready, 1, kPollMilliseconds) <= 0) continue;
    const ssize_t count = read(file, block.data(), block.size());
    if (count == 0 || (count < 0 && errno != EINTR)) break;
    if (count > 0) bytes.append(block.data(), count);
  }
  std::vector<double> numbers(bytes.size() / sizeof(double));
  if (!numbers.empty()) std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(double));
  return numbers;
}

// Takes `output` over, so that the pipe ends when the child does.
absl::StatusOr<pid_t> Spawn(std::span<const double> input, const Descriptor& output) {
  const Descriptor file(memfd_create("programme", MFD_CLOEXEC));
  if (file.get() < 0 || !WriteAll(file.get(), input) || lseek(file.get(), 0, SEEK_SET) != 0) {
    return CannotStart(errno);
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, file.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.get(), kChildOutput);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&actions, kChildOutput + 1);
  std::string name = "matchprobe-solver";
  std::string flag(kChildFlag);
  const std::array<char*, 3> arguments = {name.data(), flag.data(), nullptr};
  pid_t child = 0;
  const int error =
      posix_spawn(&child, "/proc/self/exe", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return CannotStart(error);
  return child;
}

}  // namespace

absl::StatusOr<std::vector<double>> RunChild(std::span<const double> input, const StopToken& stop) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return CannotStart(errno);
  const Descriptor answer(ends[0]);
  ASSIGN_OR_RETURN(const pid_t child, Spawn(input, Descriptor(ends[1])));

  bool was_killed = false;
  std::vector<double> output = ReadAll(answer.get(), [&] {
    if (!was_killed && stop.Poll()) was_killed = kill(child, SIGKILL) == 0;
  });
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (was_killed || status == 0) return output;
  return Error(reason::kSolverFailed, "the solver's process ended with ",
               WIFSIGNALED(status) ? absl::StrCat("signal ", WTERMSIG(status))
                                   : absl::StrCat("status ", WEXITSTATUS(status)),
               "; nothing was changed, so try again");
}

std::optional<std::vector<double>> ReadChildInput(int argc, const char* const* argv) {
  if (argc != 2 || argv[1] != kChildFlag) return std::nullopt;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  return ReadAll(STDIN_FILENO, [] {});
}

void WriteChildOutput(std::span<const double> output) {
  if (!WriteAll(kChildOutput, output)) _exit(EXIT_FAILURE);
}

}  // namespace matchprobe::solver
