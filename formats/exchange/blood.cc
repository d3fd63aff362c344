#include "formats/exchange/blood.h"

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "formats/text/text.h"

namespace matchprobe::formats {

v1::BloodGroup ParseBloodGroup(std::string_view text) {
  const std::string group = absl::StrReplaceAll(Simplify(text), {{"1", ""},
                                                                 {"2", ""},
                                                                 {"rh", ""},
                                                                 {"positive", ""},
                                                                 {"negative", ""},
                                                                 {"pos", ""},
                                                                 {"neg", ""}});
  if (IsAmong(group, "o 0")) return v1::BLOOD_GROUP_O;
  if (group == "ab") return v1::BLOOD_GROUP_AB;
  return group == "a"   ? v1::BLOOD_GROUP_A
         : group == "b" ? v1::BLOOD_GROUP_B
                        : v1::BLOOD_GROUP_UNSPECIFIED;
}

std::optional<v1::BloodGroups> ParseBloodGroups(std::string_view list) {
  v1::BloodGroups groups;
  if (Simplify(list) == "none") return groups;
  for (const absl::string_view word : absl::StrSplit(absl::string_view(list.data(), list.size()),
                                                     absl::ByAnyChar(" ,;/"), absl::SkipEmpty())) {
    const v1::BloodGroup group = ParseBloodGroup(std::string(word));
    if (group == v1::BLOOD_GROUP_UNSPECIFIED) return std::nullopt;
    groups.add_groups(group);
  }
  return groups;
}

}  // namespace matchprobe::formats
