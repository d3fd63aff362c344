#include "server/pools/word_set.h"

#include <algorithm>

#include "absl/strings/ascii.h"

namespace matchprobe::server {

void WordSet::Add(const std::string& word) {
  if (word.empty()) return;
  words_.insert(absl::AsciiStrToLower(word));
  lengths_.insert(word.size());
}

bool WordSet::Search(std::string_view text, size_t most_digits_to_skip) const {
  const std::string lower = absl::AsciiStrToLower(absl::string_view(text.data(), text.size()));
  const auto is_edge = [&](size_t i) {
    return i == 0 || i == lower.size() || !absl::ascii_isalnum(lower[i - 1]) ||
           !absl::ascii_isalnum(lower[i]);
  };
  for (size_t start = 0; start < lower.size(); ++start) {
    if (!is_edge(start)) continue;
    for (const size_t length : lengths_) {
      if (start + length > lower.size()) break;
      const absl::string_view word = absl::string_view(lower).substr(start, length);
      if (is_edge(start + length) && words_.contains(word) &&
          (length > most_digits_to_skip || !std::ranges::all_of(word, absl::ascii_isdigit))) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace matchprobe::server
