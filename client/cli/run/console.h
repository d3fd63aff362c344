// The whole terminal, with keys as they are pressed. It is put back as it was when the console
// ends, or a signal ends the program. There is one at a time.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace matchprobe::cli {

// A key that is a byte stands for itself.
inline constexpr int kNoKey = -1;  // A second has passed.
inline constexpr int kHungUp = -2;
inline constexpr int kUp = -3;
inline constexpr int kDown = -4;
inline constexpr int kEscape = 0x1B;

class Console {
 public:
  static bool IsAvailable();

  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  static int Height();
  // Replaces what is on the screen. Lines that are too long are cut.
  void Show(const std::vector<std::string>& lines);
  static int ReadKey();
  // Asks on the last line. None if the answer is empty, or Escape is pressed.
  std::optional<std::string> Ask(const std::string& question);

 private:
  std::vector<std::string> shown_;
};

}  // namespace matchprobe::cli
