#include "status/suggestion.h"

#include <algorithm>

#include "absl/strings/ascii.h"

namespace matchprobe {
namespace {

// The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other.
size_t Distance(const std::string& a, const std::string& b) {
  std::vector cost(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      size_t& best = cost[i][j] = std::max(i, j);
      if (i == 0 || j == 0) continue;
      best = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                       cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        best = std::min(best, cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

}  // namespace

std::string Suggestion(std::string_view word, const std::vector<std::string>& choices) {
  constexpr size_t kLongest = 64;
  if (word.size() < 2 || word.size() > kLongest) return "";
  const std::string typed = absl::AsciiStrToLower(std::string(word));
  size_t least = std::clamp<size_t>((typed.size() + 1) / 3, 1, 3) + 1;
  const std::string* nearest = nullptr;
  for (const std::string& choice : choices) {
    const std::string lower = absl::AsciiStrToLower(choice);
    const size_t distance =
        typed.size() > 2 && lower.starts_with(typed) && lower != typed ? 1 : Distance(typed, lower);
    if (distance >= least) continue;
    least = distance;
    nearest = &choice;
  }
  return nearest == nullptr ? "" : "; did you mean " + *nearest + "?";
}

}  // namespace matchprobe
