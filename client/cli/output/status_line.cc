#include "client/cli/output/status_line.h"

#include <unistd.h>

#include <chrono>
#include <condition_variable>
#include <iostream>
#include <mutex>
#include <utility>

#include "client/cli/output/terminal.h"

namespace matchprobe::cli {
namespace {

using namespace std::chrono_literals;

struct Line {
  void Erase() {
    if (std::exchange(is_shown, false)) std::cerr << "\r\x1B[K" << std::flush;
  }

  std::mutex mutex;
  std::string text;
  bool is_shown = false;
};

Line& TheLine() {
  static Line line;
  return line;
}

void Paint(const std::stop_token& stop) {
  const auto start = std::chrono::steady_clock::now();
  Line& line = TheLine();
  std::unique_lock lock(line.mutex);
  for (auto pause = 500ms; !std::condition_variable_any().wait_for(
           lock, stop, pause, [&] { return stop.stop_requested(); });
       pause = 200ms) {
    if (line.text.empty()) continue;
    line.is_shown = true;
    std::cerr << "\r\x1B[K" << line.text << " (" << (std::chrono::steady_clock::now() - start) / 1s
              << " s)" << std::flush;
  }
}

}  // namespace

StatusLine::StatusLine() {
  if (IsCapableTerminal(STDERR_FILENO)) painter_ = std::jthread(Paint);
}

StatusLine::~StatusLine() { ShowProgress(""); }

void ShowProgress(std::string text) {
  Line& line = TheLine();
  const std::scoped_lock lock(line.mutex);
  line.text = std::move(text);
  if (line.text.empty()) line.Erase();
}

void Notice(const std::string& text) {
  const std::scoped_lock lock(TheLine().mutex);
  TheLine().Erase();
  std::cerr << Styled("matchprobe:", Style::kYellow, STDERR_FILENO) << " " << Printable(text)
            << "\n";
}

}  // namespace matchprobe::cli
