#include "client/formats/look_alikes.h"

#include "absl/container/flat_hash_map.h"
#include "client/formats/text.h"
#include "status/reason.h"

namespace matchprobe::formats {

void PointOutLookAlikes(const std::string& path, const std::vector<std::string_view>& ids,
                        const char* people, const Notify& notify) {
  absl::flat_hash_map<std::string, std::string_view> by_look;
  int notices_left = 5;
  for (const std::string_view id : ids) {
    const std::string_view first = by_look.emplace(LookOf(id), id).first->second;
    if (first == id) continue;
    notify(absl::StrCat(path, ": ", Quote(first), " and ", Quote(id),
                        " look alike, but count as two ", people));
    if (--notices_left == 0) return;
  }
}

}  // namespace matchprobe::formats
