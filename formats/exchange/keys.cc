#include "formats/exchange/keys.h"

#include <algorithm>

#include "formats/text/text.h"
#include "status/suggestion.h"

namespace matchprobe::formats {

bool IsNearMiss(std::string_view word, const Key& key) {
  const std::string simple = Simplify(word);
  const std::string name = Simplify(key.name);
  if (simple == name || IsAmong(simple, key.group)) return true;
  // Any short word is a slip away from another.
  constexpr size_t kShortest = 4;
  return std::min(simple.size(), name.size()) >= kShortest && !Suggestion(simple, {name}).empty();
}

absl::Status KeyCheck::Check(const std::vector<std::string_view>& keys, const Place& place,
                             std::initializer_list<absl::Span<const Key>> read) {
  is_in_use_ = true;
  const auto find = [&](const auto& fits) -> const Key* {
    for (const absl::Span<const Key> list : read) {
      if (const auto* found = std::ranges::find_if(list, fits); found != list.end()) return found;
    }
    return nullptr;
  };
  const auto is_given = [&](const Key& wanted) {
    return find([&](const Key& key) {
             const bool is_same = &key == &wanted || (*key.group != '\0' &&
                                                      std::string_view(key.group) == wanted.group);
             return is_same && std::ranges::count(keys, key.name) > 0;
           }) != nullptr;
  };
  for (const std::string_view word : keys) {
    if (find([&](const Key& key) { return word == key.name; }) != nullptr) continue;
    if (const Key* meant = find([&](const Key& key) {
          return key.matters && IsNearMiss(word, key) && !is_given(key);
        })) {
      return place.Refuse(Quote(word), " is not a key of this format, and there is no ",
                          Quote(meant->name),
                          "; if that is meant, rename it, and otherwise remove it");
    }
    if (!passed_over_.contains(word)) passed_over_.emplace(word);
  }
  return absl::OkStatus();
}

}  // namespace matchprobe::formats
