#include "formats/words/contacts.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_split.h"

namespace matchprobe::formats {

std::vector<std::string> ContactKeys(const std::string& contact) {
  constexpr size_t kShortestNumber = 6;
  std::vector<std::string> keys;
  for (const absl::string_view part : absl::StrSplit(contact, absl::ByAnyChar(",;"))) {
    std::string key = absl::AsciiStrToLower(absl::StripAsciiWhitespace(part));
    const bool is_address = absl::StrContains(key, '@');
    if (!is_address) std::erase_if(key, [](char each) { return !absl::ascii_isdigit(each); });
    if (is_address || key.size() >= kShortestNumber) keys.push_back(std::move(key));
  }
  return keys;
}

std::string EmailIn(const std::string& contact) {
  for (const absl::string_view word : absl::StrSplit(contact, absl::ByAnyChar(",; <>"))) {
    if (absl::StrContains(word, '@') && word.front() != '@') return std::string(word);
  }
  return "";
}

}  // namespace matchprobe::formats
