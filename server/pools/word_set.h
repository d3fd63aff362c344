// Finds ids, names and contact details in free text.
#pragma once

#include <set>
#include <string>
#include <string_view>

#include "absl/container/flat_hash_set.h"

namespace matchprobe::server {

// A word is found in any case of ASCII, where no letter or digit stands beside it. The cost does
// not depend on the number of words, only on how many lengths they have.
class WordSet {
 public:
  void Add(const std::string& word);

  bool AreIn(std::string_view text) const { return Search(text, 0); }
  // The same without short numbers, which in a note are more often measurements than ids.
  bool AreInNote(std::string_view text) const { return Search(text, 4); }

 private:
  bool Search(std::string_view text, size_t most_digits_to_skip) const;

  absl::flat_hash_set<std::string> words_;
  std::set<size_t> lengths_;
};

}  // namespace matchprobe::server
