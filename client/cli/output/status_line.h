// Standard error: notices and, on a terminal, a line that shows long work going on. Thread-safe.
#pragma once

#include <string>
#include <thread>

namespace matchprobe::cli {

// While it lasts, the line is kept up to date. It first appears after half a second.
class StatusLine {
 public:
  StatusLine();
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  ~StatusLine();

 private:
  std::jthread painter_;
};

// Says what is being done, such as "Planning". With no text, the line goes away.
void ShowProgress(std::string text);

// Tells the user something.
void Notice(const std::string& text);

}  // namespace matchprobe::cli
