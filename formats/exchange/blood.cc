#include "formats/exchange/blood.h"

#include "absl/strings/str_replace.h"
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

}  // namespace matchprobe::formats
