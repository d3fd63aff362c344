#include "client/cli/run/console.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <iostream>

#include "absl/strings/str_join.h"
#include "client/cli/output/terminal.h"
#include "formats/text/text.h"

namespace matchprobe::cli {
namespace {

// The other screen, with no cursor and no wrapping; and back.
constexpr std::string_view kEnter = "\x1B[?1049h\x1B[?25l\x1B[?7l";
constexpr std::string_view kLeave = "\x1B[?7h\x1B[?25h\x1B[?1049l";
constexpr std::array kFatalSignals = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

termios& SavedMode() {
  static termios mode;
  return mode;
}

// Safe within a signal handler.
void Restore() {
  tcsetattr(STDIN_FILENO, TCSANOW, &SavedMode());
  [[maybe_unused]] const ssize_t written = write(STDOUT_FILENO, kLeave.data(), kLeave.size());
}

void RestoreAndEnd(int signal) {
  Restore();
  static_cast<void>(std::raise(signal));
}

void HandleFatalSignals(void (*handler)(int)) {
  struct sigaction action = {};
  action.sa_handler = handler;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  for (const int signal : kFatalSignals) sigaction(signal, &action, nullptr);
}

int ReadByte(int milliseconds) {
  pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
  if (poll(&input, 1, milliseconds) <= 0) return kNoKey;
  unsigned char byte = 0;
  return read(STDIN_FILENO, &byte, 1) == 1 ? byte : kHungUp;
}

}  // namespace

bool Console::IsAvailable() {
  return isatty(STDIN_FILENO) == 1 && IsCapableTerminal(STDOUT_FILENO);
}

Console::Console() {
  tcgetattr(STDIN_FILENO, &SavedMode());
  HandleFatalSignals(RestoreAndEnd);
  termios mode = SavedMode();
  mode.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
  mode.c_cc[VMIN] = 1;
  mode.c_cc[VSUSP] = _POSIX_VDISABLE;
  tcsetattr(STDIN_FILENO, TCSANOW, &mode);
  std::cout << kEnter << std::flush;
}

Console::~Console() {
  HandleFatalSignals(SIG_DFL);
  Restore();
}

int Console::Height() {
  constexpr int kUsual = 24;
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 ? size.ws_row : kUsual;
}

void Console::Show(const std::vector<std::string>& lines) {
  if (lines == shown_) return;
  shown_ = lines;
  std::cout << "\x1B[H\x1B[J" << absl::StrJoin(lines, "\n") << std::flush;
}

int Console::ReadKey() {
  constexpr int kWithinASequence = 50;
  const int first = ReadByte(1000);
  if (first != kEscape) return first;
  int last = ReadByte(kWithinASequence);
  if (last != '[' && last != 'O') return kEscape;
  // The whole of a sequence is taken, so that none of it is mistaken for a key.
  do {
    last = ReadByte(kWithinASequence);
  } while (last >= ' ' && last < '@');
  return last == 'A' ? kUp : last == 'B' ? kDown : kNoKey;
}

std::optional<std::string> Console::Ask(const std::string& question) {
  constexpr int kDelete = 0x7F;
  std::vector<std::string> lines = shown_;
  std::string answer;
  for (int key = kNoKey; key != '\n' && key != '\r'; key = ReadKey()) {
    if (key == kEscape || key == kHungUp) return std::nullopt;
    if (key == kDelete || key == '\b') {
      const auto is_continuation = [](char byte) {
        return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
      };
      while (!answer.empty() && is_continuation(answer.back())) answer.pop_back();
      if (!answer.empty()) answer.pop_back();
    } else if (key >= ' ') {
      answer += static_cast<char>(key);
    }
    lines.back() = Styled(Printable(question), Style::kBold) + " " + Printable(answer) + "_";
    Show(lines);
  }
  answer = formats::Compose(formats::Trim(answer)).value_or("");
  return answer.empty() ? std::nullopt : std::optional(answer);
}

}  // namespace matchprobe::cli
